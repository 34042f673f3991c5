//go:build !purego

#include "textflag.h"

// Vector forms of the kernels in kernels.go. A bitset's length is a positive multiple of eight words.

#define NOT_AT_LEAST $0x19 // true if either side is NaN

// STEPS quantises the eight scales at offset, in the order 0, 1, 4, 5, 2, 3, 6, 7, and adds the invalid to Y12.
#define STEPS(offset, to) \
	VMOVUPD offset(SI), Y4;            \
	VMOVUPD (offset+32)(SI), Y5;       \
	VSHUFPS $0xdd, Y5, Y4, to;         \
	VCMPPD  NOT_AT_LEAST, Y13, Y4, Y4; \
	VCMPPD  NOT_AT_LEAST, Y13, Y5, Y5; \
	VORPD   Y4, Y5, Y4;                \
	VORPD   Y4, Y12, Y12;              \
	VPMAXSD Y14, to, to;               \
	VPSUBD  Y14, to, to;               \
	VPSRLD  X11, to, to

// func quantiseAVX2(codes *uint8, scales *float64, count int, base int32, shift uint) (valid bool)
TEXT ·quantiseAVX2(SB), NOSPLIT, $0-41
	MOVQ         codes+0(FP), DI
	MOVQ         scales+8(FP), SI
	MOVQ         count+16(FP), CX
	MOVL         base+24(FP), AX
	VMOVD        AX, X14
	VPBROADCASTD X14, Y14
	VMOVQ        shift+32(FP), X11
	VPXOR        Y13, Y13, Y13
	VPXOR        Y12, Y12, Y12

next:
	STEPS(0, Y0)
	STEPS(64, Y1)
	STEPS(128, Y2)
	STEPS(192, Y3)
	VPACKSSDW    Y1, Y0, Y0
	VPACKSSDW    Y3, Y2, Y2
	VPACKUSWB    Y2, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPUNPCKLWD   X1, X0, X2
	VPUNPCKHWD   X1, X0, X3
	VINSERTI128  $1, X3, Y2, Y2
	VMOVDQU      Y2, (DI)
	ADDQ         $256, SI
	ADDQ         $32, DI
	SUBQ         $32, CX
	JGT          next

	VPTEST Y12, Y12
	SETEQ  valid+40(FP)
	VZEROUPPER
	RET

// func sliceAVX2(word *uint64, planes int, codes *[64]uint8)
TEXT ·sliceAVX2(SB), NOSPLIT, $0-24
	MOVQ     word+0(FP), DI
	MOVQ     planes+8(FP), CX
	MOVQ     codes+16(FP), SI
	MOVL     $8, AX
	SUBQ     CX, AX
	VMOVQ    AX, X2
	VPCMPEQB Y3, Y3, Y3
	VPXOR    (SI), Y3, Y0
	VPXOR    32(SI), Y3, Y1
	VPSLLW   X2, Y0, Y0     // the highest plane's bit to the top of each byte
	VPSLLW   X2, Y1, Y1
	SHLQ     $9, CX

plane:
	VPMOVMSKB Y0, AX
	VPMOVMSKB Y1, BX
	MOVL      AX, -512(DI)(CX*1)
	MOVL      BX, -508(DI)(CX*1)
	VPADDB    Y0, Y0, Y0
	VPADDB    Y1, Y1, Y1
	SUBQ      $512, CX
	JGT       plane
	VZEROUPPER
	RET

// EACH applies an instruction to the sixteen registers that hold a tile, and the same parts of the tile at SI.
#define EACH(apply) \
	apply(0, Y0); apply(32, Y1); apply(64, Y2); apply(96, Y3);       \
	apply(128, Y4); apply(160, Y5); apply(192, Y6); apply(224, Y7);  \
	apply(256, Y8); apply(288, Y9); apply(320, Y10); apply(352, Y11); \
	apply(384, Y12); apply(416, Y13); apply(448, Y14); apply(480, Y15)

#define EITHER(offset, part) VPOR offset(SI), part, part
#define BOTH(offset, part) VPAND offset(SI), part, part
#define STORE(offset, part) VMOVDQU part, offset(SI)

// func markBelowAVX2(marks, planes *tile, count, limit int)
TEXT ·markBelowAVX2(SB), NOSPLIT, $0-32
	MOVQ planes+8(FP), SI
	MOVQ count+16(FP), CX
	MOVQ limit+24(FP), AX
	VZEROALL

plane:
	SHRQ $1, AX
	JCS  either
	EACH(BOTH)
	JMP  next

either:
	EACH(EITHER)

next:
	ADDQ $512, SI
	DECQ CX
	JNZ  plane

	MOVQ marks+0(FP), SI
	EACH(STORE)
	VZEROUPPER
	RET

#define SPLAT(value, low, whole) MOVQ $value, AX; VMOVQ AX, low; VPBROADCASTQ low, whole

