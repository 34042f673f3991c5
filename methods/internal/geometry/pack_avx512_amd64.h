// What pack_amd64.h needs for registers of 64 bytes.

#define VECTOR 64
#define V0 Z0
#define V1 Z1
#define V2 Z2
#define V3 Z3
#define V4 Z4
#define V5 Z5
#define V6 Z6
#define V7 Z7
#define V8 Z8
#define V9 Z9
#define V10 Z10
#define V11 Z11
#define V12 Z12
#define V13 Z13
#define V14 Z14
#define V15 Z15

#define EACH(do) do(0, V0, V4, V8); do(64, V1, V5, V9)
#define EACH_P(do, at) do(0(at), V0); do(64(at), V1)
#define EACH_Q(do, at) do(0(at), V4); do(64(at), V5)
#define EACH_R(do, at) do(0(at), V8); do(64(at), V9)
#define P_BY_R(fuse, at) fuse 0(at), V8, V0; fuse 64(at), V9, V1
#define Q_BY_R(fuse, at) fuse 0(at), V8, V4; fuse 64(at), V9, V5

#define WHERE(test, b, a) VCMP test, b, a, K1
#define AND_WHERE(test, b, a) VCMP test, b, a, K1, K1
#define CHOOSE(a, b, to) VBLENDM a, b, K1, to

#define H0 Y0
#define H1 Y1
#define H12 Y12
#define H13 Y13
#define NARROW VCVTPD2PS
#define UPPER_HALF(of, to) VEXTRACTF32X8 $1, of, to
#define JOIN_HALVES(upper, lower, to) VINSERTF32X8 $1, upper, lower, to
