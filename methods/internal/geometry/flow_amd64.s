//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// START points a register to an axis of the first state. It gives the mask of the axes from there, and the centre on them.
#define START(axis, pointer, mask, centre) \
	MOVQ         axis, AX;                     \
	MOVQ         DX, BX;                       \
	SUBQ         AX, BX;                       \
	VMOVQ        BX, X4;                       \
	VPBROADCASTQ X4, mask;                     \
	VPCMPGTQ     Y5, mask, mask;               \
	VMASKMOVPD   (R8)(AX*8), mask, centre;     \
	MOVQ         scatter_states(R9), pointer;  \
	LEAQ         (pointer)(AX*8), pointer

// ROW does not fuse the product, so that the result is the portable one to the last bit.
#define ROW(lane, sum) \
	VPERMPD $(lane*0x55), Y6, Y5; \
	VMULPD  Y4, Y5, Y5;           \
	VADDPD  Y5, sum, sum

// func scatterAVX2(s *scatter, sums *block, top, left int)
TEXT ·scatterAVX2(SB), NOSPLIT, $0-32
	MOVQ      s+0(FP), R9
	MOVQ      scatter_centre(R9), R8
	MOVQ      scatter_centre+8(R9), DX
	MOVL      $0x03020100, AX
	VMOVQ     AX, X5
	VPMOVZXBQ X5, Y5
	START(top+16(FP), SI, Y8, Y9)
	START(left+24(FP), DI, Y10, Y11)
	MOVQ      scatter_weights(R9), R10
	MOVQ      scatter_members(R9), R11
	MOVQ      scatter_members+8(R9), CX
	VXORPD    Y0, Y0, Y0
	VXORPD    Y1, Y1, Y1
	VXORPD    Y2, Y2, Y2
	VXORPD    Y3, Y3, Y3
	XORL      BX, BX

member:
	MOVQ         (R11)(BX*8), AX
	IMULQ        DX, AX
	VMASKMOVPD   (SI)(AX*8), Y8, Y6
	VMASKMOVPD   (DI)(AX*8), Y10, Y4
	VBROADCASTSD (R10)(BX*8), Y7
	VSUBPD       Y9, Y6, Y6
	VSUBPD       Y11, Y4, Y4
	VMULPD       Y7, Y6, Y6
	ROW(0, Y0)
	ROW(1, Y1)
	ROW(2, Y2)
	ROW(3, Y3)
	INCQ         BX
	CMPQ         BX, CX
	JLT          member

	MOVQ    sums+8(FP), DI
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	VZEROUPPER
	RET
