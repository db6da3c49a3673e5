# The screen discards most dominated rows of a large population in one pass over its values.
#
# Each objective is cut into equal steps, of its values or else of their logarithms. A tile of
# strong rows, the pivots, gets a table of those on a lower step than each step. A pivot that is
# in the table entries of all of a row's objectives is better in every one, so nothing needs
# confirming. A NaN is on step 0, and passes. Ties and clusters defeat the screen; they are left
# to the sieve.

cdef enum:
    SCREENED_OBJECTIVES = 12  # with more, random rows seldom dominate
    SCREEN_ROWS = 64  # at a time: a bit of one word for each
    TOP_STEP = MAX_LEVELS - 2
    FLOAT_256 = 0x43800000  # as bits
    FLOAT_INFINITY = 0x7F800000
    SCALE_ROWS = 64  # sampled to set the steps

cdef struct Screen:
    Size objectives
    double* origins  # for each value of SCREEN_ROWS packed rows
    double* scales  # negative where the objective is maximised
    float* log_origins  # likewise. Where log_scales is not 0, it takes the place of the scale.
    float* log_scales
    bint has_logarithms
    Set* tables
    uint64_t* strongest  # the first word of each entry, which decides most rows
    int64_t* values  # room for the rows in hand
    Index* steps


cdef inline Index step_of(float scaled) noexcept nogil:
    # From 256 to 512, a float's leading fraction bits count the steps. Its bits are clamped as an
    # integer, which vectorises well.
    cdef Index bits = float_bits(scaled + <float>256)
    bits &= -<Index>(bits <= FLOAT_INFINITY)
    bits = min(max(bits, FLOAT_256), FLOAT_256 + (TOP_STEP << 15))
    return bits >> 15 & 255


cdef inline void find_steps(
    Index* steps, const Screen* screen, const char* values, Size count
) noexcept nogil:
    """`values` are packed rows."""
    cdef const double* origins = screen.origins
    cdef const double* scales = screen.scales
    cdef const float* log_origins = screen.log_origins
    cdef const float* log_scales = screen.log_scales
    cdef double value
    cdef float single, linear, logarithmic
    cdef Size i
    if not screen.has_logarithms:
        for i in range(count * screen.objectives):
            value = bits_as_double(load_bits(values + 8 * i))
            steps[i] = step_of(<float>((value - origins[i]) * scales[i]))
        return
    for i in range(count * screen.objectives):
        value = bits_as_double(load_bits(values + 8 * i))
        single = <float>value
        linear = <float>((value - origins[i]) * scales[i])
        logarithmic = (<float>single_key(single) - log_origins[i]) * log_scales[i]
        steps[i] = step_of(logarithmic if (log_scales[i] != 0) & (single == single) else linear)


cdef inline uint64_t unbeaten(const Screen* screen, Size count, Size objectives) noexcept nogil:
    """A bit for each of the rows in hand that the 64 strongest pivots let pass."""
    cdef const uint64_t* strongest = screen.strongest
    cdef const Index* steps = screen.steps
    cdef uint64_t pivots, rows = 0
    cdef Size i, j
    for i in range(count - 1, -1, -1):
        pivots = strongest[steps[i * objectives]]
        for j in range(1, objectives):
            pivots &= strongest[j * MAX_LEVELS + steps[i * objectives + j]]
        rows += rows + (pivots == 0)
    return rows


cdef Size list_passing(
    Index* places, const Screen* screen, const char* values, Size count
) noexcept nogil:
    cdef Size j, passed = 0, objectives = screen.objectives
    cdef const Index* steps
    cdef uint64_t rows
    cdef Set pivots
    find_steps(screen.steps, screen, values, count)
    if objectives == 2:  # a constant count unrolls the inner loop
        rows = unbeaten(screen, count, 2)
    elif objectives == 3:
        rows = unbeaten(screen, count, 3)
    elif objectives == 4:
        rows = unbeaten(screen, count, 4)
    else:
        rows = unbeaten(screen, count, objectives)
    while rows:
        places[passed] = lowest_bit(rows)
        steps = screen.steps + lowest_bit(rows) * objectives
        rows &= rows - 1
        pivots = screen.tables[steps[0]]
        for j in range(1, objectives):
            pivots = set_and(pivots, screen.tables[j * MAX_LEVELS + steps[j]])
        passed += not set_any(pivots)
    return passed


