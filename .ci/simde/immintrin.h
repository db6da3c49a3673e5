/* Stands in for the compiler's header, so that the AVX-512 kernel runs on any CPU. */
#pragma once
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

#define _mm_popcnt_u32 __builtin_popcount
#define __mmask16 simde__mmask16

/* What some releases of SIMDe lack, back to 0.7.2, which is that of Ubuntu 24.04. */
#ifndef _mm512_ternarylogic_epi32
static inline __m512i _mm512_ternarylogic_epi32(__m512i a, __m512i b, __m512i c, int table) {
    __m512i ones = _mm512_set1_epi32(-1), result = _mm512_setzero_si512();
    for (int row = 0; row < 8; row++) {
        if (!(table >> row & 1)) continue;
        __m512i x = row & 4 ? a : _mm512_xor_si512(a, ones);
        __m512i y = row & 2 ? b : _mm512_xor_si512(b, ones);
        __m512i z = row & 1 ? c : _mm512_xor_si512(c, ones);
        result = _mm512_or_si512(result, _mm512_and_si512(x, _mm512_and_si512(y, z)));
    }
    return result;
}
#endif

#ifndef _mm512_mask_ternarylogic_epi32
static inline __m512i _mm512_mask_ternarylogic_epi32(
    __m512i a, __mmask16 mask, __m512i b, __m512i c, int table) {
    return _mm512_mask_mov_epi32(a, mask, _mm512_ternarylogic_epi32(a, b, c, table));
}
#endif

#ifndef _mm512_mask_compress_epi32
static inline __m512i _mm512_mask_compress_epi32(__m512i rest, __mmask16 mask, __m512i v) {
    int32_t from[16], to[16];
    _mm512_storeu_si512(from, v);
    _mm512_storeu_si512(to, rest);
    for (int i = 0, count = 0; i < 16; i++)
        if (mask >> i & 1) to[count++] = from[i];
    return _mm512_loadu_si512(to);
}
#endif

#ifndef _mm512_sllv_epi32
static inline __m512i _mm512_sllv_epi32(__m512i v, __m512i by) {
    uint32_t lanes[16], shifts[16];
    _mm512_storeu_si512(lanes, v);
    _mm512_storeu_si512(shifts, by);
    for (int i = 0; i < 16; i++) lanes[i] = shifts[i] < 32 ? lanes[i] << shifts[i] : 0;
    return _mm512_loadu_si512(lanes);
}
#endif

#ifndef _mm512_shuffle_epi32
static inline __m512i _mm512_shuffle_epi32(__m512i v, int picks) {
    int32_t from[16], to[16];
    _mm512_storeu_si512(from, v);
    for (int i = 0; i < 16; i++) to[i] = from[(i & ~3) + (picks >> 2 * (i & 3) & 3)];
    return _mm512_loadu_si512(to);
}
#endif

#ifndef _mm512_cmplt_epu32_mask
static inline unsigned _mm512_cmplt_epu32_mask(__m512i a, __m512i b) {
    __m512i sign = _mm512_set1_epi32(INT32_MIN);
    return _mm512_cmpgt_epi32_mask(_mm512_xor_si512(b, sign), _mm512_xor_si512(a, sign));
}
#endif

#ifndef _mm512_testn_epi8_mask
static inline uint64_t _mm512_testn_epi8_mask(__m512i a, __m512i b) {
    return ~_mm512_test_epi8_mask(a, b);
}
#endif

/* The instruction wraps around, as vec_within needs; SIMDe's subtraction is signed. */
#undef _mm512_sub_epi32
static inline __m512i _mm512_sub_epi32(__m512i a, __m512i b) {
    uint32_t left[16], right[16];
    _mm512_storeu_si512(left, a);
    _mm512_storeu_si512(right, b);
    for (int i = 0; i < 16; i++) left[i] -= right[i];
    return _mm512_loadu_si512(left);
}
