# Keys: the caller's doubles as integers in the same order, smaller being better.
#
# A double is a sign and a magnitude, so its key is that signed magnitude. -0.0 meets 0.0,
# maximising is negation, and comparisons do not depend on the floating-point mode (a
# library built with -ffast-math can make the whole process read subnormals as zero).

cdef extern from *:
    const Key INFINITY_KEY "INT64_C(0x7FF0000000000000)"

cdef enum:
    FLOAT_INFINITY = 0x7F800000  # its bits, and so its `single_key`


cdef inline Key key_of(int64_t bits, int64_t flip) noexcept nogil:
    """Return the key of a double's bits. `flip` is -1 to maximise, and 0 to minimise."""
    cdef int64_t negative = (bits >> 63) ^ flip
    return ((bits & INT64_MAX) ^ negative) - negative


cdef inline int32_t single_key(float value) noexcept nogil:
    """Return the key of a float. It rises about as the logarithm of the value does."""
    cdef int32_t bits = float_bits(value)
    cdef int32_t negative = bits >> 31
    return ((bits & INT32_MAX) ^ negative) - negative


cdef inline double value_of(Key key) noexcept nogil:
    """Return the double that a key stands for, negated if it was maximised."""
    cdef int64_t negative = key >> 63
    return bits_as_double(((key ^ negative) - negative) | (negative & INT64_MIN))


cdef inline bint is_nan(Key key) noexcept nogil:
    """Return whether the key is that of a NaN."""
    return <uint64_t>key + <uint64_t>INFINITY_KEY > 2 * <uint64_t>INFINITY_KEY


cdef inline bint is_infinite(Key key) noexcept nogil:
    """Return whether the key is that of either infinity."""
    return (key == INFINITY_KEY) | (key == -INFINITY_KEY)


cdef inline int64_t flip_of(const Population* population, Size objective) noexcept nogil:
    """Return -1 if the objective is maximised, and else 0."""
    return -1 if population.maximize != NULL and population.maximize[objective] else 0


cdef inline Key key_at(const Population* population, Size row, Size objective) noexcept nogil:
    """Return the key of one value of the population."""
    cdef const char* value = value_address(population, row, objective)
    return key_of(load_bits(value), flip_of(population, objective))


cdef void load_keys(
    Worker* worker, Key* keys, const Population* population, Size objective,
    const Index* rows, Size count,
) noexcept nogil:
    """Write the keys of one objective of the given rows. A NaN stops the job."""
    cdef const char* values = value_address(population, 0, objective)
    cdef Size i, stride = population.row_stride
    cdef int64_t flip = flip_of(population, objective), infinity = INFINITY_KEY, headroom = 0
    for i in range(count):
        keys[i] = load_bits(values + rows[i] * stride)
    for i in range(count):
        headroom |= infinity - (keys[i] & INT64_MAX)
        keys[i] = key_of(keys[i], flip)
    if headroom < 0:
        stop(worker, FOUND_NAN)
