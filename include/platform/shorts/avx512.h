/* Shorts on AVX-512. shorts.h describes the interface. */
#include <immintrin.h>

typedef __m512i Shorts;

static inline Shorts shorts_load(const int16_t *from) { return _mm512_loadu_si512(from); }
static inline void shorts_store(int16_t *to, Shorts s) { _mm512_storeu_si512(to, s); }
static inline Shorts shorts_splat(int32_t pair) { return _mm512_set1_epi32(pair); }
static inline Shorts shorts_add(Shorts a, Shorts b) { return _mm512_add_epi16(a, b); }
static inline Shorts shorts_min(Shorts a, Shorts b) { return _mm512_min_epi16(a, b); }
static inline Shorts shorts_max(Shorts a, Shorts b) { return _mm512_max_epi16(a, b); }
