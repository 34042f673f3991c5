//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "pack_amd64.h"

// REQUIRE keeps in the mask Y12 the lanes where a < b.
#define REQUIRE(a, b) VCMPPD LESS, b, a, Y11; VANDPD Y11, Y12, Y12

// func radauAVX2(low, high, guesses *float64, all []moments)
//
// One division serves both bounds and the margin.
TEXT ·radauAVX2(SB), NOSPLIT, $0-48
	MOVQ low+0(FP), R8
	MOVQ high+8(FP), R9
	MOVQ guesses+16(FP), DI
	MOVQ all_base+24(FP), SI
	MOVQ all_len+32(FP), CX
	LIMIT(packConstants_one, Y15)
	VXORPD Y14, Y14, Y14
	XORL AX, AX

quad:
	VMOVUPD      moments_h(SI), Y0
	VMOVUPD      moments_first(SI), Y1
	VMOVUPD      (DI)(AX*1), Y13              // t
	VSUBPD       Y1, Y0, Y3                   // mean
	VSUBPD       moments_second(SI), Y1, Y4   // spread
	VMULPD       moments_second(SI), Y0, Y2
	VFNMADD231PD Y1, Y1, Y2                   // variance
	VSQRTPD      Y1, Y6
	VMULPD       Y13, Y3, Y5
	VSQRTPD      Y5, Y5                       // rootMean
	VMULPD       Y13, Y6, Y6                  // rootFirst

	VMOVAPD      Y2, Y7
	VFMSUB231PD  Y0, Y3, Y7
	VMULPD       Y13, Y7, Y7                  // a
	VMOVAPD      Y2, Y8
	VFMSUB231PD  Y0, Y1, Y8                   // b
	VMULPD       Y13, Y4, Y10
	VSUBPD       Y2, Y7, Y9
	VMULPD       Y10, Y9, Y9
	VSQRTPD      Y9, Y9
	VFMADD231PD  Y3, Y5, Y9                   // the denominator of one
	VFNMADD213PD Y8, Y13, Y2
	VMULPD       Y10, Y2, Y2
	VSQRTPD      Y2, Y2
	VFMADD231PD  Y1, Y6, Y2                   // that of other
	VMULPD       Y13, Y8, Y8

	VDIVPD    Y5, Y6, Y5                      // the next guess
	LIMIT(packConstants_leastGuess, Y1)
	VCMPPD    LESS, Y5, Y1, Y12
	LIMIT(packConstants_widestGuess, Y1)
	REQUIRE(Y5, Y1)
	VBLENDVPD Y12, Y5, Y15, Y5
	VMOVUPD   Y5, (DI)(AX*1)

	VMULPD      Y9, Y2, Y3
	VMULPD      Y4, Y3, Y1
	VDIVPD      Y1, Y15, Y1
	VMULPD      Y2, Y7, Y7
	VMULPD      Y9, Y8, Y8
	VMULPD      Y4, Y1, Y2
	VMULPD      Y2, Y7, Y7                    // one
	VMULPD      Y2, Y8, Y8                    // other
	VMULPD      moments_rounding(SI), Y0, Y2
	VMULPD      Y1, Y3, Y3
	LIMIT(packConstants_leastMargin, Y1)
	VFMADD231PD Y2, Y3, Y1                    // margin

	VCMPPD LESS, Y4, Y14, Y12
	LIMIT(packConstants_leastH, Y2)
	REQUIRE(Y2, Y0)
	LIMIT(packConstants_greatestH, Y2)
	REQUIRE(Y0, Y2)
	LIMIT(packConstants_widestMargin, Y2)
	REQUIRE(Y1, Y2)
	LIMIT(packConstants_infinity, Y3)
	VADDPD Y7, Y8, Y2
	REQUIRE(Y2, Y3)

	VMINPD       Y7, Y8, Y4
	VMAXPD       Y7, Y8, Y5
	VFNMADD231PD Y4, Y1, Y4
	VFMADD231PD  Y5, Y1, Y5
	VANDPD       Y12, Y4, Y4
	VBLENDVPD    Y12, Y5, Y3, Y5
	VMOVUPD      Y4, (R8)(AX*1)
	VMOVUPD      Y5, (R9)(AX*1)

	ADDQ  $32, AX
	ADDQ  $32, SI
	TESTQ $(moments_first-1), AX
	JNE   quad
	ADDQ  $(moments__size-moments_first), SI
	DECQ  CX
	JGT   quad
	VZEROUPPER
	RET
