//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "pack_amd64.h"

// The vector forms of the steps of fraction.contact.

#define NOT_EQUAL $0x04
#define LESS $0x11
#define COINCIDENT ·constants+searchConstants_coincident(SB)
#define ONE ·constants+searchConstants_one(SB)

// func interleaveAVX2(into *float64, stride int, sources *[4]*float64, count int)
TEXT ·interleaveAVX2(SB), NOSPLIT, $0-32
	MOVQ into+0(FP), R12
	MOVQ stride+8(FP), DX
	MOVQ sources+16(FP), SI
	MOVQ count+24(FP), CX
	MOVQ 0(SI), R8
	MOVQ 8(SI), R9
	MOVQ 16(SI), R10
	MOVQ 24(SI), R11
	SHLQ $3, DX
	SUBQ $4, CX
	XORL AX, AX

four: // the last four may overlap those before
	CMPQ        AX, CX
	CMOVQGT     CX, AX
	MOVQ        AX, DI
	IMULQ       DX, DI
	ADDQ        R12, DI
	VMOVUPD     (R8)(AX*8), X0
	VMOVUPD     (R9)(AX*8), X1
	VMOVUPD     16(R8)(AX*8), X2
	VMOVUPD     16(R9)(AX*8), X3
	VINSERTF128 $1, (R10)(AX*8), Y0, Y0
	VINSERTF128 $1, (R11)(AX*8), Y1, Y1
	VINSERTF128 $1, 16(R10)(AX*8), Y2, Y2
	VINSERTF128 $1, 16(R11)(AX*8), Y3, Y3
	VUNPCKLPD   Y1, Y0, Y4
	VUNPCKHPD   Y1, Y0, Y5
	VUNPCKLPD   Y3, Y2, Y6
	VUNPCKHPD   Y3, Y2, Y7
	VMOVUPD     Y4, (DI)
	VMOVUPD     Y5, (DI)(DX*1)
	LEAQ        (DI)(DX*2), DI
	VMOVUPD     Y6, (DI)
	VMOVUPD     Y7, (DI)(DX*1)
	CMPQ        AX, CX
	LEAQ        4(AX), AX
	JLT         four
	VZEROUPPER
	RET

// func whitenAVX2(matrix, own, l, centre *pack, d, width int)
TEXT ·whitenAVX2(SB), NOSPLIT, $0-48
	MOVQ matrix+0(FP), R13
	MOVQ own+8(FP), SI
	MOVQ centre+24(FP), DI
	MOVQ d+32(FP), R12
	SHLQ $7, R12
	LEAQ (SI)(R12*1), R8    // row i of W

centres: // the other's becomes the offset
	EACH_P(LOAD, DI)
	EACH_P(MINUS, SI)
	EACH_P(STORE, DI)
	ADDQ $PACK, SI
	ADDQ $PACK, DI
	CMPQ SI, R8
	JLT  centres
	MOVQ $PACK, R9          // its length

row:
	ZERO_P
	MOVQ R8, SI
	MOVQ centre+24(FP), BX
	LEAQ (R8)(R9*1), R10    // its end

offsets:
	EACH_R(LOAD, SI)
	P_BY_R(VFMADD231PD, BX)
	ADDQ $PACK, SI
	ADDQ $PACK, BX
	CMPQ SI, R10
	JLT  offsets
	MOVQ R13, DI
	EACH_P(STORE, DI)

	XORL CX, CX             // column j
	MOVQ l+16(FP), R11      // L's diagonal entry in it

column:
	ZERO_P
	CMPQ CX, R9
	JGE  store
	LEAQ (R8)(CX*1), SI
	MOVQ R11, BX
	MOVQ CX, DX

products:
	EACH_R(LOAD, SI)
	P_BY_R(VFMADD231PD, BX)
	ADDQ $PACK, SI
	ADDQ $PACK, DX
	ADDQ DX, BX
	CMPQ SI, R10
	JLT  products

store:
	ADDQ $PACK, DI
	EACH_P(STORE, DI)
	ADDQ $PACK, CX
	LEAQ PACK(R11)(CX*1), R11
	CMPQ CX, R12
	JLT  column

	MOVQ width+40(FP), AX
	SHLQ $7, AX
	ADDQ AX, R13
	MOVQ R10, R8
	ADDQ $PACK, R9
	CMPQ R9, R12
	JLE  row
	VZEROUPPER
	RET

