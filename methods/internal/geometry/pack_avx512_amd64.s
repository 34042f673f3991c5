//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define BRACKET ·bracketAVX512
#define RADAU ·radauAVX512
#define WHITEN ·whitenAVX512
#define REFLECT ·reflectAVX512

#include "pack_avx512_amd64.h"
#include "pack_double_amd64.h"
#include "pack_amd64.h"
#include "bracket_amd64.h"
#include "radau_amd64.h"
#include "bidiagonal_amd64.h"
