//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "pack_amd64.h"

// The vector form of bracket.measurePortable. It factorises C as L·D·Lᵀ with a unit L, which takes no roots. The work
// holds 1/D, x and p, each of d+1 packs, and then L. Rows go two at a time, so the last may be one too many.

#define LESS $0x11
#define LIMIT(name) ·limits+name(SB)
#define ONE LIMIT(bracketConstants_one)

// Throughout, R15 is the bracket, R14 is the size of d packs, and R13 is the work.
#define X_TO(to) LEAQ PACK(R13)(R14*1), to
#define P_TO(to) LEAQ (2*PACK)(R13)(R14*2), to
#define L_TO(to) P_TO(to); LEAQ PACK(to)(R14*1), to

// ENTRY_P and ENTRY_Q load an entry of A + t·B. R must be t.
#define ENTRY_P(a, b) \
	VBROADCASTSD a, Y0; VMOVUPD Y0, Y1; VMOVUPD Y0, Y2; VMOVUPD Y0, Y3; P_BY_R(VFMADD231PD, b)
#define ENTRY_Q(a, b) \
	VBROADCASTSD a, Y4; VMOVUPD Y4, Y5; VMOVUPD Y4, Y6; VMOVUPD Y4, Y7; Q_BY_R(VFMADD231PD, b)

// SUBSTITUTE replaces the vector y at R8 by L⁻¹y, and leaves the sum of its squares over D in Q.
#define SUBSTITUTE(row, products, summed) \
	ZERO_Q;                       \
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
	P_BY_R(VFNMADD231PD, BX);     \
	ADDQ $PACK, SI;               \
	ADDQ $PACK, BX;               \
	CMPQ SI, DI;                  \
	JLT  products;                \
summed:                           \
	EACH_P(STORE, DI);            \
	VMULPD Y0, Y0, Y8;            \
	VMULPD Y1, Y1, Y9;            \
	VMULPD Y2, Y2, Y10;           \
	VMULPD Y3, Y3, Y11;           \
	Q_BY_R(VFMADD231PD, DX);      \
	ADDQ $PACK, BX;               \
	ADDQ $PACK, DI;               \
	ADDQ $PACK, DX;               \
	CMPQ DI, R9;                  \
	JLT  row

// func bracketAVX2(b *bracket)
TEXT ·bracketAVX2(SB), NOSPLIT, $128-8
	MOVQ b+0(FP), R15
	MOVQ bracket_d(R15), R14
	SHLQ $7, R14
	MOVQ bracket_work(R15), R13

	// Column j: R8 is row j of L, R9 is the size of j packs, R10 leads from L to B, and R11 is row j of A.
	L_TO(R8)
	XORL R9, R9
	MOVQ bracket_others(R15), R10
	ADDQ R14, R10
	SUBQ R8, R10
	MOVQ bracket_d(R15), AX
	MOVQ bracket_own(R15), R11
	LEAQ 8(R11)(AX*8), R11

#define SCALE(offset, sum) \
	VMOVUPD      offset(SI), Y8;     \
	VMULPD       offset(DX), Y8, Y9; \
	VFNMADD231PD Y8, Y9, sum;        \
	VMOVUPD      Y9, offset(SI)

column:
	MOVQ bracket_t(R15), AX
	EACH_R(LOAD, AX)
	LEAQ (R8)(R9*1), R12  // the diagonal entry
	LEAQ (R12)(R10*1), BX
	MOVQ R9, AX
	SHRQ $4, AX
	ENTRY_P((R11)(AX*1), BX)
	MOVQ R8, SI
	MOVQ R13, DX
	CMPQ SI, R12
	JEQ  pivot

scales: // row j, which holds L·D, becomes L
	SCALE(0, Y0)
	SCALE(32, Y1)
	SCALE(64, Y2)
	SCALE(96, Y3)
	ADDQ $PACK, SI
	ADDQ $PACK, DX
	CMPQ SI, R12
	JLT  scales

