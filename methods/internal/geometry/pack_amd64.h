// The kernels on packs are written once, for registers V0 to V15 of VECTOR bytes. The file that includes them defines
// those, and the macros that depend on how many registers a pack takes:
//
//	EACH(do)           do(offset, p, q, r) for each register of the packs P, Q and R, which are V0, V4 and V8 onwards
//	EACH_P(do, at)     do(part, p) for each part of the pack that the register at points to; EACH_Q and EACH_R likewise
//	P_BY_R(fuse, at)   P += R times a pack if fuse is VFMADD231PD, and -= if it is VFNMADD231PD; Q_BY_R likewise
//	WHERE(test, b, a)  selects the lanes that pass, and may change V12
//	CHOOSE(a, b, to)   takes a in the selected lanes, and b in the others

#define PACK 128

#define NOT_EQUAL $0x04
#define LESS $0x11

#define LIMIT(name, to) VBROADCASTSD ·limits+name(SB), to

#define LOAD(from, to) VMOVUPD from, to
#define STORE(to, from) VMOVUPD from, to
#define MINUS(what, to) VSUBPD what, to, to
#define TIMES(by, to) VMULPD by, to, to

#define ZERO_P(offset, p, q, r) VXORPD p, p, p
#define ZERO_Q(offset, p, q, r) VXORPD q, q, q
