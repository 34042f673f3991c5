// The kernels on packs are written once, for registers V0 to V15 of VECTOR bytes. The file that includes them defines
// those, and the macros that depend on how many registers a pack takes:
//
//	EACH(do)           do(offset, p, q, r) for each register of the packs P, Q and R, which are V0, V4 and V8 onwards
//	EACH_P(do, at)     do(part, p) for each part of the pack that the register at points to; EACH_Q and EACH_R likewise
//	P_BY_R(fuse, at)   P += R times a pack if fuse is VFMADD231, and -= if it is VFNMADD231; Q_BY_R likewise
//	WHERE(test, b, a)  selects the lanes that pass, and may change V12; AND_WHERE narrows that, and may change V6
//	CHOOSE(a, b, to)   takes a in the selected lanes, and b in the others
//	H0, H1, H12, H13   the lower halves of registers, for NARROW, UPPER_HALF and JOIN_HALVES
//
// It also defines the precision: the instructions that lack their PD or PS, the SIZE of a value, the LOG_WIDTH of a pack,
// and
//
//	LIMIT(name, to)          fills a register with a field of the limits
//	OFFSET(offset, p, q, r)  for EACH: P = the float64 values at SI, less the one in V14
//	WIDEN_V0(to)             stores V0 as float64, and may change V0 and V1

#define PACK 128

#define NOT_EQUAL $0x04
#define LESS $0x11

#define LOAD(from, to) VMOVUPD from, to
#define STORE(to, from) VMOVUPD from, to
#define MINUS(what, to) VSUB what, to, to
#define TIMES(by, to) VMUL by, to, to

#define ZERO_P(offset, p, q, r) VXORPD p, p, p
#define ZERO_Q(offset, p, q, r) VXORPD q, q, q
