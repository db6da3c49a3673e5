/* Operations on 32 int16 at a time. Every header under shorts/ defines the same names:
 *
 *   shorts_load, shorts_store    unaligned
 *   shorts_splat(pair)           the two halves of `pair` in turn, through all the lanes
 *   shorts_add                   for sums that do not overflow
 *   shorts_min, shorts_max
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
