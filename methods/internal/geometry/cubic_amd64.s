//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The vector form of solid.contact. The comments use the names of cubic.go and maximise.go.

#define LESS $0x11
#define AT_LEAST $0x1d

#define ONE ·constants+searchConstants_one(SB)
#define TWO ·constants+searchConstants_two(SB)
#define THREE ·constants+searchConstants_three(SB)
#define LONGEST ·constants+searchConstants_longest(SB)
#define SETTLED_STRIDE ·constants+searchConstants_settledStride(SB)
#define SETTLED_WIDTH ·constants+searchConstants_settledWidth(SB)
#define COINCIDENT ·constants+searchConstants_coincident(SB)

#define MUL(a, b, to) VMULPD a, b, to
#define ADD_PRODUCT(a, b, to) VFMADD231PD a, b, to
#define SUB_PRODUCT(a, b, to) VFNMADD231PD a, b, to

#define OFFSET(k, to) \
	VMOVUPD (192+32*k)(SI), to; \
	VSUBPD  (32*k)(R8), to, to

#define W(k) VMOVUPD (96+32*k)(R8), Y15
#define L(k) (32*k)(SI)
#define QUAD_SIZE 288

// func startAVX2(searches []quadSearch, own *quad, step int, others []quad)
TEXT ·startAVX2(SB), NOSPLIT, $0-64
	MOVQ   searches_base+0(FP), DI
	MOVQ   searches_len+8(FP), CX
	MOVQ   own+24(FP), R8
	MOVQ   step+32(FP), R9
	IMUL3Q $QUAD_SIZE, R9, R9
	MOVQ   others_base+40(FP), SI

next:
	OFFSET(0, Y9)
	OFFSET(1, Y10)
	OFFSET(2, Y11)

	// Y0 to Y8 become y1, y2, y3, m11, m21, m31, m22, m32, m33.
	W(0); MUL(Y9, Y15, Y0); MUL(L(0), Y15, Y3)
	W(1); MUL(Y9, Y15, Y1); MUL(L(0), Y15, Y4)
	W(2); ADD_PRODUCT(Y10, Y15, Y1); ADD_PRODUCT(L(1), Y15, Y4); MUL(L(2), Y15, Y6)
	W(3); MUL(Y9, Y15, Y2); MUL(L(0), Y15, Y5)
	W(4); ADD_PRODUCT(Y10, Y15, Y2); ADD_PRODUCT(L(1), Y15, Y5); MUL(L(2), Y15, Y7)
	W(5); ADD_PRODUCT(Y11, Y15, Y2); ADD_PRODUCT(L(3), Y15, Y5); ADD_PRODUCT(L(4), Y15, Y7); MUL(L(5), Y15, Y8)

	MUL(Y8, Y8, Y8)                                   // last
	MUL(Y6, Y6, Y9); ADD_PRODUCT(Y7, Y7, Y9)          // second
	MUL(Y0, Y4, Y10); SUB_PRODUCT(Y1, Y3, Y10)        // c12
	MUL(Y0, Y5, Y11); SUB_PRODUCT(Y2, Y3, Y11)        // c13
	MUL(Y1, Y5, Y12); SUB_PRODUCT(Y2, Y4, Y12)        // c23
	MUL(Y1, Y7, Y13); SUB_PRODUCT(Y2, Y6, Y13)
	MUL(Y12, Y12, Y12); ADD_PRODUCT(Y13, Y13, Y12); ADD_PRODUCT(Y11, Y11, Y12); ADD_PRODUCT(Y10, Y10, Y12)
	MUL(Y0, Y0, Y13); ADD_PRODUCT(Y13, Y9, Y12)
	ADD_PRODUCT(Y1, Y1, Y13)                          // top
	ADD_PRODUCT(Y13, Y8, Y12)
	VMOVUPD Y12, quadSearch_n1(DI)
	ADD_PRODUCT(Y2, Y2, Y13)
	VMOVUPD Y13, quadSearch_n0(DI)

	MUL(Y10, Y7, Y12); SUB_PRODUCT(Y11, Y6, Y12); MUL(Y12, Y12, Y12)
	MUL(Y0, Y6, Y0); MUL(Y0, Y0, Y0); ADD_PRODUCT(Y10, Y10, Y0); ADD_PRODUCT(Y0, Y8, Y12)
	VMOVUPD Y12, quadSearch_n2(DI)

	MUL(Y3, Y3, Y0); MUL(Y0, Y9, Y1)
	ADD_PRODUCT(Y4, Y4, Y0); ADD_PRODUCT(Y6, Y6, Y0)  // upper
	MUL(Y4, Y7, Y2); SUB_PRODUCT(Y5, Y6, Y2); ADD_PRODUCT(Y2, Y2, Y1); ADD_PRODUCT(Y0, Y8, Y1)
	VMOVUPD Y1, quadSearch_d2(DI)
	ADD_PRODUCT(Y5, Y5, Y0); ADD_PRODUCT(Y7, Y7, Y0); VADDPD Y8, Y0, Y0
	VMOVUPD Y0, quadSearch_d1(DI)
	MUL(Y3, Y6, Y0); MUL(Y0, Y0, Y0); MUL(Y0, Y8, Y0)
	VMOVUPD Y0, quadSearch_d3(DI)

	MUL(Y0, Y13, Y0)
	VDIVPD   Y0, Y12, Y0
	VSQRTPD  Y0, Y0
	VMOVUPD  Y0, quadSearch_t(DI)
	VXORPD   Y1, Y1, Y1
	VMOVUPD  Y1, quadSearch_low(DI)
	VPCMPEQQ Y1, Y1, Y1
	VPSRLQ   $53, Y1, Y1
	VPSLLQ   $52, Y1, Y1                              // +Inf
	VMOVUPD  Y1, quadSearch_high(DI)
	VCMPPD   LESS, COINCIDENT, Y13, Y1
	VMOVUPD  Y1, quadSearch_done(DI)

	ADDQ $QUAD_SIZE, SI
	ADDQ R9, R8
	ADDQ $quadSearch__size, DI
	DECQ CX
	JNZ  next
	VZEROUPPER
	RET

