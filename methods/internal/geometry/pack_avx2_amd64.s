//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define BRACKET ·bracketAVX2
#define RADAU ·radauAVX2
#define WHITEN ·whitenAVX2
#define REFLECT ·reflectAVX2

#include "pack_avx2_amd64.h"
#include "pack_double_amd64.h"
#include "pack_amd64.h"
#include "bracket_amd64.h"
#include "radau_amd64.h"
#include "bidiagonal_amd64.h"
