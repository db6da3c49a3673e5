/* Shorts on AVX2. shorts.h describes the interface. */
#include <immintrin.h>

typedef struct { __m256i low, high; } Shorts;

static inline Shorts shorts_load(const int16_t *from) {
    const __m256i *halves = (const __m256i *)from;
    return (Shorts){_mm256_loadu_si256(halves), _mm256_loadu_si256(halves + 1)};
}

static inline void shorts_store(int16_t *to, Shorts s) {
    _mm256_storeu_si256((__m256i *)to, s.low);
    _mm256_storeu_si256((__m256i *)to + 1, s.high);
}

static inline Shorts shorts_splat(int32_t pair) {
    __m256i half = _mm256_set1_epi32(pair);
    return (Shorts){half, half};
}

#define ALL_SHORTS(operation, a, b) (Shorts){operation(a.low, b.low), operation(a.high, b.high)}

static inline Shorts shorts_add(Shorts a, Shorts b) { return ALL_SHORTS(_mm256_add_epi16, a, b); }
static inline Shorts shorts_min(Shorts a, Shorts b) { return ALL_SHORTS(_mm256_min_epi16, a, b); }
static inline Shorts shorts_max(Shorts a, Shorts b) { return ALL_SHORTS(_mm256_max_epi16, a, b); }
