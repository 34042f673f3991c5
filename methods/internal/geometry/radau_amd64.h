// The vector form of bracket.radauPortable, for registers of 32 bytes. One division serves both bounds and the margin.

// REQUIRE keeps in the mask Y4 the lanes where a < b.
#define REQUIRE(a, b) VCMP LESS, b, a, Y6; VANDPD Y6, Y4, Y4

#define MOMENT(which) (which*const_pairsAtOnce*SIZE)(SI)(AX*SIZE)

// A radauKernel.
TEXT RADAU(SB), NOSPLIT, $0-56
	MOVQ low+0(FP), R8
	MOVQ high+8(FP), R9
	MOVQ count+16(FP), CX
	MOVQ moments+24(FP), SI
	MOVQ t+32(FP), DI
	MOVQ roundings+40(FP), BX
	MOVQ rounding+48(FP), DX
	LIMIT(packLimits_one, Y15)
	XORL AX, AX

shares: // of h. This is a loop of its own, so that the next has a shorter chain of steps.
	VDIV    MOMENT(0), Y15, Y0
	VMUL    MOMENT(1), Y0, Y1
	VMUL    MOMENT(2), Y0, Y2
	VMOVUPD Y1, MOMENT(1)
	VMOVUPD Y2, MOMENT(2)
	ADDQ    $(32/SIZE), AX
	CMPQ    AX, CX
	JLT     shares
	XORL    AX, AX

vector:
	VMOVUPD    MOMENT(0), Y0       // h
	VMOVUPD    MOMENT(1), Y1       // first
	VMOVUPD    MOMENT(2), Y2
	VMOVUPD    (DI)(AX*SIZE), Y13  // t
	VSUB       Y1, Y15, Y3         // mean
	VSUB       Y2, Y1, Y4          // spread
	VFNMADD231 Y1, Y1, Y2          // variance
	VADD       Y13, Y15, Y14       // 1 + t
	VMUL       Y13, Y3, Y9
	VSQRT      Y9, Y5              // rootMean
	VSQRT      Y1, Y6
	VFNMADD231 Y2, Y14, Y9         // p
	VMOVAPD    Y1, Y10
	VFNMADD231 Y2, Y14, Y10        // q
	VSUB       Y2, Y3, Y7
	VSUB       Y2, Y1, Y8

	VMUL    Y14, Y4, Y11
	VMIN    Y9, Y11, Y11
	VMIN    Y10, Y11, Y11          // least
	VSUB    Y9, Y10, Y12
	LIMIT(packLimits_sign, Y2)
	VANDNPD Y12, Y2, Y12
	VADD    Y11, Y12, Y12          // off, times least

	VMUL      Y13, Y4, Y4
	VMUL      Y4, Y9, Y9
	VMUL      Y4, Y10, Y10
	VSQRT     Y9, Y9
	VSQRT     Y10, Y10
	VMUL      Y13, Y6, Y6          // rootFirst
	VFMADD231 Y3, Y5, Y9           // the denominator of one
	VFMADD231 Y1, Y6, Y10          // that of other

	VDIV    Y5, Y6, Y5             // the next guess
	LIMIT(packLimits_leastGuess, Y1)
	VCMP    LESS, Y5, Y1, Y4
	LIMIT(packLimits_widestGuess, Y1)
	REQUIRE(Y5, Y1)
	VBLENDV Y4, Y5, Y15, Y5
	VMOVUPD Y5, (DI)(AX*SIZE)

	VSQRT Y0, Y2
	VMUL  Y13, Y2, Y2
	VMUL  Y11, Y2, Y2
	VMUL  Y9, Y10, Y3
	VMUL  Y11, Y3, Y1
	VDIV  Y1, Y15, Y1
	VMUL  Y10, Y7, Y7
	VMUL  Y9, Y8, Y8
	VMUL  Y1, Y2, Y2
	VMUL  Y1, Y3, Y3
	VMUL  Y2, Y7, Y7               // one
	VMUL  Y2, Y8, Y8               // other
	VMUL  Y3, Y12, Y12             // off
	VMUL  Y3, Y14, Y14             // gain

	VBROADCAST (DX), Y5
	VMAX       (BX)(AX*SIZE), Y5, Y5 // rounding
	VFMADD231  Y5, Y14, Y12
	LIMIT(packLimits_half, Y2)
	VMUL       Y5, Y2, Y2
	VMUL       Y12, Y12, Y12
	LIMIT(packLimits_leastMargin, Y1)
	LIMIT(packLimits_formula, Y3)
	VFMADD231  Y3, Y14, Y1
	VFMADD231  Y2, Y12, Y1         // margin

	VXORPD    Y2, Y2, Y2
	VCMP      LESS, Y11, Y2, Y4
	LIMIT(packLimits_leastH, Y2)
	REQUIRE(Y2, Y0)
	LIMIT(packLimits_greatestH, Y2)
	REQUIRE(Y0, Y2)
	VMOVAPD   Y1, Y3
	VFMADD231 Y5, Y14, Y3
	LIMIT(packLimits_widestMargin, Y2)
	REQUIRE(Y3, Y2)
	LIMIT(packLimits_infinity, Y3)
	VADD      Y7, Y8, Y2
	REQUIRE(Y2, Y3)

	VMIN       Y7, Y8, Y2
	VMAX       Y7, Y8, Y5
	VFNMADD231 Y2, Y1, Y2
	VFMADD231  Y5, Y1, Y5
	VANDPD     Y4, Y2, Y2
	VBLENDV    Y4, Y5, Y3, Y5
	WIDEN(Y2, X2, R8)
	WIDEN(Y5, X5, R9)

	ADDQ $(256/SIZE), R8
	ADDQ $(256/SIZE), R9
	ADDQ $(32/SIZE), AX
	CMPQ AX, CX
	JLT  vector
	VZEROUPPER
	RET
