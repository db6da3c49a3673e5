/* Shorts in portable C, as loops that compilers vectorise. shorts.h describes the interface. */

typedef struct { int16_t lane[SHORT_LANES]; } Shorts;

#define EACH_SHORT for (int i = 0; i < SHORT_LANES; i++)

static inline Shorts shorts_load(const int16_t *from) {
    Shorts s;
    EACH_SHORT s.lane[i] = from[i];
    return s;
}

static inline void shorts_store(int16_t *to, Shorts s) { EACH_SHORT to[i] = s.lane[i]; }

static inline Shorts shorts_splat(int32_t pair) {
    Shorts s;
    int32_t pairs[SHORT_LANES / 2];
    for (int i = 0; i < SHORT_LANES / 2; i++) pairs[i] = pair;
    memcpy(&s, pairs, sizeof s);
    return s;
}

static inline Shorts shorts_add(Shorts a, Shorts b) {
    EACH_SHORT a.lane[i] = (int16_t)(a.lane[i] + b.lane[i]);
    return a;
}

static inline Shorts shorts_min(Shorts a, Shorts b) {
    EACH_SHORT a.lane[i] = a.lane[i] < b.lane[i] ? a.lane[i] : b.lane[i];
    return a;
}

static inline Shorts shorts_max(Shorts a, Shorts b) {
    EACH_SHORT a.lane[i] = a.lane[i] > b.lane[i] ? a.lane[i] : b.lane[i];
    return a;
}
