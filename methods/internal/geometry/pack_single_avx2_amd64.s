//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define BRACKET ·bracketSingleAVX2
#define RADAU ·radauSingleAVX2

#include "pack_avx2_amd64.h"
#include "pack_single_amd64.h"
#include "pack_amd64.h"
#include "bracket_amd64.h"
#include "radau_amd64.h"
