//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define LESS $0x11

// EACH applies a step to the eight registers that hold a point's costs.
#define EACH(step) \
	step(0, Y0); step(32, Y1); step(64, Y2); step(96, Y3); step(128, Y4); step(160, Y5); step(192, Y6); step(224, Y7)

#define LOAD(offset, best) VMOVUPD offset(DI), best

#define OFFER(offset, best) \
	VADDPD offset(R8)(AX*1), Y8, Y9; \
	VMINPD Y9, best, best

#define STORE(offset, best) \
	VCMPPD  LESS, offset(DI), best, Y9; \
	VORPD   Y9, Y8, Y8;                 \
	VMOVUPD best, offset(DI)

// func relaxAVX2(own *costs, all []costs, hops []hop) bool
TEXT ·relaxAVX2(SB), NOSPLIT, $0-57
	MOVQ own+0(FP), DI
	MOVQ all_base+8(FP), R8
	MOVQ hops_base+32(FP), SI
	MOVQ hops_len+40(FP), CX
	EACH(LOAD)

next:
	MOVQ         hop_to(SI), AX
	SHLQ         $8, AX
	VBROADCASTSD hop_cost(SI), Y8
	EACH(OFFER)
	ADDQ         $hop__size, SI
	DECQ         CX
	JNZ          next

	VXORPD Y8, Y8, Y8
	EACH(STORE)
	VPTEST Y8, Y8
	SETNE  ret+56(FP)
	VZEROUPPER
	RET
