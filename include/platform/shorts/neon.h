/* Shorts on NEON. shorts.h describes the interface. */
#include <arm_neon.h>

typedef struct { int16x8_t first, second, third, fourth; } Shorts;

static inline Shorts shorts_load(const int16_t *from) {
    return (Shorts){
        vld1q_s16(from), vld1q_s16(from + 8), vld1q_s16(from + 16), vld1q_s16(from + 24)};
}

static inline void shorts_store(int16_t *to, Shorts s) {
    vst1q_s16(to, s.first);
    vst1q_s16(to + 8, s.second);
    vst1q_s16(to + 16, s.third);
    vst1q_s16(to + 24, s.fourth);
}

static inline Shorts shorts_splat(int32_t pair) {
    int16x8_t quarter = vreinterpretq_s16_s32(vdupq_n_s32(pair));
    return (Shorts){quarter, quarter, quarter, quarter};
}

#define ALL_SHORTS(operation, a, b)                                       \
    (Shorts){operation(a.first, b.first), operation(a.second, b.second), \
             operation(a.third, b.third), operation(a.fourth, b.fourth)}

static inline Shorts shorts_add(Shorts a, Shorts b) { return ALL_SHORTS(vaddq_s16, a, b); }
static inline Shorts shorts_min(Shorts a, Shorts b) { return ALL_SHORTS(vminq_s16, a, b); }
static inline Shorts shorts_max(Shorts a, Shorts b) { return ALL_SHORTS(vmaxq_s16, a, b); }
