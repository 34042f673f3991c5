// The vector form of bracket.radauPortable. One division serves both bounds and the margin.

// REQUIRE keeps selected the lanes where a < b.
#define REQUIRE(a, b) AND_WHERE(LESS, b, a)

#define MOMENT(which) (which*const_pairsAtOnce*SIZE)(SI)(AX*SIZE)

// The radau of bracketKernels.
TEXT RADAU(SB), NOSPLIT, $0-56
	MOVQ low+0(FP), R8
	MOVQ high+8(FP), R9
	MOVQ count+16(FP), CX
	MOVQ moments+24(FP), SI
	MOVQ t+32(FP), DI
	MOVQ roundings+40(FP), BX
	MOVQ rounding+48(FP), DX
	LIMIT(packLimits_one, V15)
	XORL AX, AX

shares: // of h. This is a loop of its own, so that the next has a shorter chain of steps.
	VDIV    MOMENT(0), V15, V0
	VMUL    MOMENT(1), V0, V1
	VMUL    MOMENT(2), V0, V2
	VMOVUPD V1, MOMENT(1)
	VMOVUPD V2, MOMENT(2)
	ADDQ    $(VECTOR/SIZE), AX
	CMPQ    AX, CX
	JLT     shares
	XORL    AX, AX

vector:
	VMOVUPD    MOMENT(0), V0       // h
	VMOVUPD    MOMENT(1), V1       // first
	VMOVUPD    MOMENT(2), V2
	VMOVUPD    (DI)(AX*SIZE), V13  // t
	VSUB       V1, V15, V3         // mean
	VSUB       V2, V1, V12         // spread
	VFNMADD231 V1, V1, V2          // variance
	VADD       V13, V15, V14       // 1 + t
	VMUL       V13, V3, V9
	VSQRT      V9, V5              // rootMean
	VSQRT      V1, V6
	VFNMADD231 V2, V14, V9         // p
	VMOVAPD    V1, V10
	VFNMADD231 V2, V14, V10        // q
	VSUB       V2, V3, V7
	VSUB       V2, V1, V8

	VMUL    V14, V12, V11
	VMIN    V9, V11, V11
	VMIN    V10, V11, V11          // least
	VSUB    V9, V10, V4
	LIMIT(packLimits_sign, V2)
	VANDNPD V4, V2, V4
	VADD    V11, V4, V4            // off, times least

	VMUL      V13, V12, V12
	VMUL      V12, V9, V9
	VMUL      V12, V10, V10
	VSQRT     V9, V9
	VSQRT     V10, V10
	VMUL      V13, V6, V6          // rootFirst
	VFMADD231 V3, V5, V9           // the denominator of one
	VFMADD231 V1, V6, V10          // that of other

	VDIV    V5, V6, V5             // the next guess
	LIMIT(packLimits_leastGuess, V1)
	WHERE(LESS, V5, V1)
	LIMIT(packLimits_widestGuess, V1)
	REQUIRE(V5, V1)
	CHOOSE(V5, V15, V5)
	VMOVUPD V5, (DI)(AX*SIZE)

	VSQRT V0, V2
	VMUL  V13, V2, V2
	VMUL  V11, V2, V2
	VMUL  V9, V10, V3
	VMUL  V11, V3, V1
	VDIV  V1, V15, V1
	VMUL  V10, V7, V7
	VMUL  V9, V8, V8
	VMUL  V1, V2, V2
	VMUL  V1, V3, V3
	VMUL  V2, V7, V7               // one
	VMUL  V2, V8, V8               // other
	VMUL  V3, V4, V4               // off
	VMUL  V3, V14, V14             // gain

	VBROADCAST (DX), V5
	VMAX       (BX)(AX*SIZE), V5, V5 // rounding
	VFMADD231  V5, V14, V4
	LIMIT(packLimits_half, V2)
	VMUL       V5, V2, V2
	VMUL       V4, V4, V4
	LIMIT(packLimits_leastMargin, V1)
	LIMIT(packLimits_formula, V3)
	VFMADD231  V3, V14, V1
	VFMADD231  V2, V4, V1          // margin

	VXORPD    V13, V13, V13
	WHERE(LESS, V11, V13)
	LIMIT(packLimits_leastH, V2)
	REQUIRE(V2, V0)
	LIMIT(packLimits_greatestH, V2)
	REQUIRE(V0, V2)
	VMOVAPD   V1, V3
	VFMADD231 V5, V14, V3
	LIMIT(packLimits_widestMargin, V2)
	REQUIRE(V3, V2)
	LIMIT(packLimits_infinity, V3)
	VADD      V7, V8, V2
	REQUIRE(V2, V3)

	VMIN       V7, V8, V2
	VMAX       V7, V8, V5
	VFNMADD231 V2, V1, V2
	VFMADD231  V5, V1, V5
	CHOOSE(V2, V13, V0)
	WIDEN_V0(R8)
	CHOOSE(V5, V3, V0)
	WIDEN_V0(R9)

	ADDQ $(VECTOR*8/SIZE), R8
	ADDQ $(VECTOR*8/SIZE), R9
	ADDQ $(VECTOR/SIZE), AX
	CMPQ AX, CX
	JLT  vector
	VZEROUPPER
	RET
