/* Portable C primitives: a vector of one lane. simd.h describes the interface. */

#define LANES 1
typedef int32_t Vec;
typedef struct { uint64_t words[8]; } Set;

static inline Vec vec_load(const int32_t *from) { return *from; }
static inline void vec_store(int32_t *to, Vec v) { *to = v; }
static inline Vec vec_splat(int32_t x) { return x; }
static inline Vec vec_count_from(int32_t x) { return x; }
static inline Vec vec_add(Vec a, Vec b) { return a + b; }
static inline Vec vec_reverse(Vec v) { return v; }
static inline Vec vec_sort(Vec v) { return v; }
static inline Vec vec_merge(Vec v) { return v; }
static inline unsigned vec_equal(Vec a, Vec b) { return a == b; }
static inline unsigned vec_less(Vec a, Vec b) { return a < b; }
static inline int mask_count(unsigned mask) { return (int)mask; }
static inline Vec vec_compress(Vec v, unsigned mask) { (void)mask; return v; }

/* Written so that no compiler makes a branch of it. */
static inline void vec_order(Vec *a, Vec *b) {
    Vec low = *a < *b ? *a : *b;
    *b ^= *a ^ low;
    *a = low;
}

static inline unsigned vec_within(Vec v, int32_t low, int32_t n) {
    return (uint32_t)v - (uint32_t)low < (uint32_t)n;
}

static inline unsigned keys_above(const int64_t *keys, int64_t x) {
    unsigned mask = 0;
    for (int i = KEY_LANES; i--;) mask = 2 * mask + (keys[i] > x);
    return mask;
}

static inline unsigned keys_below(const int64_t *keys, int64_t x) {
    unsigned mask = 0;
    for (int i = KEY_LANES; i--;) mask = 2 * mask + (keys[i] < x);
    return mask;
}

static inline Set set_empty(void) { return (Set){{0}}; }

static inline Set set_and(Set a, Set b) {
    for (int i = 0; i < 8; i++) a.words[i] &= b.words[i];
    return a;
}

static inline Set set_or(Set a, Set b) {
    for (int i = 0; i < 8; i++) a.words[i] |= b.words[i];
    return a;
}

static inline int set_any(Set s) {
    uint64_t all = 0;
    for (int i = 0; i < 8; i++) all |= s.words[i];
    return all != 0;
}

static inline unsigned set_words(Set s) {
    unsigned mask = 0;
    for (int i = 0; i < 8; i++) mask |= (unsigned)(s.words[i] != 0) << i;
    return mask;
}

/* Touching every word, rather than indexing one, lets the set stay in registers. */
static inline Set set_with(Set s, int32_t bit) {
    static const uint64_t window[15] = {0, 0, 0, 0, 0, 0, 0, UINT64_MAX};
    const uint64_t *own_word = window + 7 - (bit >> 6);
    for (int i = 0; i < 8; i++) s.words[i] |= own_word[i] & (uint64_t)1 << (bit & 63);
    return s;
}

static inline Set set_without(Set s, int32_t bit) {
    s.words[bit >> 6] ^= (uint64_t)1 << (bit & 63);
    return s;
}

/* The multiplication moves the low bit of each of eight bytes into the top byte. */
static inline uint64_t bytes_without(const uint8_t *bytes, int bit) {
    uint64_t found = 0;
    for (int i = 0; i < 64; i += 8) {
        uint64_t eight = 0;
        for (int j = 0; j < 8; j++) eight |= (uint64_t)bytes[i + j] << 8 * j;
        found |= (eight >> bit & 0x0101010101010101u) * 0x0102040810204080u >> 56 << i;
    }
    return ~found;
}
