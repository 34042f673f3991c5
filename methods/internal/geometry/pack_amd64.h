// A pack is four registers: P is Y0 to Y3, Q is Y4 to Y7, and R is Y8 to Y11. An operand in memory is a register that
// points to a pack.

#define PACK 128

#define EACH_P(do, at) do(0(at), Y0); do(32(at), Y1); do(64(at), Y2); do(96(at), Y3)
#define EACH_Q(do, at) do(0(at), Y4); do(32(at), Y5); do(64(at), Y6); do(96(at), Y7)
#define EACH_R(do, at) do(0(at), Y8); do(32(at), Y9); do(64(at), Y10); do(96(at), Y11)

#define LOAD(from, to) VMOVUPD from, to
#define STORE(to, from) VMOVUPD from, to
#define MINUS(what, to) VSUBPD what, to, to
#define TIMES(by, to) VMULPD by, to, to

#define ZERO_P VXORPD Y0, Y0, Y0; VXORPD Y1, Y1, Y1; VXORPD Y2, Y2, Y2; VXORPD Y3, Y3, Y3
#define ZERO_Q VXORPD Y4, Y4, Y4; VXORPD Y5, Y5, Y5; VXORPD Y6, Y6, Y6; VXORPD Y7, Y7, Y7

// The instruction fuse is VFMADD231PD to add a product, or VFNMADD231PD to subtract one.

// P_BY_R adds R times a pack to P, and Q_BY_R to Q.
#define P_BY_R(fuse, at) fuse 0(at), Y8, Y0; fuse 32(at), Y9, Y1; fuse 64(at), Y10, Y2; fuse 96(at), Y11, Y3
#define Q_BY_R(fuse, at) fuse 0(at), Y8, Y4; fuse 32(at), Y9, Y5; fuse 64(at), Y10, Y6; fuse 96(at), Y11, Y7

// R_BY_P adds P times a pack to R.
#define R_BY_P(fuse, at) fuse 0(at), Y0, Y8; fuse 32(at), Y1, Y9; fuse 64(at), Y2, Y10; fuse 96(at), Y3, Y11
