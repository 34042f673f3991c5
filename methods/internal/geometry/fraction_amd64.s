//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "pack_amd64.h"

// The vector forms of the steps of fraction.contact before and after the matrix is made bidiagonal.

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
