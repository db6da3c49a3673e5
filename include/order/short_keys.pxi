# Short keys: a few bits that never order two keys the wrong way, but may tie them.
#
# A short key is the sum of two scales, each monotone. The key's own leading bits are
# logarithmic in the value, and separate data spread over many orders of magnitude. The
# other scale is linear, and separates evenly spread data that reaches towards zero.

from libc.float cimport DBL_MAX


cdef inline bint shorten(Index* short_keys, const Key* keys, Size count, int bits) noexcept nogil:
    """Fill `short_keys` with numbers of `bits` bits, or return False if all keys are equal.

    Keys that share a short key span at most 2**(2 - bits) of the range, so shortening
    them again, and again, soon separates any that differ.
    """
    cdef Key low = keys[0], high = keys[0]
    cdef Size i
    for i in range(count):
        low = min(low, keys[i])
        high = max(high, keys[i])
    if low == high:
        return False

    cdef int shift = bit_length(<uint64_t>high - <uint64_t>low) - bits
    cdef double origin = value_of(low), width = value_of(high) - origin
    cdef double scale = ((1 << (bits - 1)) - 1) / width if width > 0 else 0
    if shift <= 0:  # the leading bits must differ, since they choose a bucket
        for i in range(count):
            short_keys[i] = <Index>(keys[i] - low) << -shift
    elif 0 < scale <= DBL_MAX:
        shift += 1
        for i in range(count):
            short_keys[i] = (
                <Index>((<uint64_t>keys[i] - <uint64_t>low) >> shift)
                + <Index>((value_of(keys[i]) - origin) * scale)
            )
    else:
        for i in range(count):
            short_keys[i] = <Index>((<uint64_t>keys[i] - <uint64_t>low) >> shift)
    return True
