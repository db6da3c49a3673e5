/* Bytes in portable C, as loops that compilers vectorise. bytes.h describes the interface. */

typedef struct { uint8_t lane[BYTE_LANES]; } Bytes;

#define EACH_LANE for (int i = 0; i < BYTE_LANES; i++)

static inline Bytes bytes_of(const int32_t *values, int32_t origin, int shift) {
    Bytes b;
    EACH_LANE {
        int32_t notch = (values[i] - origin) >> shift;
        notch &= ~(notch >> 31);
        b.lane[i] = (uint8_t)(notch | (255 - notch) >> 31);
    }
    return b;
}

static inline Bytes bytes_splat(uint8_t x) {
    Bytes b;
    EACH_LANE b.lane[i] = x;
    return b;
}

static inline void bytes_store(uint8_t *to, Bytes b) { memcpy(to, b.lane, BYTE_LANES); }
static inline uint8_t lesser_byte(uint8_t a, uint8_t b) { return a < b ? a : b; }

static inline Bytes bytes_min(Bytes a, Bytes b) {
    EACH_LANE a.lane[i] = lesser_byte(a.lane[i], b.lane[i]);
    return a;
}

static inline Bytes bytes_or(Bytes a, Bytes b) {
    EACH_LANE a.lane[i] |= b.lane[i];
    return a;
}

static inline Bytes bytes_add(Bytes a, Bytes b) {
    EACH_LANE a.lane[i] += lesser_byte(b.lane[i], (uint8_t)~a.lane[i]);
    return a;
}

static inline Bytes bytes_excess(Bytes a, Bytes b) {
    EACH_LANE a.lane[i] -= lesser_byte(a.lane[i], b.lane[i]);
    return a;
}

static inline Bytes bytes_look_up(const uint8_t *table, Bytes b) {
    EACH_LANE b.lane[i] = table[b.lane[i] & 15];
    return b;
}

/* The multiplication moves the low bit of each of eight bytes into the top byte. */
static inline uint32_t bytes_zeros(Bytes b) {
    uint32_t zeros = 0;
    EACH_LANE b.lane[i] = b.lane[i] == 0;
    for (int i = 0; i < BYTE_LANES; i += 8) {
        uint64_t eight = 0;
        for (int j = 0; j < 8; j++) eight |= (uint64_t)b.lane[i + j] << 8 * j;
        zeros |= (uint32_t)(eight * 0x0102040810204080u >> 56) << i;
    }
    return zeros;
}
