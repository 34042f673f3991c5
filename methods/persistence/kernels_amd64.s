//go:build !purego

#include "textflag.h"

// Vector forms of the kernels in kernels.go. A bitset's length is a positive multiple of eight words.

#define NOT_LESS $0x15 // true if either side is NaN

// MARK puts the four comparisons of the scales at offset into bits shift to shift+3 of AX.
#define MARK(offset, shift) \
	VCMPPD    NOT_LESS, offset(SI), Y0, Y1; \
	VMOVMSKPD Y1, BX;                       \
	SHLL      $shift, BX;                   \
	ORL       BX, AX

// func markNotAboveAVX2(marks *uint64, row *float64, words int, limit float64)
TEXT ·markNotAboveAVX2(SB), NOSPLIT, $0-32
	MOVQ         marks+0(FP), DI
	MOVQ         row+8(FP), SI
	MOVQ         words+16(FP), CX
	VBROADCASTSD limit+24(FP), Y0
	SHLQ         $2, CX

sixteen:
	XORL AX, AX
	MARK(0, 0)
	MARK(32, 4)
	MARK(64, 8)
	MARK(96, 12)
	MOVW AX, (DI)
	ADDQ $128, SI
	ADDQ $2, DI
	DECQ CX
	JNZ  sixteen
	VZEROUPPER
	RET

// PATHS adds four words' even paths to Y0 and their odd paths to Y1.
#define PATHS(offset) \
	VMOVDQU offset(R8)(AX*8), Y2;      \
	VMOVDQU offset(R10)(AX*8), Y3;     \
	VPAND   offset(R9)(AX*8), Y2, Y2;  \
	VPXOR   offset(R11)(AX*8), Y3, Y3; \
	VPANDN  Y2, Y3, Y4;                \
	VPAND   Y2, Y3, Y5;                \
	VPOR    Y4, Y0, Y0;                \
	VPOR    Y5, Y1, Y1

// func pathParitiesAVX2(nu, nv, zu, zv *uint64, words int) parities
TEXT ·pathParitiesAVX2(SB), NOSPLIT, $0-41
	MOVQ  nu+0(FP), R8
	MOVQ  nv+8(FP), R9
	MOVQ  zu+16(FP), R10
	MOVQ  zv+24(FP), R11
	MOVQ  words+32(FP), CX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	XORL  AX, AX

block:
	PATHS(0)
	PATHS(32)
	ADDQ $8, AX
	CMPQ AX, CX
	JLT  block

	VPTEST Y0, Y0
	SETNE  AX
	VPTEST Y1, Y1
	SETNE  BX
	ADDB   BX, BX
	ORB    BX, AX
	MOVB   AX, ret+40(FP)
	VZEROUPPER
	RET

// func foldCommonAVX2(a, b *uint64, words int) uint64
TEXT ·foldCommonAVX2(SB), NOSPLIT, $0-32
	MOVQ  a+0(FP), R8
	MOVQ  b+8(FP), R9
	MOVQ  words+16(FP), CX
	VPXOR Y0, Y0, Y0
	XORL  AX, AX

block:
	VMOVDQU (R8)(AX*8), Y1
	VMOVDQU 32(R8)(AX*8), Y2
	VPAND   (R9)(AX*8), Y1, Y1
	VPAND   32(R9)(AX*8), Y2, Y2
	VPOR    Y2, Y1, Y1
	VPOR    Y1, Y0, Y0
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     block

	VEXTRACTI128 $1, Y0, X1
	VPOR         X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPOR         X1, X0, X0
	VMOVQ        X0, ret+24(FP)
	VZEROUPPER
	RET
