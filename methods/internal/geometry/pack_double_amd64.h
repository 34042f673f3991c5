// What pack_amd64.h needs for float64.

#define SIZE 8
#define LOG_WIDTH 4
#define LIMIT(name, to) VBROADCASTSD ·doubleLimits+name(SB), to
#define OFFSET(offset, p, q, r) VMOVUPD offset(SI), p; VSUBPD V14, p, p
#define WIDEN_V0(to) VMOVUPD V0, (to)

#define VADD VADDPD
#define VSUB VSUBPD
#define VMUL VMULPD
#define VDIV VDIVPD
#define VSQRT VSQRTPD
#define VMIN VMINPD
#define VMAX VMAXPD
#define VCMP VCMPPD
#define VBLENDV VBLENDVPD
#define VBLENDM VBLENDMPD
#define VFMADD231 VFMADD231PD
#define VFNMADD231 VFNMADD231PD
#define VBROADCAST VBROADCASTSD