// TERMS loads t into Y0, and puts the terms n1, n2, d1, d2, d3 into Y3 to Y7, h's numerator into Y1 and its
// denominator into Y2. Y15 must be 1.
#define TERMS \
	VMOVUPD quadSearch_t(DI), Y0;      \
	MUL(Y0, Y0, Y1);                   \
	MUL(quadSearch_n1(DI), Y0, Y3);    \
	MUL(quadSearch_n2(DI), Y1, Y4);    \
	MUL(quadSearch_d1(DI), Y0, Y5);    \
	MUL(quadSearch_d2(DI), Y1, Y6);    \
	MUL(quadSearch_d3(DI), Y0, Y7);    \
	MUL(Y1, Y7, Y7);                   \
	VADDPD  quadSearch_n0(DI), Y3, Y1; \
	VADDPD  Y4, Y1, Y1;                \
	VADDPD  Y15, Y5, Y2;               \
	VADDPD  Y6, Y2, Y2;                \
	VADDPD  Y7, Y2, Y2

// func cubicSlopesAVX2(searches *quadSearch, open []uint8)
TEXT ·cubicSlopesAVX2(SB), NOSPLIT, $0-32
	MOVQ    searches+0(FP), R8
	MOVQ    open_base+8(FP), SI
	MOVQ    open_len+16(FP), CX
	VMOVUPD ONE, Y15
	VMOVUPD TWO, Y14
	VMOVUPD THREE, Y13
	XORL    AX, AX

slopes:
	MOVBQZX (SI)(AX*1), BX
	IMUL3Q  $quadSearch__size, BX, DI
	ADDQ    R8, DI
	TERMS
	VDIVPD  Y1, Y15, Y1                                 // perAbove
	VDIVPD  Y2, Y15, Y2                                 // perBelow
	ADD_PRODUCT(Y14, Y4, Y3); MUL(Y1, Y3, Y8)           // up
	ADD_PRODUCT(Y14, Y4, Y3)
	MUL(Y13, Y7, Y7); ADD_PRODUCT(Y14, Y6, Y5); VADDPD Y7, Y5, Y5
	MUL(Y2, Y5, Y9)                                     // down
	ADD_PRODUCT(Y14, Y6, Y5); ADD_PRODUCT(Y14, Y7, Y5)
	MUL(Y2, Y5, Y5); SUB_PRODUCT(Y1, Y3, Y5); SUB_PRODUCT(Y9, Y9, Y5); ADD_PRODUCT(Y8, Y8, Y5)
	VSUBPD  Y8, Y9, Y9
	VMOVUPD Y9, quadSearch_m(DI)
	VMOVUPD Y5, quadSearch_bend(DI)
	INCQ    AX
	CMPQ    AX, CX
	JLT     slopes
	VZEROUPPER
	RET

