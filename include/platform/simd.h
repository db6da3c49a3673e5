/* The vector primitives. Every header under simd/ defines the same names:
 *
 *   LANES                    int32 lanes in a Vec
 *   vec_load, vec_store      unaligned
 *   vec_splat(x)             x in every lane
 *   vec_count_from(x)        x, x + 1, x + 2, ...
 *   vec_add, vec_reverse
 *   vec_order(&a, &b)        lane-wise minimum into a, maximum into b
 *   vec_sort(v)              lanes ascending
 *   vec_merge(v)             lanes ascending, given that they are bitonic
 *   vec_within(v, low, n)    bit i is set when low <= v[i] < low + n
 *   vec_equal(a, b)          bit i is set when a[i] == b[i]
 *   vec_less(a, b)           bit i is set when a[i] < b[i]
 *   vec_compress(v, mask)    the lanes in mask first, in order; the rest unspecified
 *   mask_count(mask)         the number of bits in such a mask
 *
 *   KEY_LANES                8
 *   keys_above(p, x)         bit i is set when int64 i of the eight at p is greater than x
 *   keys_below(p, x)         likewise, less
 *
 *   Set                      512 bits; in memory, eight uint64 words, 64-byte aligned
 *   set_empty, set_and, set_or
 *   set_with(s, bit)         s and one more member
 *   set_without(s, bit)      s without one of its members
 *   set_any(s)               1 unless s is empty
 *   set_words(s)             bit i is set when word i is not zero
 *   bytes_without(p, bit)    bit i is set when byte i of the 64 at p lacks that bit
 */
#ifndef MNDS_SIMD_H
#define MNDS_SIMD_H

#include "bits.h"

#define KEY_LANES 8

#if defined(MNDS_SIMD_avx512)
#include "simd/avx512.h"
#elif defined(MNDS_SIMD_avx2)
#include "simd/avx2.h"
#elif defined(MNDS_SIMD_neon)
#include "simd/neon.h"
#else
#include "simd/baseline.h"
#endif

#endif
