/* AVX2 primitives. simd.h describes the interface. */
#include <immintrin.h>

#define LANES 8
typedef __m256i Vec;
typedef struct { __m256i low, high; } Set;

static inline Vec vec_load(const int32_t *from) { return _mm256_loadu_si256((const Vec *)from); }
static inline void vec_store(int32_t *to, Vec v) { _mm256_storeu_si256((Vec *)to, v); }
static inline Vec vec_splat(int32_t x) { return _mm256_set1_epi32(x); }
static inline Vec vec_add(Vec a, Vec b) { return _mm256_add_epi32(a, b); }

static inline Vec vec_count_from(int32_t x) {
    return vec_add(vec_splat(x), _mm256_set_epi32(7, 6, 5, 4, 3, 2, 1, 0));
}

static inline Vec vec_reverse(Vec v) {
    return _mm256_permutevar8x32_epi32(v, _mm256_set_epi32(0, 1, 2, 3, 4, 5, 6, 7));
}

static inline void vec_order(Vec *a, Vec *b) {
    Vec low = _mm256_min_epi32(*a, *b);
    *b = _mm256_max_epi32(*a, *b);
    *a = low;
}

/* Order each lane against its partner; the lanes in `upper` keep the larger value. */
#define EXCHANGE(v, partners, upper) \
    _mm256_blend_epi32(_mm256_min_epi32(v, partners), _mm256_max_epi32(v, partners), upper)

static inline Vec merge2(Vec v) { return EXCHANGE(v, _mm256_shuffle_epi32(v, 0xB1), 0xAA); }
static inline Vec merge4(Vec v) { return merge2(EXCHANGE(v, _mm256_shuffle_epi32(v, 0x4E), 0xCC)); }

static inline Vec vec_merge(Vec v) {
    return merge4(EXCHANGE(v, _mm256_permute2x128_si256(v, v, 1), 0xF0));
}

static inline Vec vec_sort(Vec v) {
    v = merge2(v);
    v = merge2(EXCHANGE(v, _mm256_shuffle_epi32(v, 0x1B), 0xCC));
    return merge4(EXCHANGE(v, vec_reverse(v), 0xF0));
}

static inline unsigned lane_mask(Vec v) { return _mm256_movemask_ps(_mm256_castsi256_ps(v)); }
static inline unsigned vec_equal(Vec a, Vec b) { return lane_mask(_mm256_cmpeq_epi32(a, b)); }
static inline unsigned vec_less(Vec a, Vec b) { return lane_mask(_mm256_cmpgt_epi32(b, a)); }
static inline int mask_count(unsigned mask) { return _mm_popcnt_u32(mask); }

/* Flipping the sign bits turns the signed comparison into an unsigned one. */
static inline unsigned vec_within(Vec v, int32_t low, int32_t n) {
    Vec above_low = _mm256_sub_epi32(v, vec_splat(low ^ INT32_MIN));
    return lane_mask(_mm256_cmpgt_epi32(vec_splat(n ^ INT32_MIN), above_low));
}

/* A table with a byte for each lane of each mask. pdep and pext would need no table,
 * but take hundreds of cycles on AMD before Zen 3. */
#define HAS(mask, lane) (((mask) >> (lane)) & 1u)
#define SPREAD(m) (((((m) & 127u) * 0x0002040810204081ull) & 0x0101010101010101ull))
#define COUNTS(m) (SPREAD(m) * 0x0101010101010100ull)
#define PLACE(m, lane) ((uint64_t)(HAS(m, lane) * lane) << 8 * ((COUNTS(m) >> 8 * lane) & 7))
#define SOURCES(m) \
    (PLACE(m, 1) | PLACE(m, 2) | PLACE(m, 3) | PLACE(m, 4) | PLACE(m, 5) | PLACE(m, 6) | PLACE(m, 7))
#define EACH4(f, m) f(m), f(m + 1), f(m + 2), f(m + 3)
#define EACH16(f, m) EACH4(f, m), EACH4(f, m + 4), EACH4(f, m + 8), EACH4(f, m + 12)
#define EACH64(f, m) EACH16(f, m), EACH16(f, m + 16), EACH16(f, m + 32), EACH16(f, m + 48)
#define EACH_MASK(f) {EACH64(f, 0u), EACH64(f, 64u), EACH64(f, 128u), EACH64(f, 192u)}

static inline Vec vec_compress(Vec v, unsigned mask) {
    static const uint64_t sources[256] = EACH_MASK(SOURCES);
    __m128i bytes = _mm_loadl_epi64((const __m128i *)(sources + mask));
    return _mm256_permutevar8x32_epi32(v, _mm256_cvtepu8_epi32(bytes));
}

static inline Vec four_keys(const int64_t *keys) { return _mm256_loadu_si256((const Vec *)keys); }

static inline unsigned greater_keys(Vec a, Vec b) {
    return _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpgt_epi64(a, b)));
}

static inline unsigned keys_above(const int64_t *keys, int64_t x) {
    Vec bound = _mm256_set1_epi64x(x);
    return greater_keys(four_keys(keys), bound) | greater_keys(four_keys(keys + 4), bound) << 4;
}

static inline unsigned keys_below(const int64_t *keys, int64_t x) {
    Vec bound = _mm256_set1_epi64x(x);
    return greater_keys(bound, four_keys(keys)) | greater_keys(bound, four_keys(keys + 4)) << 4;
}

static inline Set set_empty(void) { return (Set){_mm256_setzero_si256(), _mm256_setzero_si256()}; }

static inline Set set_and(Set a, Set b) {
    return (Set){_mm256_and_si256(a.low, b.low), _mm256_and_si256(a.high, b.high)};
}

static inline Set set_or(Set a, Set b) {
    return (Set){_mm256_or_si256(a.low, b.low), _mm256_or_si256(a.high, b.high)};
}

static inline int set_any(Set s) {
    Vec both = _mm256_or_si256(s.low, s.high);
    return !_mm256_testz_si256(both, both);
}

static inline unsigned zero_words(Vec v) {
    return _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(v, _mm256_setzero_si256())));
}

static inline unsigned set_words(Set s) { return (zero_words(s.low) | zero_words(s.high) << 4) ^ 255; }

/* A shift by less than 0 or more than 31 gives 0, so only the bit's own lane changes. */
static inline Vec half_with(Vec half, int32_t first_lane, int32_t bit) {
    Vec shifts = _mm256_sub_epi32(vec_splat(bit), _mm256_slli_epi32(vec_count_from(first_lane), 5));
    return _mm256_or_si256(half, _mm256_sllv_epi32(vec_splat(1), shifts));
}

static inline Set set_with(Set s, int32_t bit) {
    return (Set){half_with(s.low, 0, bit), half_with(s.high, 8, bit)};
}

static inline Set set_without(Set s, int32_t bit) {
    Set alone = set_with(set_empty(), bit);
    return (Set){_mm256_xor_si256(s.low, alone.low), _mm256_xor_si256(s.high, alone.high)};
}

static inline uint64_t top_bits(const uint8_t *bytes, int shift) {
    Vec shifted = _mm256_slli_epi32(_mm256_loadu_si256((const Vec *)bytes), shift);
    return (uint32_t)_mm256_movemask_epi8(shifted);
}

static inline uint64_t bytes_without(const uint8_t *bytes, int bit) {
    return ~(top_bits(bytes, 7 - bit) | top_bits(bytes + 32, 7 - bit) << 32);
}
