//go:build !purego

#include "textflag.h"

// ADD_SQUARES adds the squared differences of four samples from Y4 to sum. It does not fuse the product, so that
// the result is the portable one to the last bit.
#define ADD_SQUARES(offset, sum) \
	VSUBPD offset(SI), Y4, Y5; \
	VMULPD Y5, Y5, Y5;         \
	VADDPD Y5, sum, sum

// TILE stores at DI, and leaves in Y0 to Y3, the squares from the point at R8, of R9 channels, to the tile at SI, which
// it moves past.
#define TILE(channel) \
	VXORPD       Y0, Y0, Y0;     \
	VXORPD       Y1, Y1, Y1;     \
	VXORPD       Y2, Y2, Y2;     \
	VXORPD       Y3, Y3, Y3;     \
	XORL         AX, AX;         \
channel:                         \
	VBROADCASTSD (R8)(AX*8), Y4; \
	ADD_SQUARES(0, Y0);          \
	ADD_SQUARES(32, Y1);         \
	ADD_SQUARES(64, Y2);         \
	ADD_SQUARES(96, Y3);         \
	ADDQ         $128, SI;       \
	INCQ         AX;             \
	CMPQ         AX, R9;         \
	JLT          channel;        \
	VMOVUPD      Y0, (DI);       \
	VMOVUPD      Y1, 32(DI);     \
	VMOVUPD      Y2, 64(DI);     \
	VMOVUPD      Y3, 96(DI)

// func squaredDistancesAVX2(squares, point, tiles []float64)
TEXT ·squaredDistancesAVX2(SB), NOSPLIT, $0-72
	MOVQ squares_base+0(FP), DI
	MOVQ squares_len+8(FP), CX
	MOVQ point_base+24(FP), R8
	MOVQ point_len+32(FP), R9
	MOVQ tiles_base+48(FP), SI

tile:
	TILE(channel)
	ADDQ $128, DI
	SUBQ $16, CX
	JGT  tile
	VZEROUPPER
	RET

#define ROOTS(offset, squares) VSQRTPD squares, squares; VMULPD Y6, squares, squares; VMOVUPD squares, offset(DI)

// func distancesAVX2(row, point, tiles []float64, factor float64)
TEXT ·distancesAVX2(SB), NOSPLIT, $0-80
	MOVQ         row_base+0(FP), DI
	MOVQ         row_len+8(FP), CX
	MOVQ         point_base+24(FP), R8
	MOVQ         point_len+32(FP), R9
	MOVQ         tiles_base+48(FP), SI
	VBROADCASTSD factor+72(FP), Y6

tile:
	TILE(channel)
	ROOTS(0, Y0)
	ROOTS(32, Y1)
	ROOTS(64, Y2)
	ROOTS(96, Y3)
	ADDQ $128, DI
	SUBQ $16, CX
	JGT  tile
	VZEROUPPER
	RET

// MARK shifts into DX whether four squares are at most Y6.
#define MARK(squares) VCMPPD $0x12, Y6, squares, squares; VMOVMSKPD squares, AX; SHLL $4, DX; ORL AX, DX

// func markWithinAVX2(squares *[TileWidth]float64, point []float64, tile *float64, limit float64) (marks uint)
TEXT ·markWithinAVX2(SB), NOSPLIT, $0-56
	MOVQ         squares+0(FP), DI
	MOVQ         point_base+8(FP), R8
	MOVQ         point_len+16(FP), R9
	MOVQ         tile+32(FP), SI
	VBROADCASTSD limit+40(FP), Y6
	XORL         DX, DX
	TILE(channel)
	MARK(Y3)
	MARK(Y2)
	MARK(Y1)
	MARK(Y0)
	MOVQ         DX, marks+48(FP)
	VZEROUPPER
	RET