pivot:
	VMOVUPD ONE, Y15
	VDIVPD  Y0, Y15, Y0
	VDIVPD  Y1, Y15, Y1
	VDIVPD  Y2, Y15, Y2
	VDIVPD  Y3, Y15, Y3
	EACH_P(STORE, DX)

	// Rows i and i+1: CX is the size of i packs, and DI and BX go along them.
	LEAQ PACK(R9), CX
	LEAQ PACK(R12), DI
	CMPQ CX, R14
	JGE  factorised

rows:
	MOVQ bracket_t(R15), AX
	EACH_R(LOAD, AX)
	LEAQ PACK(DI)(CX*1), BX
	MOVQ CX, AX
	SHRQ $4, AX
	LEAQ (R9)(R10*1), DX
	LEAQ (DI)(DX*1), SI
	ENTRY_P((R11)(AX*1), SI)
	ADDQ BX, DX
	ENTRY_Q(8(R11)(AX*1), DX)
	MOVQ R8, SI
	CMPQ SI, R12
	JEQ  eliminated

eliminate:
	EACH_R(LOAD, SI)
	P_BY_R(VFNMADD231PD, DI)
	Q_BY_R(VFNMADD231PD, BX)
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
	MOVQ bracket_d(R15), AX
	LEAQ (R11)(AX*8), R11
	JMP  column

factorised: // x = v
	X_TO(R8)
	MOVQ R8, DI
	MOVQ bracket_others(R15), SI
	MOVQ bracket_own(R15), R11
	LEAQ (R8)(R14*1), R9

offsets:
	VBROADCASTSD (R11), Y15
	EACH_P(LOAD, SI)
	VSUBPD       Y15, Y0, Y0
	VSUBPD       Y15, Y1, Y1
	VSUBPD       Y15, Y2, Y2
	VSUBPD       Y15, Y3, Y3
	EACH_P(STORE, DI)
	ADDQ         $8, R11
	ADDQ         $PACK, SI
	ADDQ         $PACK, DI
	CMPQ         DI, R9
	JLT          offsets

	SUBSTITUTE(firstRow, firstProducts, firstSummed)
	EACH_Q(STORE, R15) // h waits in low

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
	P_BY_R(VFNMADD231PD, BX)
	ADDQ $PACK, SI
	CMPQ SI, R9
	JLT  backProducts

backSummed:
	EACH_P(STORE, DI)
	SUBQ CX, R12
	SUBQ $PACK, CX
	JGT  back

	// p = A·x, two rows at a time. R11 is at the rounding, just before A.
	P_TO(DI)
	LEAQ 8(R11), BX
	MOVQ bracket_d(R15), DX
	MOVQ DX, CX

twoRows:
	ZERO_P
	ZERO_Q
	MOVQ R8, SI

#define BOTH(offset, p, q) VMOVUPD offset(SI), Y8; VFMADD231PD Y8, Y14, p; VFMADD231PD Y8, Y15, q

shapeProducts:
	VBROADCASTSD (BX), Y14
	VBROADCASTSD (BX)(DX*8), Y15
	BOTH(0, Y0, Y4)
	BOTH(32, Y1, Y5)
	BOTH(64, Y2, Y6)
	BOTH(96, Y3, Y7)
	ADDQ         $8, BX
	ADDQ         $PACK, SI
	CMPQ         SI, R9
	JLT          shapeProducts
	EACH_P(STORE, DI)
	ADDQ         $PACK, DI
	EACH_Q(STORE, DI)
	ADDQ         $PACK, DI
	LEAQ         (BX)(DX*8), BX
	SUBQ         $2, CX
	JGT          twoRows

	MOVQ R8, SI
	P_TO(R8)
	MOVQ R8, BX
	ZERO_P