cdef struct Spread:
    # A sample's best value, its median, and nearly its worst, so that penalties do not count.
    double low, median, high


cdef inline double lopsidedness(Spread spread) noexcept nogil:
    """From 0, if the median is halfway, to 0.5, if it is at an end."""
    return fabs((spread.median - spread.low) / (spread.high - spread.low) - 0.5)


cdef void set_steps_of(Screen* screen, Size objective, Spread spread, double sign) noexcept nogil:
    cdef Spread logarithms = Spread(
        single_key(<float>spread.low), single_key(<float>spread.median),
        single_key(<float>spread.high),
    )
    cdef bint is_skewed = lopsidedness(spread) > max(lopsidedness(logarithms), 0.37)
    if is_skewed:
        spread = logarithms
        screen.has_logarithms = True
    cdef double width = spread.high - spread.low
    cdef double origin = sign * (spread.low - width / 16)
    cdef double scale = sign * 0.85 * TOP_STEP / width if width > 0 else 0
    cdef Size i, place
    for i in range(SCREEN_ROWS):
        place = i * screen.objectives + objective
        screen.origins[place] = origin
        screen.scales[place] = scale
        screen.log_origins[place] = <float>origin if is_skewed else 0
        screen.log_scales[place] = <float>scale if is_skewed else 0


