/* Bytes on NEON. bytes.h describes the interface. */
#include <arm_neon.h>

typedef struct { uint8x16_t low, high; } Bytes;

static inline int16x4_t four_notches(const int32_t *values, int32_t origin, int shift) {
    int32x4_t offsets = vsubq_s32(vld1q_s32(values), vdupq_n_s32(origin));
    return vqmovn_s32(vshlq_s32(offsets, vdupq_n_s32(-shift)));
}

static inline uint8x8_t eight_notches(const int32_t *values, int32_t origin, int shift) {
    return vqmovun_s16(
        vcombine_s16(four_notches(values, origin, shift), four_notches(values + 4, origin, shift)));
}

static inline uint8x16_t sixteen_notches(const int32_t *values, int32_t origin, int shift) {
    return vcombine_u8(eight_notches(values, origin, shift),
                       eight_notches(values + 8, origin, shift));
}

static inline Bytes bytes_of(const int32_t *values, int32_t origin, int shift) {
    return (Bytes){sixteen_notches(values, origin, shift),
                   sixteen_notches(values + 16, origin, shift)};
}

static inline Bytes bytes_splat(uint8_t x) { return (Bytes){vdupq_n_u8(x), vdupq_n_u8(x)}; }

static inline void bytes_store(uint8_t *to, Bytes b) {
    vst1q_u8(to, b.low);
    vst1q_u8(to + 16, b.high);
}

#define BOTH_HALVES(operation, a, b) (Bytes){operation(a.low, b.low), operation(a.high, b.high)}

static inline Bytes bytes_min(Bytes a, Bytes b) { return BOTH_HALVES(vminq_u8, a, b); }
static inline Bytes bytes_or(Bytes a, Bytes b) { return BOTH_HALVES(vorrq_u8, a, b); }
static inline Bytes bytes_add(Bytes a, Bytes b) { return BOTH_HALVES(vqaddq_u8, a, b); }
static inline Bytes bytes_excess(Bytes a, Bytes b) { return BOTH_HALVES(vqsubq_u8, a, b); }

static inline Bytes bytes_look_up(const uint8_t *table, Bytes b) {
    Bytes entries = {vld1q_u8(table), vld1q_u8(table)}, fifteen = bytes_splat(15);
    Bytes places = BOTH_HALVES(vandq_u8, b, fifteen);
    return BOTH_HALVES(vqtbl1q_u8, entries, places);
}

static inline uint32_t bytes_zeros(Bytes b) {
    uint8x16_t weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201u));
    uint8x16_t sums =
        vpaddq_u8(vandq_u8(vceqzq_u8(b.low), weights), vandq_u8(vceqzq_u8(b.high), weights));
    sums = vpaddq_u8(sums, sums);
    return vgetq_lane_u32(vreinterpretq_u32_u8(vpaddq_u8(sums, sums)), 0);
}
