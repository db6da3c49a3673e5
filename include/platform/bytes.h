/* Operations on 32 unsigned bytes at a time. Every header under bytes/ defines the same names:
 *
 *   bytes_of(p, origin, shift)   (p[i] - origin) >> shift for 32 int32, kept within 0 to 255
 *   bytes_splat(x), bytes_store(p, b), bytes_min, bytes_or
 *   bytes_add(a, b)              a + b, but at most 255
 *   bytes_excess(a, b)           a - b, but at least 0
 *   bytes_look_up(table, b)      table[b[i] & 15], for bytes under 128
 *   bytes_zeros(b)               bit i is set when byte i is 0
 */
#ifndef MNDS_BYTES_H
#define MNDS_BYTES_H

#include <stdint.h>
#include <string.h>

#define BYTE_LANES 32

#if defined(MNDS_SIMD_avx2) || defined(MNDS_SIMD_avx512)
#include "bytes/avx2.h"
#elif defined(MNDS_SIMD_neon)
#include "bytes/neon.h"
#else
#include "bytes/baseline.h"
#endif

#endif