moment:
	EACH_R(LOAD, SI)
	P_BY_R(VFMADD231PD, BX)
	ADDQ $PACK, SI
	ADDQ $PACK, BX
	CMPQ SI, R9
	JLT  moment
	LEAQ bracket_high(R15), AX
	EACH_P(STORE, AX) // x·p waits in high

	SUBSTITUTE(secondRow, secondProducts, secondSummed)
	LEAQ second-128(SP), SI
	EACH_Q(STORE, SI)

	// The rest is radau, four lanes at a time. BX has come to the end of L, and so leads to the others' roundings.
	ADDQ         R10, BX
	MOVQ         bracket_t(R15), DI
	VBROADCASTSD (R11), Y14
	VMOVUPD      ONE, Y15
	XORL         AX, AX

radau:
	VMOVUPD      bracket_low(R15)(AX*1), Y0
	VDIVPD       Y0, Y15, Y1
	VSQRTPD      Y0, Y0                          // rootH
	VMULPD       (SI)(AX*1), Y1, Y2              // second
	VMULPD       bracket_high(R15)(AX*1), Y1, Y1 // first
	VDIVPD       (DI)(AX*1), Y15, Y13            // 1/t
	VSUBPD       Y1, Y15, Y3                     // m
	VSUBPD       Y2, Y1, Y4                      // spread
	VFNMADD231PD Y1, Y1, Y2                      // variance
	VMULPD       Y13, Y3, Y5
	VSQRTPD      Y5, Y5                          // rootM
	VSQRTPD      Y1, Y6                          // rootFirst

	VSUBPD       Y2, Y3, Y7
	VMULPD       Y0, Y7, Y8
	VFNMADD231PD Y13, Y2, Y7
	VMULPD       Y4, Y7, Y7
	VSQRTPD      Y7, Y7
	VFMADD231PD  Y3, Y5, Y7
	VDIVPD       Y7, Y8, Y7                      // one
	VSUBPD       Y2, Y1, Y8
	VFMSUB231PD  Y13, Y8, Y2
	VMULPD       Y0, Y8, Y8
	VMULPD       Y4, Y2, Y2
	VSQRTPD      Y2, Y2
	VFMADD231PD  Y1, Y6, Y2
	VDIVPD       Y2, Y8, Y8                      // other

	VDIVPD    Y5, Y6, Y5                         // next
	VMOVUPD   LIMIT(bracketConstants_leastGuess), Y0
	VCMPPD    LESS, Y5, Y0, Y0
	VCMPPD    LESS, LIMIT(bracketConstants_widestGuess), Y5, Y1
	VANDPD    Y1, Y0, Y0
	VBLENDVPD Y0, Y5, Y15, Y5
	VMOVUPD   Y5, (DI)(AX*1)

	VADDPD       (BX)(AX*1), Y14, Y0
	VDIVPD       Y4, Y0, Y0
	VXORPD       Y1, Y1, Y1
	VCMPPD       LESS, Y0, Y1, Y1
	VADDPD       LIMIT(bracketConstants_leastMargin), Y0, Y0 // margin
	VCMPPD       LESS, LIMIT(bracketConstants_widestMargin), Y0, Y2
	VANDPD       Y2, Y1, Y1
	VMOVUPD      LIMIT(bracketConstants_infinity), Y3
	VADDPD       Y7, Y8, Y2
	VCMPPD       LESS, Y3, Y2, Y2
	VANDPD       Y2, Y1, Y1                      // the bounds hold
	VMINPD       Y7, Y8, Y4
	VMAXPD       Y7, Y8, Y5
	VFNMADD231PD Y4, Y0, Y4
	VFMADD231PD  Y5, Y0, Y5
	VANDPD       Y1, Y4, Y4
	VBLENDVPD    Y1, Y5, Y3, Y5
	VMOVUPD      Y4, bracket_low(R15)(AX*1)
	VMOVUPD      Y5, bracket_high(R15)(AX*1)
	ADDL         $32, AX
	CMPL         AX, $PACK
	JLT          radau
	VZEROUPPER
	RET