// HOUSEHOLDER is the function of that name. The weight of a line of zeros is 0. Y15 must be 1, Y14 the sign and Y13 0.
#define HOUSEHOLDER(offset, squared, weight) \
	VSQRTPD squared, Y8;                 \
	VANDPD  offset(R8), Y14, Y9;         \
	VORPD   Y9, Y8, Y8;                  \
	VADDPD  offset(R8), Y8, Y9;          \
	VMOVUPD Y9, offset(R8);              \
	VMULPD  Y8, Y9, Y9;                  \
	VDIVPD  Y9, Y15, Y9;                 \
	VCMPPD  NOT_EQUAL, Y13, squared, Y8; \
	VANDPD  Y8, Y9, weight

// func reflectAVX2(squared, line *pack, length, along, lines, across int)
TEXT ·reflectAVX2(SB), NOSPLIT, $128-48
	MOVQ  line+8(FP), R8
	MOVQ  length+16(FP), R10
	MOVQ  along+24(FP), DX
	MOVQ  lines+32(FP), CX
	MOVQ  across+40(FP), R11
	SHLQ  $7, DX
	SHLQ  $7, R11
	IMULQ DX, R10
	ADDQ  R8, R10            // the end of the normal
	MOVQ  R8, SI
	ZERO_P

squares:
	EACH_R(LOAD, SI)
	VFMADD231PD Y8, Y8, Y0
	VFMADD231PD Y9, Y9, Y1
	VFMADD231PD Y10, Y10, Y2
	VFMADD231PD Y11, Y11, Y3
	ADDQ        DX, SI
	CMPQ        SI, R10
	JLT         squares
	MOVQ        squared+0(FP), DI
	EACH_P(STORE, DI)
	TESTQ       CX, CX
	JZ          done

	VMOVUPD  ONE, Y15
	VPCMPEQQ Y14, Y14, Y14
	VPSLLQ   $63, Y14, Y14
	VXORPD   Y13, Y13, Y13
	HOUSEHOLDER(0, Y0, Y4)
	HOUSEHOLDER(32, Y1, Y5)
	HOUSEHOLDER(64, Y2, Y6)
	HOUSEHOLDER(96, Y3, Y7)
	LEAQ     weights-128(SP), R12
	EACH_Q(STORE, R12)
	MOVQ     R8, R9

two: // lines, or the last one twice over
	ADDQ    R11, R9
	MOVQ    R9, R13
	LEAQ    (R9)(R11*1), AX
	CMPQ    CX, $1
	CMOVQGT AX, R9
	MOVQ    R8, SI
	MOVQ    R13, DI
	MOVQ    R9, BX
	ZERO_P
	ZERO_Q

sums:
	EACH_R(LOAD, SI)
	P_BY_R(VFMADD231PD, DI)
	Q_BY_R(VFMADD231PD, BX)
	ADDQ DX, SI
	ADDQ DX, DI
	ADDQ DX, BX
	CMPQ SI, R10
	JLT  sums
	EACH_P(TIMES, R12)
	EACH_Q(TIMES, R12)

#define UPDATE(offset, p, q) \
	VMOVUPD      offset(SI), Y8;  \
	VMOVUPD      offset(DI), Y9;  \
	VMOVUPD      offset(BX), Y10; \
	VFNMADD231PD Y8, p, Y9;       \
	VFNMADD231PD Y8, q, Y10;      \
	VMOVUPD      Y9, offset(DI);  \
	VMOVUPD      Y10, offset(BX)

	MOVQ R8, SI
	MOVQ R13, DI
	MOVQ R9, BX

updates:
	UPDATE(0, Y0, Y4)
	UPDATE(32, Y1, Y5)
	UPDATE(64, Y2, Y6)
	UPDATE(96, Y3, Y7)
	ADDQ DX, SI
	ADDQ DX, DI
	ADDQ DX, BX
	CMPQ SI, R10
	JLT  updates
	SUBQ $2, CX
	JGT  two

done:
	VZEROUPPER
	RET

// func fractionStartAVX2(searches *[4]quadSearch, terms *pack)
TEXT ·fractionStartAVX2(SB), NOSPLIT, $0-16
	MOVQ     searches+0(FP), DI
	MOVQ     terms+8(FP), SI
	VMOVUPD  ONE, Y15
	VXORPD   Y14, Y14, Y14
	VPCMPEQQ Y13, Y13, Y13
	VPSRLQ   $53, Y13, Y13
	VPSLLQ   $52, Y13, Y13 // +Inf
	XORL     AX, AX

