//go:build !purego

#include "textflag.h"

// ADD_SQUARES adds the squared differences of four samples from Y4 to sum. It does not fuse the product, so that
// the result is the portable one to the last bit.
#define ADD_SQUARES(offset, sum) \
	VSUBPD offset(SI), Y4, Y5; \
	VMULPD Y5, Y5, Y5;         \
	VADDPD Y5, sum, sum

// func squaredDistancesAVX2(squares, point, tiles []float64)
TEXT ·squaredDistancesAVX2(SB), NOSPLIT, $0-72
	MOVQ squares_base+0(FP), DI
	MOVQ squares_len+8(FP), CX
	MOVQ point_base+24(FP), R8
	MOVQ point_len+32(FP), R9
	MOVQ tiles_base+48(FP), SI

tile:
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	XORL   AX, AX

channel:
	VBROADCASTSD (R8)(AX*8), Y4
	ADD_SQUARES(0, Y0)
	ADD_SQUARES(32, Y1)
	ADD_SQUARES(64, Y2)
	ADD_SQUARES(96, Y3)
	ADDQ         $128, SI
	INCQ         AX
	CMPQ         AX, R9
	JLT          channel

	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	ADDQ    $128, DI
	SUBQ    $16, CX
	JGT     tile
	VZEROUPPER
	RET
