// The vector forms of fraction.whiten, and of its reflections. Both widths give the same bits.

// func(matrix, own, l, centre *pack, d, width int)
TEXT WHITEN(SB), NOSPLIT, $0-48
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
	EACH(ZERO_P)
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
	EACH(ZERO_P)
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

// HOUSEHOLDER is the function of that name. The weight of a line of zeros is 0. V15 must be 1, V14 the sign and V13 0.
#define HOUSEHOLDER(offset, squared, weight, length) \
	VSQRTPD squared, length;         \
	VANDPD  offset(R8), V14, weight; \
	VORPD   weight, length, length;  \
	VADDPD  offset(R8), length, weight; \
	VMOVUPD weight, offset(R8);      \
	VMULPD  length, weight, weight;  \
	VDIVPD  weight, V15, weight;     \
	WHERE(NOT_EQUAL, V13, squared);  \
	CHOOSE(weight, V13, weight)

#define ADD_SQUARE(offset, p, q, r) VFMADD231PD r, r, p

// func(squared, line *pack, length, along, lines, across int)
TEXT REFLECT(SB), NOSPLIT, $128-48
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
	EACH(ZERO_P)

squares:
	EACH_R(LOAD, SI)
	EACH(ADD_SQUARE)
	ADDQ        DX, SI
	CMPQ        SI, R10
	JLT         squares
	MOVQ        squared+0(FP), DI
	EACH_P(STORE, DI)
	TESTQ       CX, CX
	JZ          done

	LIMIT(packLimits_one, V15)
	LIMIT(packLimits_sign, V14)
	VXORPD   V13, V13, V13
	EACH(HOUSEHOLDER)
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
	EACH(ZERO_P)
	EACH(ZERO_Q)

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

#define UPDATE(offset, p, q, r) \
	VMOVUPD      offset(SI), r;   \
	VMOVUPD      offset(DI), V13; \
	VMOVUPD      offset(BX), V14; \
	VFNMADD231PD r, p, V13;       \
	VFNMADD231PD r, q, V14;       \
	VMOVUPD      V13, offset(DI); \
	VMOVUPD      V14, offset(BX)

	MOVQ R8, SI
	MOVQ R13, DI
	MOVQ R9, BX

updates:
	EACH(UPDATE)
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