// SWAP exchanges the bits of b that mask picks with those of a that lie size places higher.
#define SWAP(size, mask, a, b) \
	VPSRLQ $size, a, Y8;  \
	VPXOR  b, Y8, Y8;     \
	VPAND  mask, Y8, Y8;  \
	VPXOR  Y8, b, b;      \
	VPSLLQ $size, Y8, Y8; \
	VPXOR  Y8, a, a

// func transposeAVX2(t *tile)
TEXT ·transposeAVX2(SB), NOSPLIT, $0-8
	MOVQ t+0(FP), SI
	SPLAT(0x00000000ffffffff, X9, Y9)
	SPLAT(0x0000ffff0000ffff, X10, Y10)
	SPLAT(0x00ff00ff00ff00ff, X11, Y11)
	SPLAT(0x0f0f0f0f0f0f0f0f, X12, Y12)
	SPLAT(0x3333333333333333, X13, Y13)
	SPLAT(0x5555555555555555, X14, Y14)
	XORL AX, AX

far: // rows that are 32 and 16 apart
	VMOVDQU (SI)(AX*1), Y0
	VMOVDQU 128(SI)(AX*1), Y1
	VMOVDQU 256(SI)(AX*1), Y2
	VMOVDQU 384(SI)(AX*1), Y3
	SWAP(32, Y9, Y0, Y2); SWAP(32, Y9, Y1, Y3)
	SWAP(16, Y10, Y0, Y1); SWAP(16, Y10, Y2, Y3)
	VMOVDQU Y0, (SI)(AX*1)
	VMOVDQU Y1, 128(SI)(AX*1)
	VMOVDQU Y2, 256(SI)(AX*1)
	VMOVDQU Y3, 384(SI)(AX*1)
	ADDL    $32, AX
	CMPL    AX, $128
	JLT     far

	MOVL $4, CX

near: // within 16 rows; the last two steps first bring the rows that they pair into the same lanes
	VMOVDQU (SI), Y0
	VMOVDQU 32(SI), Y1
	VMOVDQU 64(SI), Y2
	VMOVDQU 96(SI), Y3
	SWAP(8, Y11, Y0, Y2); SWAP(8, Y11, Y1, Y3)
	SWAP(4, Y12, Y0, Y1); SWAP(4, Y12, Y2, Y3)

#define WITHIN(a, b, offset) \
	VPERM2I128  $0x20, b, a, Y4;   \
	VPERM2I128  $0x31, b, a, Y5;   \
	SWAP(2, Y13, Y4, Y5);          \
	VPUNPCKLQDQ Y5, Y4, a;         \
	VPUNPCKHQDQ Y5, Y4, b;         \
	SWAP(1, Y14, a, b);            \
	VPUNPCKLQDQ b, a, Y4;          \
	VPUNPCKHQDQ b, a, Y5;          \
	VPERM2I128  $0x20, Y5, Y4, a;  \
	VPERM2I128  $0x31, Y5, Y4, b;  \
	VMOVDQU     a, offset(SI);     \
	VMOVDQU     b, (offset+32)(SI)

	WITHIN(Y0, Y1, 0)
	WITHIN(Y2, Y3, 64)
	ADDQ $128, SI
	DECL CX
	JNZ  near
	VZEROUPPER
	RET

// func countPOPCNT(marks *tile) int
TEXT ·countPOPCNT(SB), NOSPLIT, $0-16
	MOVQ marks+0(FP), SI
	XORL AX, AX
	XORL DX, DX

two:
	POPCNTQ (SI)(AX*8), BX
	POPCNTQ 8(SI)(AX*8), CX
	ADDQ    BX, DX
	ADDQ    CX, DX
	ADDL    $2, AX
	CMPL    AX, $64
	JLT     two
	MOVQ    DX, ret+8(FP)
	RET

// LIST writes the edge of the word's lowest bit, whether or not there is one: a branch would be a toss-up.
#define LIST(offset) \
	TZCNTQ AX, DX;             \
	BLSRQ  AX, AX;             \
	ADDQ   R8, DX;             \
	MOVQ   DX, offset(BX);     \
	MOVQ   R9, (offset+8)(BX)

// func listEdgesBMI(edges *Edge, marks *tile, u, v int)
TEXT ·listEdgesBMI(SB), NOSPLIT, $0-32
	MOVQ edges+0(FP), DI
	MOVQ marks+8(FP), SI
	MOVQ u+16(FP), R8
	MOVQ v+24(FP), R9
	LEAQ 512(SI), R10

word:
	MOVQ    (SI), AX
	MOVQ    DI, BX
	POPCNTQ AX, CX
	SHLQ    $4, CX
	ADDQ    CX, DI

four:
	LIST(0); LIST(16); LIST(32); LIST(48)
	ADDQ $64, BX
	CMPQ BX, DI
	JCS  four
	INCQ R9
	ADDQ $8, SI
	CMPQ SI, R10
	JCS  word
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

