/* Operations on 32 int16 at a time. Every header under shorts/ defines the same names:
 *
 *   shorts_load, shorts_store    unaligned
 *   shorts_splat(pair)           in every lane, the number that is in both halves of `pair`
 *   shorts_add                   for sums that do not overflow
 *   shorts_min, shorts_max
 *   shorts_any_less(a, b)        1 if a[i] < b[i] in some lane
 *
 * A splat takes a pair because x86 spreads 32 bits as it loads them, but 16 in a second step.
 */
#ifndef MNDS_SHORTS_H
#define MNDS_SHORTS_H

#include <stdint.h>
#include <string.h>

#define SHORT_LANES 32

#if defined(MNDS_SIMD_avx512)
#include "shorts/avx512.h"
#elif defined(MNDS_SIMD_avx2)
#include "shorts/avx2.h"
#elif defined(MNDS_SIMD_neon)
#include "shorts/neon.h"
#else
#include "shorts/baseline.h"
#endif

#endif
