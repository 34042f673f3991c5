//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define BRACKET ·bracketSingleAVX512
#define RADAU ·radauSingleAVX512

#include "pack_avx512_amd64.h"
#include "pack_single_amd64.h"
#include "pack_amd64.h"
#include "bracket_amd64.h"
#include "radau_amd64.h"
