//go:build !purego

#include "textflag.h"

// PLACE gives the start of a vector of sums. Those that would pass the end move back, and repeat some work.
#define PLACE(offset, to) LEAQ offset(AX), to; CMPQ to, CX; CMOVQGT CX, to

#define ADD_PRODUCT(place, sum) VMULPD (SI)(place*8), Y4, Y5; VADDPD Y5, sum, sum

// func combineAVX2(sums, weights, values []float64, stride int)
TEXT ·combineAVX2(SB), NOSPLIT, $0-80
	MOVQ sums_base+0(FP), DI
	MOVQ sums_len+8(FP), CX
	MOVQ weights_base+24(FP), R8
	MOVQ weights_len+32(FP), R9
	MOVQ stride+72(FP), DX
	SUBQ $4, CX
	XORL AX, AX

sixteen:
	PLACE(0, R10)
	PLACE(4, R11)
	PLACE(8, R12)
	PLACE(12, R13)
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	MOVQ   values_base+48(FP), SI
	XORL   BX, BX

weight:
	VBROADCASTSD (R8)(BX*8), Y4
	ADD_PRODUCT(R10, Y0)
	ADD_PRODUCT(R11, Y1)
	ADD_PRODUCT(R12, Y2)
	ADD_PRODUCT(R13, Y3)
	LEAQ         (SI)(DX*8), SI
	INCQ         BX
	CMPQ         BX, R9
	JLT          weight

	VMOVUPD Y0, (DI)(R10*8)
	VMOVUPD Y1, (DI)(R11*8)
	VMOVUPD Y2, (DI)(R12*8)
	VMOVUPD Y3, (DI)(R13*8)
	ADDQ    $16, AX
	CMPQ    R13, CX
	JLT     sixteen
	VZEROUPPER
	RET
