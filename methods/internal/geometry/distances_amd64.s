//go:build !purego

#include "textflag.h"

// func scaledRootsAVX2(row, squares []float64, factor float64)
TEXT ·scaledRootsAVX2(SB), NOSPLIT, $0-56
	MOVQ         row_base+0(FP), DI
	MOVQ         row_len+8(FP), CX
	MOVQ         squares_base+24(FP), SI
	VBROADCASTSD factor+48(FP), Y0
	XORL         AX, AX

four:
	VSQRTPD (SI)(AX*8), Y1
	VMULPD  Y0, Y1, Y1
	VMOVUPD Y1, (DI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     four
	VZEROUPPER
	RET
