// What pack_amd64.h needs for registers of 32 bytes.

#define VECTOR 32
#define V0 Y0
#define V1 Y1
#define V2 Y2
#define V3 Y3
#define V4 Y4
#define V5 Y5
#define V6 Y6
#define V7 Y7
#define V8 Y8
#define V9 Y9
#define V10 Y10
#define V11 Y11
#define V12 Y12
#define V13 Y13
#define V14 Y14
#define V15 Y15

#define EACH(do) do(0, V0, V4, V8); do(32, V1, V5, V9); do(64, V2, V6, V10); do(96, V3, V7, V11)
#define EACH_P(do, at) do(0(at), V0); do(32(at), V1); do(64(at), V2); do(96(at), V3)
#define EACH_Q(do, at) do(0(at), V4); do(32(at), V5); do(64(at), V6); do(96(at), V7)
#define EACH_R(do, at) do(0(at), V8); do(32(at), V9); do(64(at), V10); do(96(at), V11)
#define P_BY_R(fuse, at) fuse 0(at), V8, V0; fuse 32(at), V9, V1; fuse 64(at), V10, V2; fuse 96(at), V11, V3
#define Q_BY_R(fuse, at) fuse 0(at), V8, V4; fuse 32(at), V9, V5; fuse 64(at), V10, V6; fuse 96(at), V11, V7

#define WHERE(test, b, a) VCMP test, b, a, V12
#define AND_WHERE(test, b, a) VCMP test, b, a, V6; VANDPD V6, V12, V12
#define CHOOSE(a, b, to) VBLENDV V12, a, b, to

#define H0 X0
#define H1 X1
#define H12 X12
#define H13 X13
#define NARROW VCVTPD2PSY
#define UPPER_HALF(of, to) VEXTRACTF128 $1, of, to
#define JOIN_HALVES(upper, lower, to) VINSERTF128 $1, upper, lower, to