next:
	VSQRTPD PACK(SI)(AX*1), Y0
	VDIVPD  Y0, Y15, Y0
	VMOVUPD (SI)(AX*1), Y1
	VCMPPD  LESS, COINCIDENT, Y1, Y1
	VMOVUPD Y0, quadSearch_t(DI)
	VMOVUPD Y14, quadSearch_low(DI)
	VMOVUPD Y13, quadSearch_high(DI)
	VMOVUPD Y1, quadSearch_done(DI)
	ADDQ    $quadSearch__size, DI
	ADDL    $32, AX
	CMPL    AX, $PACK
	JLT     next
	VZEROUPPER
	RET

// func fractionFinishAVX2(scales *pack, searches *[4]quadSearch, terms *pack)
TEXT ·fractionFinishAVX2(SB), NOSPLIT, $0-24
	MOVQ scales+0(FP), BX
	MOVQ searches+8(FP), DI
	MOVQ terms+16(FP), SI
	XORL AX, AX

next:
	VMOVUPD (SI)(AX*1), Y0
	VMOVUPD quadSearch_t(DI), Y1
	VMULPD  quadSearch_n0(DI), Y0, Y2
	VMULPD  Y1, Y2, Y2
	VADDPD  ONE, Y1, Y1
	VDIVPD  Y1, Y2, Y2
	VSQRTPD Y2, Y2
	VCMPPD  LESS, COINCIDENT, Y0, Y0
	VANDNPD Y2, Y0, Y2
	VMOVUPD Y2, (BX)(AX*1)
	ADDQ    $quadSearch__size, DI
	ADDL    $32, AX
	CMPL    AX, $PACK
	JLT     next
	VZEROUPPER
	RET

// TERM is one turn of the loop in fraction.at, for search k. Y15 must be 1.
#define TERM(k, inverse, m, bend) \
	VMOVUPD     (32*k)(SI), Y12;                                \
	VMULPD      (k*quadSearch__size+quadSearch_t)(DI), Y12, Y12; \
	VMULPD      inverse, Y12, Y12;                              \
	VADDPD      Y15, Y12, Y13;                                  \
	VDIVPD      Y13, Y15, inverse;                              \
	VMULPD      inverse, Y12, Y12;                              \
	VSUBPD      m, Y15, Y13;                                    \
	VMULPD      Y12, Y13, m;                                    \
	VMULPD      Y13, Y13, Y13;                                  \
	VFMSUB231PD inverse, Y13, bend;                             \
	VMULPD      Y12, bend, bend

#define BEGIN(inverse, m, bend) VMOVUPD Y15, inverse; VXORPD m, m, m; VXORPD bend, bend, bend

#define FINISH(k, inverse, m, bend) \
	VMOVUPD inverse, (k*quadSearch__size+quadSearch_n0)(DI); \
	VMOVUPD m, (k*quadSearch__size+quadSearch_m)(DI);        \
	VMOVUPD bend, (k*quadSearch__size+quadSearch_bend)(DI)

// func fractionSlopesAVX2(searches *[4]quadSearch, terms []pack)
TEXT ·fractionSlopesAVX2(SB), NOSPLIT, $0-32
	MOVQ    searches+0(FP), DI
	MOVQ    terms_base+8(FP), R8
	MOVQ    terms_len+16(FP), SI
	SHLQ    $7, SI
	LEAQ    -PACK(R8)(SI*1), SI
	VMOVUPD ONE, Y15
	BEGIN(Y0, Y4, Y8)
	BEGIN(Y1, Y5, Y9)
	BEGIN(Y2, Y6, Y10)
	BEGIN(Y3, Y7, Y11)

term:
	TERM(0, Y0, Y4, Y8)
	TERM(1, Y1, Y5, Y9)
	TERM(2, Y2, Y6, Y10)
	TERM(3, Y3, Y7, Y11)
	SUBQ $PACK, SI
	CMPQ SI, R8
	JGT  term

	FINISH(0, Y0, Y4, Y8)
	FINISH(1, Y1, Y5, Y9)
	FINISH(2, Y2, Y6, Y10)
	FINISH(3, Y3, Y7, Y11)
	VZEROUPPER
	RET
