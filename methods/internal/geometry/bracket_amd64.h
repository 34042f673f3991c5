// The vector form of bracket.measurePortable. It factorises C as L·D·Lᵀ with a unit L, which takes no roots. The work
// holds 1/D, x and p, each of d+1 packs, and then L. Rows go two at a time, so the last may be one too many.

// Throughout, R15 is the guesses at t, R14 is the size of d packs, R13 is the work, and V15 is 1.
#define X_TO(to) LEAQ PACK(R13)(R14*1), to
#define P_TO(to) LEAQ (2*PACK)(R13)(R14*2), to
#define L_TO(to) P_TO(to); LEAQ PACK(to)(R14*1), to

// These steps are for EACH.
#define OF_A_TO_P(offset, p, q, r) VMOVUPD V14, p
#define OF_A_TO_Q(offset, p, q, r) VMOVUPD V14, q
#define SQUARE(offset, p, q, r) VMUL p, p, r
#define INVERT(offset, p, q, r) VDIV p, V15, p

// ENTRY_P and ENTRY_Q load an entry of A + t·B. R must be t.
#define ENTRY_P(a, b) VBROADCAST a, V14; EACH(OF_A_TO_P); P_BY_R(VFMADD231, b)
#define ENTRY_Q(a, b) VBROADCAST a, V14; EACH(OF_A_TO_Q); Q_BY_R(VFMADD231, b)

// SUBSTITUTE replaces the vector y at R8 by L⁻¹y, and leaves the sum of its squares over D in Q.
#define SUBSTITUTE(row, products, summed) \
	EACH(ZERO_Q);                       \
	L_TO(BX);                     \
	MOVQ R8, DI;                  \
	MOVQ R13, DX;                 \
	LEAQ (R8)(R14*1), R9;         \
row:                              \
	EACH_P(LOAD, DI);             \
	MOVQ R8, SI;                  \
	CMPQ SI, DI;                  \
	JEQ  summed;                  \
products:                         \
	EACH_R(LOAD, SI);             \
	P_BY_R(VFNMADD231, BX);     \
	ADDQ $PACK, SI;               \
	ADDQ $PACK, BX;               \
	CMPQ SI, DI;                  \
	JLT  products;                \
summed:                           \
	EACH_P(STORE, DI);            \
	EACH(SQUARE);                 \
	Q_BY_R(VFMADD231, DX);      \
	ADDQ $PACK, BX;               \
	ADDQ $PACK, DI;               \
	ADDQ $PACK, DX;               \
	CMPQ DI, R9;                  \
	JLT  row

// The measure of bracketKernels.
TEXT BRACKET(SB), NOSPLIT, $0-64

// KEEP points AX to one of the moments.
#define KEEP(which) MOVQ moments+0(FP), AX; ADDQ $(which*const_pairsAtOnce*SIZE), AX

	MOVQ t+32(FP), R15
	MOVQ d+56(FP), R14
	SHLQ $7, R14
	MOVQ work+8(FP), R13
	LIMIT(packLimits_one, V15)

	// x = v
	X_TO(DI)
	LEAQ (DI)(R14*1), R9
	MOVQ centre+40(FP), R11
	MOVQ centres+48(FP), SI

offsets:
	VBROADCASTSD (R11), V14
	EACH(OFFSET)
	EACH_P(STORE, DI)
	ADDQ         $8, R11
	ADDQ         $(PACK*8/SIZE), SI
	ADDQ         $PACK, DI
	CMPQ         DI, R9
	JLT          offsets

	// Column j: R8 is row j of L, R9 is the size of j packs, R10 leads from L to B, and R11 is row j of A.
	L_TO(R8)
	XORL R9, R9
	MOVQ others+24(FP), R10
	SUBQ R8, R10
	MOVQ own+16(FP), R11

#define SCALE(offset, p, q, r) \
	VMOVUPD    offset(SI), r;    \
	VMUL       offset(DX), r, q; \
	VFNMADD231 r, q, p;          \
	VMOVUPD    q, offset(SI)

column:
	EACH_R(LOAD, R15)
	LEAQ (R8)(R9*1), R12  // the diagonal entry
	LEAQ (R12)(R10*1), BX
	MOVQ R9, AX
	SHRQ $LOG_WIDTH, AX
	ENTRY_P((R11)(AX*1), BX)
	MOVQ R8, SI
	MOVQ R13, DX
	CMPQ SI, R12
	JEQ  pivot

