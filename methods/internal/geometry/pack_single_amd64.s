//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The kernels of a bracket in float32, where a pack holds twice as many pairs.

#define SIZE 4
#define LOG_WIDTH 5
#define LIMIT(name, to) VBROADCASTSS ·singleLimits+(name/2)(SB), to

#define OFFSET(offset, p, q, r) \
	VMOVUPD     (2*offset)(SI), Y12;    \
	VMOVUPD     (2*offset+32)(SI), Y13; \
	VSUBPD      Y14, Y12, Y12;          \
	VSUBPD      Y14, Y13, Y13;          \
	VCVTPD2PSY  Y12, X12;               \
	VCVTPD2PSY  Y13, X13;               \
	VINSERTF128 $1, X13, Y12, p

#define WIDEN(y, x, to) \
	VCVTPS2PD    x, Y0;    \
	VEXTRACTF128 $1, y, x; \
	VCVTPS2PD    x, y;     \
	VMOVUPD      Y0, (to); \
	VMOVUPD      y, 32(to)

#define VADD VADDPS
#define VSUB VSUBPS
#define VMUL VMULPS
#define VDIV VDIVPS
#define VSQRT VSQRTPS
#define VMIN VMINPS
#define VMAX VMAXPS
#define VCMP VCMPPS
#define VBLENDV VBLENDVPS
#define VFMADD231 VFMADD231PS
#define VFNMADD231 VFNMADD231PS
#define VBROADCAST VBROADCASTSS

#define BRACKET ·bracketSingleAVX2
#define RADAU ·radauSingleAVX2

#include "pack_avx2_amd64.h"
#include "pack_amd64.h"
#include "bracket_amd64.h"
#include "radau_amd64.h"