cdef void set_steps(Worker* worker, Screen* screen, const Population* sample) noexcept nogil:
    cdef Key* keys = take_keys(worker, SCALE_ROWS)
    cdef Index* order = take_indices(worker, SCALE_ROWS)
    cdef Size i, j
    cdef Spread spread
    for j in range(screen.objectives):
        if stopped(worker):
            return
        for i in range(SCALE_ROWS):
            keys[i] = key_at(sample, <int64_t>i * sample.rows // SCALE_ROWS, j)
        sort_indices(worker, order, keys, SCALE_ROWS, NULL, NULL)
        if stopped(worker):
            return
        spread.low = value_of(keys[order[0]])
        spread.median = value_of(keys[order[SCALE_ROWS // 2]])
        spread.high = value_of(keys[order[SCALE_ROWS * 7 // 8]])
        set_steps_of(screen, j, spread, -1 if flip_of(sample, j) else 1)


cdef void set_pivots(Worker* worker, Screen* screen, const Population* sample) noexcept nogil:
    """The sampled rows that dominate the most volume."""
    cdef Size i, j, first = 0, count = sample.rows, objectives = screen.objectives
    cdef uint8_t* above = <uint8_t*>take(worker, count, objectives)  # the step after each value's
    cdef Key* keys = take_keys(worker, count)
    cdef Index* order = take_indices(worker, count + TILE)
    cdef double volume
    cdef Index step
    while first < count and not stopped(worker):
        find_steps(screen.steps, screen, cell(sample, first, 0), min(count - first, SCREEN_ROWS))
        for i in range(first, min(first + SCREEN_ROWS, count)):
            volume = 1
            for j in range(objectives):
                step = screen.steps[(i - first) * objectives + j]
                step = TOP_STEP if is_nan(key_at(sample, i, j)) else step  # so it beats no row
                above[j * count + i] = step + 1
                volume *= TOP_STEP + 1 - step
            keys[i] = -load_bits(&volume)
        first += SCREEN_ROWS
    sort_indices(worker, order, keys, count, NULL, NULL)
    if stopped(worker):
        return
    for i in range(count, TILE):
        order[i] = order[0]
    cdef Tile tile = Tile(TILE, order, NULL)
    for j in range(objectives):
        build_table(screen.tables + j * MAX_LEVELS, &tile, above + j * count, 8)
    for i in range(objectives * MAX_LEVELS):
        screen.strongest[i] = (<const uint64_t*>(screen.tables + i))[0]


cdef bint make_screen(
    Worker* worker, Screen* screen, const Population* population, const Index* rows, Size count,
    Size sampled,
) noexcept nogil:
    """From a sample of `rows`, or of all rows if that is NULL. False if it would not pay."""
    cdef Size i, place, objectives = population.objectives, size = SCREEN_ROWS * objectives
    screen[0] = Screen(
        objectives=objectives,
        origins=<double*>take_keys(worker, size),
        scales=<double*>take_keys(worker, size),
        log_origins=<float*>take(worker, size, sizeof(float)),
        log_scales=<float*>take(worker, size, sizeof(float)),
        has_logarithms=False,
        tables=<Set*>take(worker, objectives * MAX_LEVELS, sizeof(Set)),
        strongest=<uint64_t*>take_keys(worker, objectives * MAX_LEVELS),
        values=take_keys(worker, size),
        steps=take_indices(worker, size),
    )
    cdef Index* picked = take_indices(worker, sampled + SCREEN_ROWS)
    if stopped(worker):
        return False
    for i in range(sampled):  # in runs of 8, which share cache lines
        place = <int64_t>(i & ~7) * count // sampled + (i & 7)
        picked[i] = place if rows == NULL else rows[place]
    cdef Population sample = copy_rows(worker, population, picked, sampled)
    set_steps(worker, screen, &sample)
    set_pivots(worker, screen, &sample)
    if stopped(worker):
        return False
    for i in range(SCREEN_ROWS):
        picked[i] = <int64_t>i * sampled // SCREEN_ROWS
    pack_rows(screen.values, &sample, picked, SCREEN_ROWS)
    return 4 * list_passing(picked, screen, <char*>screen.values, SCREEN_ROWS) < 3 * SCREEN_ROWS


cdef Size screen_rows(
    Worker* worker, const Screen* screen, const Population* population, Index* rows, Size count,
    bint listed,
) noexcept nogil:
    """Keep in `rows` those that pass. Unless `listed`, all rows are screened."""
    cdef Index[SCREEN_ROWS] places, in_hand
    cdef Size i, size, first = 0, kept = 0
    cdef bint in_place = (
        not listed
        and population.objective_stride == 8 and population.row_stride == 8 * screen.objectives
    )
    cdef const char* values = <char*>screen.values
    while first < count and not stopped_after(worker, SCREEN_ROWS * screen.objectives):
        size = min(count - first, SCREEN_ROWS)
        if listed:
            memcpy(in_hand, rows + first, size * sizeof(Index))
        else:
            count_up(in_hand, first, size)
        if in_place:
            values = cell(population, first, 0)
        else:
            pack_rows(screen.values, population, in_hand, size)
        for i in range(list_passing(places, screen, values, size)):
            rows[kept] = in_hand[places[i]]
            kept += 1
        first += size
    return kept


cdef Size screen_all(Worker* worker, const Population* population, Index* rows) noexcept nogil:
    """List, in order, rows that include the whole first front and every NaN, and count them."""
    cdef Scratch note = worker.scratch
    cdef Size before, sampled, count = population.rows, objectives = population.objectives
    cdef Size least = max(worker.job.thresholds.screen_rows, 1)
    cdef bint listed = False
    cdef Screen screen
    while count >= least and 2 <= objectives <= SCREENED_OBJECTIVES:
        # More objectives leave more rows, which makes better pivots worth a larger sample.
        sampled = min(max(count >> max((5 if listed else 11) - objectives, 0), 512), count)
        sampled = sampled if listed else min(sampled, max(count // 32, 512))
        if not make_screen(worker, &screen, population, rows if listed else NULL, count, sampled):
            break
        before, count = count, screen_rows(worker, &screen, population, rows, count, listed)
        listed = True
        release(worker, note)
        if 2 * count > before:
            break
    release(worker, note)
    if not listed and not stopped(worker):
        count_up(rows, 0, count)
    return count