scales: // row j, which holds L·D, becomes L
	EACH(SCALE)
	ADDQ $PACK, SI
	ADDQ $PACK, DX
	CMPQ SI, R12
	JLT  scales

pivot:
	EACH(INVERT)
	EACH_P(STORE, DX)

	// Rows i and i+1: CX is the size of i packs, and DI and BX go along them.
	LEAQ PACK(R9), CX
	LEAQ PACK(R12), DI
	CMPQ CX, R14
	JGE  factorised

rows:
	EACH_R(LOAD, R15)
	LEAQ PACK(DI)(CX*1), BX
	MOVQ CX, AX
	SHRQ $LOG_WIDTH, AX
	LEAQ (R9)(R10*1), DX
	LEAQ (DI)(DX*1), SI
	ENTRY_P((R11)(AX*1), SI)
	ADDQ BX, DX
	ENTRY_Q(SIZE(R11)(AX*1), DX)
	MOVQ R8, SI
	CMPQ SI, R12
	JEQ  eliminated

eliminate:
	EACH_R(LOAD, SI)
	P_BY_R(VFNMADD231, DI)
	Q_BY_R(VFNMADD231, BX)
	ADDQ $PACK, SI
	ADDQ $PACK, DI
	ADDQ $PACK, BX
	CMPQ SI, R12
	JLT  eliminate

eliminated:
	EACH_P(STORE, DI)
	EACH_Q(STORE, BX)
	ADDQ $(2*PACK), CX
	LEAQ (BX)(CX*1), DI
	SUBQ R9, DI
	CMPQ CX, R14
	JLT  rows

	LEAQ PACK(R12), R8
	ADDQ $PACK, R9
	MOVQ d+56(FP), AX
	LEAQ (R11)(AX*SIZE), R11
	JMP  column

factorised:
	X_TO(R8)
	SUBSTITUTE(firstRow, firstProducts, firstSummed)
	KEEP(0)
	EACH_Q(STORE, AX)

	// Back substitution, from the last entry of x: R12 is the diagonal entry of L, and CX the size of its row.
	LEAQ -PACK(BX), R12
	MOVQ R14, CX

back:
	SUBQ $PACK, DI
	SUBQ $PACK, DX
	EACH_P(LOAD, DI)
	EACH_P(TIMES, DX)
	LEAQ PACK(DI), SI
	MOVQ R12, BX
	MOVQ CX, AX
	CMPQ SI, R9
	JEQ  backSummed

backProducts:
	ADDQ AX, BX
	ADDQ $PACK, AX
	EACH_R(LOAD, SI)
	P_BY_R(VFNMADD231, BX)
	ADDQ $PACK, SI
	CMPQ SI, R9
	JLT  backProducts

backSummed:
	EACH_P(STORE, DI)
	SUBQ CX, R12
	SUBQ $PACK, CX
	JGT  back

	// p = A·x, two rows at a time.
	P_TO(DI)
	MOVQ own+16(FP), BX
	MOVQ d+56(FP), DX
	MOVQ DX, CX

twoRows:
	EACH(ZERO_P)
	EACH(ZERO_Q)
	MOVQ R8, SI

#define BOTH(offset, p, q, r) VMOVUPD offset(SI), r; VFMADD231 r, V13, p; VFMADD231 r, V14, q

shapeProducts:
	VBROADCAST   (BX), V13
	VBROADCAST   (BX)(DX*SIZE), V14
	EACH(BOTH)
	ADDQ         $SIZE, BX
	ADDQ         $PACK, SI
	CMPQ         SI, R9
	JLT          shapeProducts
	EACH_P(STORE, DI)
	ADDQ         $PACK, DI
	EACH_Q(STORE, DI)
	ADDQ         $PACK, DI
	LEAQ         (BX)(DX*SIZE), BX
	SUBQ         $2, CX
	JGT          twoRows

	MOVQ R8, SI
	P_TO(R8)
	MOVQ R8, BX
	EACH(ZERO_P)

moment:
	EACH_R(LOAD, SI)
	P_BY_R(VFMADD231, BX)
	ADDQ $PACK, SI
	ADDQ $PACK, BX
	CMPQ SI, R9
	JLT  moment
	KEEP(1)
	EACH_P(STORE, AX)

	SUBSTITUTE(secondRow, secondProducts, secondSummed)
	KEEP(2)
	EACH_Q(STORE, AX)
	VZEROUPPER
	RET
