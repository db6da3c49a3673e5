/* AVX-512 (F, BW, DQ, VL) primitives. simd.h describes the interface. */
#include <immintrin.h>

#define LANES 16
typedef __m512i Vec;
typedef __m512i Set;

static inline Vec vec_load(const int32_t *from) { return _mm512_loadu_si512(from); }
static inline void vec_store(int32_t *to, Vec v) { _mm512_storeu_si512(to, v); }
static inline Vec vec_splat(int32_t x) { return _mm512_set1_epi32(x); }
static inline Vec vec_add(Vec a, Vec b) { return _mm512_add_epi32(a, b); }

static inline Vec vec_count_from(int32_t x) {
    return vec_add(vec_splat(x),
                   _mm512_set_epi32(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
}

/* Lane i takes lane i ^ flip. */
static inline Vec swap_lanes(Vec v, int flip) {
    return _mm512_permutexvar_epi32(_mm512_xor_si512(vec_count_from(0), vec_splat(flip)), v);
}

static inline Vec vec_reverse(Vec v) { return swap_lanes(v, 15); }

/* The maximum is a ^ b ^ minimum: Intel runs that on two ports, and max on one. */
#define XOR3 0x96

static inline void vec_order(Vec *a, Vec *b) {
    Vec low = _mm512_min_epi32(*a, *b);
    *b = _mm512_ternarylogic_epi32(*a, *b, low, XOR3);
    *a = low;
}

/* Order each lane against its partner; the lanes in `upper` keep the larger value. */
static inline Vec exchange(Vec v, Vec partners, __mmask16 upper) {
    return _mm512_mask_ternarylogic_epi32(_mm512_min_epi32(v, partners), upper, v, partners, XOR3);
}

static inline Vec merge2(Vec v) { return exchange(v, _mm512_shuffle_epi32(v, 0xB1), 0xAAAA); }
static inline Vec merge4(Vec v) { return merge2(exchange(v, _mm512_shuffle_epi32(v, 0x4E), 0xCCCC)); }
static inline Vec merge8(Vec v) { return merge4(exchange(v, swap_lanes(v, 4), 0xF0F0)); }
static inline Vec vec_merge(Vec v) { return merge8(exchange(v, swap_lanes(v, 8), 0xFF00)); }

static inline Vec vec_sort(Vec v) {
    v = merge2(v);
    v = merge2(exchange(v, _mm512_shuffle_epi32(v, 0x1B), 0xCCCC));
    v = merge4(exchange(v, swap_lanes(v, 7), 0xF0F0));
    return merge8(exchange(v, vec_reverse(v), 0xFF00));
}

static inline unsigned vec_within(Vec v, int32_t low, int32_t n) {
    return _mm512_cmplt_epu32_mask(_mm512_sub_epi32(v, vec_splat(low)), vec_splat(n));
}

static inline unsigned vec_equal(Vec a, Vec b) { return _mm512_cmpeq_epi32_mask(a, b); }
static inline unsigned vec_less(Vec a, Vec b) { return _mm512_cmpgt_epi32_mask(b, a); }
static inline int mask_count(unsigned mask) { return _mm_popcnt_u32(mask); }

static inline Vec vec_compress(Vec v, unsigned mask) {
    return _mm512_mask_compress_epi32(v, (__mmask16)mask, v);
}

static inline unsigned keys_above(const int64_t *keys, int64_t x) {
    return _mm512_cmpgt_epi64_mask(_mm512_loadu_si512(keys), _mm512_set1_epi64(x));
}

static inline unsigned keys_below(const int64_t *keys, int64_t x) {
    return _mm512_cmpgt_epi64_mask(_mm512_set1_epi64(x), _mm512_loadu_si512(keys));
}

static inline Set set_empty(void) { return _mm512_setzero_si512(); }
static inline Set set_and(Set a, Set b) { return _mm512_and_si512(a, b); }
static inline Set set_or(Set a, Set b) { return _mm512_or_si512(a, b); }
static inline unsigned set_words(Set s) { return _mm512_test_epi64_mask(s, s); }
static inline int set_any(Set s) { return _mm512_test_epi32_mask(s, s) != 0; }

/* A shift by less than 0 or more than 31 gives 0, so only the bit's own lane changes. */
static inline Set set_with(Set s, int32_t bit) {
    Vec shifts = _mm512_sub_epi32(vec_splat(bit), _mm512_slli_epi32(vec_count_from(0), 5));
    return _mm512_or_si512(s, _mm512_sllv_epi32(vec_splat(1), shifts));
}

static inline Set set_without(Set s, int32_t bit) {
    return _mm512_xor_si512(s, set_with(set_empty(), bit));
}

static inline uint64_t bytes_without(const uint8_t *bytes, int bit) {
    return _mm512_testn_epi8_mask(_mm512_loadu_si512(bytes), _mm512_set1_epi8((char)(1 << bit)));
}
