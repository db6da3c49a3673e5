/* Bytes on AVX2, which AVX-512 uses too. bytes.h describes the interface. */
#include <immintrin.h>

typedef __m256i Bytes;

static inline __m256i eight_notches(const int32_t *values, int32_t origin, int shift) {
    __m256i loaded = _mm256_loadu_si256((const __m256i *)values);
    __m256i offsets = _mm256_sub_epi32(loaded, _mm256_set1_epi32(origin));
    return _mm256_srav_epi32(offsets, _mm256_set1_epi32(shift));
}

/* Packing works within each half of a vector, so the groups of four must be put back in order. */
static inline Bytes bytes_of(const int32_t *values, int32_t origin, int shift) {
    __m256i first = _mm256_packs_epi32(eight_notches(values, origin, shift),
                                       eight_notches(values + 8, origin, shift));
    __m256i second = _mm256_packs_epi32(eight_notches(values + 16, origin, shift),
                                        eight_notches(values + 24, origin, shift));
    return _mm256_permutevar8x32_epi32(_mm256_packus_epi16(first, second),
                                       _mm256_set_epi32(7, 3, 6, 2, 5, 1, 4, 0));
}

static inline Bytes bytes_splat(uint8_t x) { return _mm256_set1_epi8((char)x); }
static inline void bytes_store(uint8_t *to, Bytes b) { _mm256_storeu_si256((__m256i *)to, b); }
static inline Bytes bytes_min(Bytes a, Bytes b) { return _mm256_min_epu8(a, b); }
static inline Bytes bytes_or(Bytes a, Bytes b) { return _mm256_or_si256(a, b); }
static inline Bytes bytes_add(Bytes a, Bytes b) { return _mm256_adds_epu8(a, b); }
static inline Bytes bytes_excess(Bytes a, Bytes b) { return _mm256_subs_epu8(a, b); }

static inline Bytes bytes_look_up(const uint8_t *table, Bytes b) {
    __m128i entries = _mm_loadu_si128((const __m128i *)table);
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(entries), b);
}

static inline uint32_t bytes_zeros(Bytes b) {
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(b, _mm256_setzero_si256()));
}
