//go:build !purego

#include "textflag.h"

// ROW does not fuse the product, so that the result is the portable one to the last bit.
#define ROW(offset, sum) \
	VBROADCASTSD offset(SI), Y5; \
	VMULPD       Y4, Y5, Y5;     \
	VADDPD       Y5, sum, sum

// func outerProductsAVX2(sums *block, a, b *float64, count, stride int)
TEXT ·outerProductsAVX2(SB), NOSPLIT, $0-40
	MOVQ   a+8(FP), SI
	MOVQ   b+16(FP), DI
	MOVQ   count+24(FP), CX
	MOVQ   stride+32(FP), DX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

vector:
	VMOVUPD (DI), Y4
	ROW(0, Y0)
	ROW(8, Y1)
	ROW(16, Y2)
	ROW(24, Y3)
	LEAQ    (SI)(DX*8), SI
	LEAQ    (DI)(DX*8), DI
	DECQ    CX
	JGT     vector

	MOVQ    sums+0(FP), DI
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	VZEROUPPER
	RET