// func advanceAVX2(searches *quadSearch, open []uint8) (remaining int)
TEXT ·advanceAVX2(SB), NOSPLIT, $0-40
	MOVQ    searches+0(FP), R8
	MOVQ    open_base+8(FP), SI
	MOVQ    open_len+16(FP), CX
	VMOVUPD ONE, Y15
	VMOVUPD LONGEST, Y12
	XORL    AX, AX
	XORL    DX, DX

steps:
	MOVBQZX (SI)(AX*1), BX
	IMUL3Q  $quadSearch__size, BX, DI
	ADDQ    R8, DI
	VMOVUPD quadSearch_t(DI), Y0
	VMOVUPD quadSearch_m(DI), Y9
	VSUBPD  Y9, Y15, Y1                                 // rise
	MUL(Y0, Y9, Y2)                                     // fall
	MUL(Y1, Y9, Y3)                                     // spread
	VADDPD  quadSearch_bend(DI), Y3, Y5
	VADDPD  Y2, Y1, Y4
	MUL(Y4, Y5, Y5)                                     // level
	VSUBPD  Y2, Y1, Y4
	MUL(Y4, Y3, Y3)
	VPSLLQ  $1, Y3, Y3
	VPSRLQ  $1, Y3, Y3                                  // gap
	VCMPPD  LESS, Y1, Y2, Y11                           // rise > fall
	VADDPD  Y3, Y5, Y1
	VSUBPD  Y3, Y5, Y2
	VDIVPD  Y2, Y1, Y1
	VCMPPD  AT_LEAST, Y15, Y1, Y2
	VMINPD  Y12, Y1, Y1
	VBLENDVPD Y2, Y1, Y12, Y1                           // stride

	VMOVUPD   quadSearch_low(DI), Y2
	VMOVUPD   quadSearch_high(DI), Y3
	VBLENDVPD Y11, Y0, Y2, Y2
	VBLENDVPD Y11, Y3, Y0, Y3
	VMOVUPD   Y2, quadSearch_low(DI)
	VMOVUPD   Y3, quadSearch_high(DI)
	VPADDQ    Y2, Y3, Y4
	VPSRLQ    $1, Y4, Y4                                // halfWay
	MUL(Y1, Y0, Y5)
	VMINPD    Y4, Y5, Y5
	VDIVPD    Y1, Y0, Y6
	VMAXPD    Y4, Y6, Y6
	VBLENDVPD Y11, Y5, Y6, Y5
	VMOVUPD   quadSearch_done(DI), Y7
	VBLENDVPD Y7, Y0, Y5, Y5                            // a settled t stays, so no pair depends on its neighbours
	VMOVUPD   Y5, quadSearch_t(DI)

	VCMPPD    LESS, SETTLED_STRIDE, Y1, Y1
	MUL(SETTLED_WIDTH, Y2, Y2)
	VCMPPD    LESS, Y2, Y3, Y3
	VORPD     Y1, Y7, Y7
	VORPD     Y3, Y7, Y7
	VMOVUPD   Y7, quadSearch_done(DI)
	VMOVMSKPD Y7, R9
	MOVB      BX, (SI)(DX*1)
	CMPL      R9, $15
	ADCQ      $0, DX                                    // the entry stays if a lane is not done
	INCQ      AX
	CMPQ      AX, CX
	JLT       steps

	MOVQ DX, remaining+32(FP)
	VZEROUPPER
	RET

// func finishAVX2(searches []quadSearch, scales *float64)
TEXT ·finishAVX2(SB), NOSPLIT, $0-32
	MOVQ    searches_base+0(FP), DI
	MOVQ    searches_len+8(FP), CX
	MOVQ    scales+24(FP), SI
	VMOVUPD ONE, Y15

next:
	TERMS
	MUL(Y0, Y1, Y1)
	ADD_PRODUCT(Y0, Y2, Y2)
	VDIVPD  Y2, Y1, Y1
	VSQRTPD Y1, Y1
	VMOVUPD quadSearch_n0(DI), Y2
	VCMPPD  LESS, COINCIDENT, Y2, Y2
	VANDNPD Y1, Y2, Y1
	VMOVUPD Y1, (SI)
	ADDQ    $32, SI
	ADDQ    $quadSearch__size, DI
	DECQ    CX
	JNZ     next
	VZEROUPPER
	RET
