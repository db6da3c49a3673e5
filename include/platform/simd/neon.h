/* NEON primitives for little-endian AArch64. simd.h describes the interface. */
#include <arm_neon.h>

#define LANES 4
typedef int32x4_t Vec;
typedef struct { uint32x4_t part[4]; } Set;

static inline Vec vec_load(const int32_t *from) { return vld1q_s32(from); }
static inline void vec_store(int32_t *to, Vec v) { vst1q_s32(to, v); }
static inline Vec vec_splat(int32_t x) { return vdupq_n_s32(x); }
static inline Vec vec_add(Vec a, Vec b) { return vaddq_s32(a, b); }

static inline Vec vec_count_from(int32_t x) {
    static const int32_t steps[4] = {0, 1, 2, 3};
    return vec_add(vec_splat(x), vec_load(steps));
}

static inline Vec swap_halves(Vec v) { return vextq_s32(v, v, 2); }
static inline Vec vec_reverse(Vec v) { return swap_halves(vrev64q_s32(v)); }

static inline void vec_order(Vec *a, Vec *b) {
    Vec low = vminq_s32(*a, *b);
    *b = vmaxq_s32(*a, *b);
    *a = low;
}

static inline Vec merge2(Vec v) {
    Vec partners = vrev64q_s32(v);
    return vtrn1q_s32(vminq_s32(v, partners), vmaxq_s32(v, partners));
}

/* Order each lane against its partner in the other half, then finish both halves. */
static inline Vec merge_halves(Vec v, Vec partners) {
    vec_order(&v, &partners);
    return merge2(vcombine_s32(vget_low_s32(v), vget_high_s32(partners)));
}

static inline Vec vec_merge(Vec v) { return merge_halves(v, swap_halves(v)); }

static inline Vec vec_sort(Vec v) {
    v = merge2(v);
    return merge_halves(v, vec_reverse(v));
}

static inline unsigned lane_mask(uint32x4_t lanes) {
    static const uint32_t weights[4] = {1, 2, 4, 8};
    return vaddvq_u32(vandq_u32(lanes, vld1q_u32(weights)));
}

static inline unsigned vec_within(Vec v, int32_t low, int32_t n) {
    uint32x4_t above_low = vsubq_u32(vreinterpretq_u32_s32(v), vdupq_n_u32((uint32_t)low));
    return lane_mask(vcltq_u32(above_low, vdupq_n_u32((uint32_t)n)));
}

static inline unsigned vec_equal(Vec a, Vec b) { return lane_mask(vceqq_s32(a, b)); }
static inline unsigned vec_less(Vec a, Vec b) { return lane_mask(vcltq_s32(a, b)); }

/* Nibble m of the constant is the number of bits in m. */
static inline int mask_count(unsigned mask) { return (int)(0x4332322132212110u >> 4 * mask) & 15; }

static inline Vec vec_compress(Vec v, unsigned mask) {
    enum { A = 0x03020100, B = 0x07060504, C = 0x0b0a0908, D = 0x0f0e0d0c }; /* each lane's bytes */
    static const int32_t sources[16][4] = {
        {0}, {A},    {B},    {A, B},    {C},    {A, C},    {B, C},    {A, B, C},
        {D}, {A, D}, {B, D}, {A, B, D}, {C, D}, {A, C, D}, {B, C, D}, {A, B, C, D}};
    uint8x16_t bytes = vreinterpretq_u8_s32(vec_load(sources[mask]));
    return vreinterpretq_s32_u8(vqtbl1q_u8(vreinterpretq_u8_s32(v), bytes));
}

static inline unsigned pair_mask(uint64x2_t low, uint64x2_t high) {
    return lane_mask(vuzp1q_u32(vreinterpretq_u32_u64(low), vreinterpretq_u32_u64(high)));
}

#define KEYS_MASK(compare, keys, bound) \
    (pair_mask(compare(vld1q_s64(keys), bound), compare(vld1q_s64(keys + 2), bound)) | \
     pair_mask(compare(vld1q_s64(keys + 4), bound), compare(vld1q_s64(keys + 6), bound)) << 4)

static inline unsigned keys_above(const int64_t *keys, int64_t x) {
    return KEYS_MASK(vcgtq_s64, keys, vdupq_n_s64(x));
}

static inline unsigned keys_below(const int64_t *keys, int64_t x) {
    return KEYS_MASK(vcltq_s64, keys, vdupq_n_s64(x));
}

static inline Set set_empty(void) {
    uint32x4_t zero = vdupq_n_u32(0);
    return (Set){{zero, zero, zero, zero}};
}

static inline Set set_and(Set a, Set b) {
    for (int i = 0; i < 4; i++) a.part[i] = vandq_u32(a.part[i], b.part[i]);
    return a;
}

static inline Set set_or(Set a, Set b) {
    for (int i = 0; i < 4; i++) a.part[i] = vorrq_u32(a.part[i], b.part[i]);
    return a;
}

static inline int set_any(Set s) {
    return vmaxvq_u32(vorrq_u32(vorrq_u32(s.part[0], s.part[1]), vorrq_u32(s.part[2], s.part[3]))) != 0;
}

static inline unsigned set_words(Set s) {
    uint32x4_t low = vpmaxq_u32(s.part[0], s.part[1]), high = vpmaxq_u32(s.part[2], s.part[3]);
    return lane_mask(vtstq_u32(low, low)) | lane_mask(vtstq_u32(high, high)) << 4;
}

static inline Set set_with(Set s, int32_t bit) {
    uint32x4_t flag = vdupq_n_u32(1u << (bit & 31));
    for (int i = 0; i < 4; i++) {
        uint32x4_t own_lane = vceqq_s32(vec_count_from(4 * i), vec_splat(bit >> 5));
        s.part[i] = vorrq_u32(s.part[i], vandq_u32(own_lane, flag));
    }
    return s;
}

static inline Set set_without(Set s, int32_t bit) {
    Set alone = set_with(set_empty(), bit);
    for (int i = 0; i < 4; i++) s.part[i] = veorq_u32(s.part[i], alone.part[i]);
    return s;
}

static inline uint64_t bytes_without(const uint8_t *bytes, int bit) {
    uint8x16_t weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201u)), part[4];
    for (int i = 0; i < 4; i++)
        part[i] = vbicq_u8(weights, vtstq_u8(vld1q_u8(bytes + 16 * i), vdupq_n_u8(1 << bit)));
    uint8x16_t sums = vpaddq_u8(vpaddq_u8(part[0], part[1]), vpaddq_u8(part[2], part[3]));
    return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)), 0);
}
