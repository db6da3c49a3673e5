/* Scalar bit operations, with plain C for compilers that have no builtins. */
#ifndef MNDS_BITS_H
#define MNDS_BITS_H

/* In the body of an outer loop: the inner one is to be vectorised, not this. GCC would unroll a
 * short inner loop first, and then transpose its data, at several times the cost. */
#ifdef __GNUC__
#define vectorise_within() __asm__ volatile("")
#else
#define vectorise_within() ((void)0)
#endif

#include <stdint.h>
#include <string.h>

static inline int count_bits(uint64_t word) {
#if defined(__GNUC__) && (defined(__POPCNT__) || defined(__aarch64__))
    return __builtin_popcountll(word);
#else
    word -= (word >> 1) & 0x5555555555555555u;
    word = (word & 0x3333333333333333u) + ((word >> 2) & 0x3333333333333333u);
    return (int)((((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0fu) * 0x0101010101010101u) >> 56);
#endif
}

/* The index of the lowest set bit, or 64 when there is none. */
static inline int lowest_bit(uint64_t word) {
#if defined(__GNUC__)
    return word ? __builtin_ctzll(word) : 64;
#else
    return count_bits(~word & (word - 1));
#endif
}

static inline int bit_length(uint64_t word) {
#if defined(__GNUC__)
    return word ? 64 - __builtin_clzll(word) : 0;
#else
    for (int shift = 1; shift < 64; shift *= 2) word |= word >> shift;
    return count_bits(word);
#endif
}

/* The eight bytes at an address of any alignment. */
static inline int64_t load_bits(const void *address) {
    int64_t bits;
    memcpy(&bits, address, sizeof bits);
    return bits;
}

static inline int32_t float_bits(float value) {
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline float bits_as_float(int32_t bits) {
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline double bits_as_double(int64_t bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

#endif