// func differenceAVX2(into, a, b *uint64, words int)
TEXT ·differenceAVX2(SB), NOSPLIT, $0-32
	MOVQ into+0(FP), DI
	MOVQ a+8(FP), R8
	MOVQ b+16(FP), R9
	MOVQ words+24(FP), CX
	XORL AX, AX

block:
	VMOVDQU (R9)(AX*8), Y0
	VMOVDQU 32(R9)(AX*8), Y1
	VPANDN  (R8)(AX*8), Y0, Y0
	VPANDN  32(R8)(AX*8), Y1, Y1
	VMOVDQU Y0, (DI)(AX*8)
	VMOVDQU Y1, 32(DI)(AX*8)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     block
	VZEROUPPER
	RET

// NONZERO_WORDS sets a bit of DX for each word of Y0 and Y1 that is not zero, and the flags. Y15 must be zero.
#define NONZERO_WORDS \
	VPCMPEQQ  Y15, Y0, Y0; \
	VPCMPEQQ  Y15, Y1, Y1; \
	VMOVMSKPD Y0, DX;      \
	VMOVMSKPD Y1, BX;      \
	SHLL      $4, BX;      \
	ORL       BX, DX;      \
	XORL      $0xff, DX

// func shareApexesAVX2(apexes *[16]uint16, open *uint64, openWords int, rows *uint64, words, u int) (count, stuck int)
TEXT ·shareApexesAVX2(SB), NOSPLIT, $0-64
	MOVQ  apexes+0(FP), R15
	MOVQ  open+8(FP), DI
	MOVQ  openWords+16(FP), R10
	MOVQ  rows+24(FP), SI
	MOVQ  words+32(FP), R11
	MOVQ  u+40(FP), R8
	IMULQ R11, R8
	LEAQ  (SI)(R8*8), R8        // the neighbours of u
	XORL  CX, CX                // the count
	XORL  R12, R12              // open is empty before this block
	VPXOR Y15, Y15, Y15

first:
	VMOVDQU (DI)(R12*8), Y0
	VMOVDQU 32(DI)(R12*8), Y1
	NONZERO_WORDS
	JNZ     opened
	ADDQ    $8, R12
	CMPQ    R12, R10
	JLT     first

full:
	MOVQ $-1, R13
	JMP  done

opened:
	TZCNTL DX, DX
	ADDQ   R12, DX
	TZCNTQ (DI)(DX*8), R13
	SHLQ   $6, DX
	ADDQ   DX, R13         // v
	MOVQ   R13, R9
	IMULQ  R11, R9
	LEAQ   (SI)(R9*8), R9
	XORL   AX, AX

common:
	VMOVDQU (R8)(AX*8), Y0
	VMOVDQU 32(R8)(AX*8), Y1
	VPAND   (R9)(AX*8), Y0, Y0
	VPAND   32(R9)(AX*8), Y1, Y1
	NONZERO_WORDS
	JNZ     shared
	ADDQ    $8, AX
	CMPQ    AX, R11
	JLT     common

done:
	MOVQ CX, count+48(FP)
	MOVQ R13, stuck+56(FP)
	VZEROUPPER
	RET

shared:
	TZCNTL DX, DX
	ADDQ   DX, AX
	MOVQ   (R8)(AX*8), DX
	ANDQ   (R9)(AX*8), DX
	TZCNTQ DX, DX
	SHLQ   $6, AX
	ADDQ   DX, AX          // the apex
	MOVW   AX, (R15)(CX*2)
	IMULQ  R11, AX
	LEAQ   (SI)(AX*8), R9
	XORL   AX, AX

drop:
	VMOVDQU (R9)(AX*8), Y0
	VMOVDQU 32(R9)(AX*8), Y1
	VPANDN  (DI)(AX*8), Y0, Y0
	VPANDN  32(DI)(AX*8), Y1, Y1
	VMOVDQU Y0, (DI)(AX*8)
	VMOVDQU Y1, 32(DI)(AX*8)
	ADDQ    $8, AX
	CMPQ    AX, R10
	JLT     drop
	INCQ    CX
	CMPQ    CX, $16
	JLT     first
	JMP     full

// func extendThroughAVX2(values, open, near, fromApex *uint64, toApex uint64, words int)
TEXT ·extendThroughAVX2(SB), NOSPLIT, $0-48
	MOVQ         values+0(FP), DI
	MOVQ         open+8(FP), SI
	MOVQ         near+16(FP), R8
	MOVQ         fromApex+24(FP), R9
	VPBROADCASTQ toApex+32(FP), Y3
	MOVQ         words+40(FP), CX
	XORL         AX, AX

four:
	VMOVDQU (SI)(AX*8), Y0
	VPAND   (R8)(AX*8), Y0, Y1
	VPXOR   (R9)(AX*8), Y3, Y2
	VPXOR   Y1, Y0, Y0
	VPAND   Y1, Y2, Y2
	VPOR    (DI)(AX*8), Y2, Y2
	VMOVDQU Y0, (SI)(AX*8)
	VMOVDQU Y2, (DI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     four
	VZEROUPPER
	RET
