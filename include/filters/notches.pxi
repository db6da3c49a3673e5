# Notches: a coarse scale for each objective, read straight from the caller's values.
#
# An objective is divided into equal notches, of its values or else of their logarithms. A row on a
# lower notch is better, for certain. A NaN is on notch 0, so no row is ever better than it.

cdef enum:
    ROWS_IN_HAND = 64  # a bit of one word for each
    SCALE_ROWS = 64  # sampled to set the notches
    TOP_NOTCH = MAX_LEVELS - 2
    FINE_BITS = 15  # a fine notch is a notch with this many bits of fraction
    FLOAT_256 = 0x43800000  # as bits

cdef extern from *:
    # A median this far from the middle of the range leaves most notches nearly empty.
    const double MOST_LOPSIDEDNESS "0.37"
    # Of the notches, for the sample's range. The others are for the rows beyond it.
    const double SAMPLED_SHARE "0.85"

cdef struct Scale:
    Size objectives
    double* origins  # for each value of ROWS_IN_HAND packed rows
    double* factors  # negative where the objective is maximised
    float* log_origins  # likewise. Where a log factor is not 0, it takes the place of the factor.
    float* log_factors
    bint has_logarithms

# Some of a population's rows, ascending.
cdef struct Shortlist:
    const Population* population
    Index* rows
    Size count
    bint is_listed  # if not, it is every row, and `rows` is still to be written

# Room for the rows that a worker is looking at.
cdef struct Hand:
    Index[ROWS_IN_HAND] rows
    int64_t* values
    Index* notches

cdef struct Spread:
    # A sample's best value, its median, and nearly its worst, so that penalties do not count.
    double low, median, high
    double least_nonzero  # for logarithms, which a zero would stretch over 38 empty decades


cdef inline Index fine_notch_of(float scaled) noexcept nogil:
    # From 256 to 512, a float's fraction bits count the notches. Its bits are clamped as an
    # integer, which vectorises well.
    cdef Index bits = float_bits(scaled + <float>256)
    bits = value_if(bits <= FLOAT_INFINITY, bits)
    return min(max(bits, FLOAT_256), FLOAT_256 + (TOP_NOTCH << FINE_BITS)) - FLOAT_256


cdef inline void find_notches(
    Index* notches, const Scale* scale, const char* values, Size count, int dropped_bits
) noexcept nogil:
    """Write the fine notch of each value of some packed rows, less its last bits."""
    cdef const double* origins = scale.origins
    cdef const double* factors = scale.factors
    cdef const float* log_origins = scale.log_origins
    cdef const float* log_factors = scale.log_factors
    cdef double value
    cdef float single, linear, logarithmic
    cdef bint takes_logarithm
    cdef Size i
    if not scale.has_logarithms:
        for i in range(count * scale.objectives):
            value = bits_as_double(load_bits(values + 8 * i))
            notches[i] = fine_notch_of(<float>((value - origins[i]) * factors[i])) >> dropped_bits
        return
    for i in range(count * scale.objectives):
        value = bits_as_double(load_bits(values + 8 * i))
        single = <float>value
        linear = <float>((value - origins[i]) * factors[i])
        logarithmic = (<float>single_key(single) - log_origins[i]) * log_factors[i]
        takes_logarithm = (log_factors[i] != 0) & (single == single)
        notches[i] = fine_notch_of(logarithmic if takes_logarithm else linear) >> dropped_bits


cdef inline void make_hand(Worker* worker, Hand* hand, Size objectives) noexcept nogil:
    """Give the hand room, in the worker's scratch, for its values and notches."""
    hand.values = take_keys(worker, ROWS_IN_HAND * objectives)
    hand.notches = take_indices(worker, ROWS_IN_HAND * objectives)


cdef inline const char* take_in_hand(
    Hand* hand, const Shortlist* shortlist, Size first, Size count
) noexcept nogil:
    """Write `count` rows of the shortlist to the hand, and return their values, packed."""
    cdef const Population* population = shortlist.population
    if shortlist.is_listed:
        memcpy(hand.rows, shortlist.rows + first, count * sizeof(Index))
    else:
        count_up(hand.rows, first, count)
        if population.objective_stride == 8 and population.row_stride == 8 * population.objectives:
            return value_address(population, first, 0)
    pack_rows(hand.values, population, hand.rows, count)
    return <char*>hand.values


cdef inline double lopsidedness(Spread spread) noexcept nogil:
    """From 0, if the median is halfway, to 0.5, if it is at an end."""
    return fabs((spread.median - spread.low) / (spread.high - spread.low) - 0.5)


cdef void set_notches_of(Scale* scale, Size objective, Spread spread, double sign) noexcept nogil:
    cdef Spread logarithms = Spread(
        single_key(<float>spread.least_nonzero), single_key(<float>spread.median),
        single_key(<float>spread.high), 0,
    )
    cdef bint is_skewed = lopsidedness(spread) > max(lopsidedness(logarithms), MOST_LOPSIDEDNESS)
    if is_skewed:
        spread = logarithms
        scale.has_logarithms = True
    cdef double width = spread.high - spread.low
    cdef double origin = sign * (spread.low - width / 16)
    cdef double factor = sign * SAMPLED_SHARE * TOP_NOTCH / width if width > 0 else 0
    cdef Size i, place
    for i in range(ROWS_IN_HAND):
        place = i * scale.objectives + objective
        scale.origins[place] = origin
        scale.factors[place] = factor
        scale.log_origins[place] = <float>origin if is_skewed else 0
        scale.log_factors[place] = <float>factor if is_skewed else 0


cdef Scale scale_for(Worker* worker, const Population* sample) noexcept nogil:
    """Return notches that suit the sample, in the worker's scratch."""
    cdef Size i, j, size = ROWS_IN_HAND * sample.objectives
    cdef Scale scale = Scale(
        objectives=sample.objectives,
        origins=<double*>take_keys(worker, size),
        factors=<double*>take_keys(worker, size),
        log_origins=<float*>take(worker, size, sizeof(float)),
        log_factors=<float*>take(worker, size, sizeof(float)),
        has_logarithms=False,
    )
    cdef Key* keys = take_keys(worker, SCALE_ROWS)
    cdef Index* order = take_indices(worker, SCALE_ROWS)
    cdef Spread spread
    for j in range(sample.objectives):
        if stopped(worker):
            break
        for i in range(SCALE_ROWS):
            keys[i] = key_at(sample, <int64_t>i * sample.rows // SCALE_ROWS, j)
        sort_indices(worker, order, keys, SCALE_ROWS, NULL, NULL)
        if stopped(worker):
            break
        spread.low = value_of(keys[order[0]])
        spread.median = value_of(keys[order[SCALE_ROWS // 2]])
        spread.high = value_of(keys[order[SCALE_ROWS * 7 // 8]])
        i = 0
        while i < SCALE_ROWS // 4 and keys[order[i]] == 0:
            i += 1
        spread.least_nonzero = value_of(keys[order[i]])
        set_notches_of(&scale, j, spread, -1 if flip_of(sample, j) else 1)
    return scale
