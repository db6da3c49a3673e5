# Sums of products of doubles, with nothing rounded: one integer that is long enough for any
# such product, in digits of 32 bits (Kulisch's accumulator). It is slow, and is for the rare
# comparisons that float64 cannot decide.

cdef enum:
    MAX_FACTORS = 4
    # Of the factors, at most two are not whole numbers, and each pair is below 2**1030.
    LOWEST_EXPONENT = -2 * (1074 + 52)
    SUM_DIGITS = 148

cdef struct ExactSum:
    int64_t[SUM_DIGITS] digits  # signed, and not yet carried


cdef inline void clear_sum(ExactSum* total) noexcept nogil:
    """Set the total to 0."""
    memset(total, 0, sizeof(ExactSum))


cdef void multiply_digits(uint32_t* digits, int length, uint64_t factor) noexcept nogil:
    """In place. The product must fit, and `factor` has at most 53 bits."""
    cdef uint64_t low, carry = 0
    cdef uint32_t digit
    cdef int i
    for i in range(length):
        digit = digits[i]
        low = digit * (factor & 0xFFFFFFFFu) + (carry & 0xFFFFFFFFu)
        digits[i] = <uint32_t>low
        carry = (carry >> 32) + (low >> 32) + digit * (factor >> 32)


cdef void add_product(ExactSum* total, int times, const double* factors, int count) noexcept nogil:
    """Add a small multiple of the product of finite factors."""
    cdef uint32_t[2 * MAX_FACTORS] digits
    cdef int64_t bits, significand
    cdef int i, field, exponent = -LOWEST_EXPONENT
    memset(digits, 0, sizeof(digits))
    digits[0] = 1
    for i in range(count):
        bits = load_bits(factors + i)
        if bits & INT64_MAX == 0:
            return
        if bits < 0:
            times = -times
        field = (bits & INT64_MAX) >> 52
        significand = bits & ((1LL << 52) - 1)
        if field:
            significand |= 1LL << 52
        exponent += max(field, 1) - 1075
        multiply_digits(digits, 2 * MAX_FACTORS, significand)
    multiply_digits(digits, 2 * MAX_FACTORS, 1ULL << exponent % 32)
    for i in range(2 * MAX_FACTORS):
        total.digits[exponent // 32 + i] += times * <int64_t>digits[i]


cdef int sign_of_sum(ExactSum* total) noexcept nogil:
    """Return -1, 0 or 1. It also carries within the total, so that adding can go on."""
    cdef int64_t remainder = 0
    cdef int i
    for i in range(SUM_DIGITS - 1):
        total.digits[i + 1] += total.digits[i] >> 32
        total.digits[i] &= 0xFFFFFFFFLL
        remainder |= total.digits[i]
    if total.digits[SUM_DIGITS - 1] < 0:
        return -1
    return total.digits[SUM_DIGITS - 1] > 0 or remainder > 0
