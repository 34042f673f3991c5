// What pack_amd64.h needs for float32, where a pack holds twice as many pairs.

#define SIZE 4
#define LOG_WIDTH 5
#define LIMIT(name, to) VBROADCASTSS ·singleLimits+(name/2)(SB), to

#define OFFSET(offset, p, q, r) \
	VMOVUPD (2*offset)(SI), V12;        \
	VMOVUPD (2*offset+VECTOR)(SI), V13; \
	VSUBPD  V14, V12, V12;              \
	VSUBPD  V14, V13, V13;              \
	NARROW  V12, H12;                   \
	NARROW  V13, H13;                   \
	JOIN_HALVES(H13, V12, p)

#define WIDEN_V0(to) \
	UPPER_HALF(V0, H1); \
	VCVTPS2PD H0, V0;   \
	VCVTPS2PD H1, V1;   \
	VMOVUPD   V0, (to); \
	VMOVUPD   V1, VECTOR(to)

#define VADD VADDPS
#define VSUB VSUBPS
#define VMUL VMULPS
#define VDIV VDIVPS
#define VSQRT VSQRTPS
#define VMIN VMINPS
#define VMAX VMAXPS
#define VCMP VCMPPS
#define VBLENDV VBLENDVPS
#define VBLENDM VBLENDMPS
#define VFMADD231 VFMADD231PS
#define VFNMADD231 VFNMADD231PS
#define VBROADCAST VBROADCASTSS
