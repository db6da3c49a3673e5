# Marks without sorting: a sample tells roughly where each value comes in its objective's order.
#
# A value is first put on a scale that is part linear and part logarithmic, as a short key is.
# The scale has equal bins, and each is then stretched by how many sampled values fall in it.
# Every step is monotone, so marks may tie but are never out of order.

cdef enum:
    SCALE_BITS = 30
    BIN_BITS = 10
    BIN_COUNT = 1024
    MOST_ESTIMATED = 12  # objectives; with more, the sorts are a small part of the work
    LEAST_SAMPLE = 80

cdef extern from *:
    const double WIDEST_RANGE "1e290"  # beyond it, the scale's factor could overflow or vanish
    # Of the scale, for its linear and its logarithmic part. An eighth is spare at either end.
    const double SHARE_OF_EACH "0.375"

cdef struct Estimate:
    double origin, linear, logarithmic, offset
    Index[BIN_COUNT + 1] starts  # the first mark of each bin

cdef struct Estimating:
    const Cells* cells
    const Estimate* estimates


cdef inline void put_on_scale(
    Index* points, const Key* keys, Size count, const Estimate* estimate
) noexcept nogil:
    cdef double origin = estimate.origin, linear = estimate.linear
    cdef double logarithmic = estimate.logarithmic, offset = estimate.offset
    cdef double point, last = (1 << SCALE_BITS) - 1
    cdef Size i
    for i in range(count):
        point = (value_of(keys[i]) - origin) * linear
        point += <Index>(keys[i] >> 32) * logarithmic + offset
        point = point if point > 0 else 0
        points[i] = <Index>(point if point < last else last)


cdef inline void stretch(Index* points, Size count, const Estimate* estimate) noexcept nogil:
    """Turn points on the scale into marks."""
    cdef int within_bits = SCALE_BITS - BIN_BITS
    cdef const Index* start
    cdef int64_t within
    cdef Size i
    for i in range(count):
        start = estimate.starts + (points[i] >> within_bits)
        within = points[i] & ((1 << within_bits) - 1)
        points[i] = start[0] + <Index>(within * (start[1] - start[0]) >> within_bits)


cdef bint fit_scale(Estimate* estimate, const Key* keys, Size count) noexcept nogil:
    """The finite keys take up the middle three quarters. False if they have no usable range."""
    cdef Key low = INFINITY_KEY, high = -INFINITY_KEY
    cdef double span = SHARE_OF_EACH * (1 << SCALE_BITS)
    cdef Size i
    for i in range(count):
        if -INFINITY_KEY < keys[i] < INFINITY_KEY:
            low = min(low, keys[i])
            high = max(high, keys[i])
    cdef double width = value_of(high) - value_of(low)
    if not 1 / WIDEST_RANGE < width < WIDEST_RANGE:
        return False
    estimate.origin = value_of(low)
    estimate.linear = span / width
    estimate.logarithmic = span / ((high >> 32) - (low >> 32) + 1)
    estimate.offset = span / 3 - (low >> 32) * estimate.logarithmic
    return True


cdef void fit_bins(Estimate* estimate, const Index* points, Size count) noexcept nogil:
    """An eighth of the marks are shared out evenly, for the values that the sample missed.

    In all they stay a little under a power of two. So then does each cell's share, which
    gives it the most levels.
    """
    cdef Index* starts = estimate.starts
    cdef Index for_each_bin = (1 << (SCALE_BITS - 3)) // BIN_COUNT
    cdef Index for_each_point = 13 * (1 << (SCALE_BITS - 4)) // count
    cdef Size i
    memset(starts, 0, sizeof(estimate.starts))
    for i in range(count):
        starts[(points[i] >> (SCALE_BITS - BIN_BITS)) + 1] += for_each_point
    for i in range(BIN_COUNT):
        starts[i + 1] += starts[i] + for_each_bin


cdef bint fit_objective(
    Worker* worker, Estimate* estimate, const Population* sample, Size objective
) noexcept nogil:
    """False if too many of its marks would tie, or crowd into a few bins."""
    cdef Size i, ties = 0, count = sample.rows
    cdef Key* keys = take_keys(worker, count)
    cdef Index* points = take_indices(worker, count + BLOCK)
    if stopped(worker):
        return False
    count_up(points, 0, count)
    load_keys(worker, keys, sample, objective, points, count)
    if stopped(worker) or not fit_scale(estimate, keys, count):
        return False
    put_on_scale(points, keys, count, estimate)
    fit_bins(estimate, points, count)
    stretch(points, count, estimate)
    merge_sort(points, count)
    # Marks that are evenly spread lie 2**SCALE_BITS / count apart.
    for i in range(1, count):
        ties += points[i] - points[i - 1] < (1 << (SCALE_BITS - 5)) // count
    return 100 * <int64_t>ties <= <int64_t>worker.job.thresholds.tied_percent * count


cdef bint has_shortcut(Worker* worker, const Population* sample) noexcept nogil:
    """Whether it shows duplicates, or objectives that sorting would find to agree or oppose."""
    cdef Folding folding = fold_duplicates(worker, sample)
    cdef Column* others = load_columns(worker, sample, 1, folding.originals, folding.numbers)
    cdef Columns columns = Columns(others, sample.objectives - 1, 0, folding.numbers, False, False)
    if stopped(worker) or sample.rows - folding.numbers > 2:
        return True
    return not skip_unchanged_orders(&columns) or columns.count < sample.objectives - 1


cdef Estimate* fit_estimates(Worker* worker, const Population* population) noexcept nogil:
    """One for each objective, or NULL if the population is better sorted."""
    cdef Estimate* estimates = <Estimate*>take(worker, population.objectives, sizeof(Estimate))
    cdef Scratch note = worker.scratch
    # With that many, rows that all stand twice show about eight duplicates.
    cdef Size i, count = min(max(4 * <Size>sqrt(population.rows), LEAST_SAMPLE), population.rows)
    cdef Size stride = population.rows // count
    cdef Index* rows = take_indices(worker, count + BLOCK)
    cdef uint64_t state = 0
    if stopped(worker):
        return NULL
    for i in range(count):
        rows[i] = random_below(&state, population.rows) if stride > 1 else i
    cdef Population sample = copy_rows(worker, population, rows, distinct_rows(rows, count))
    cdef bint suits = not stopped(worker)
    if suits and worker.job.thresholds.tied_percent < 100:
        suits = not has_shortcut(worker, &sample)
    for i in range(population.objectives):
        suits = suits and fit_objective(worker, estimates + i, &sample, i)
    release(worker, note)
    return estimates if suits else NULL


cdef Size distinct_rows(Index* rows, Size count) noexcept nogil:
    """Sort the rows, drop those that were drawn twice, and count the rest."""
    cdef Size i, kept = 1
    merge_sort(rows, count)
    for i in range(1, count):
        rows[kept] = rows[i]
        kept += rows[i] != rows[kept - 1]
    return kept


cdef void estimate_piece(Worker* worker, void* context, Size piece) noexcept nogil:
    cdef const Estimating* estimating = <Estimating*>context
    cdef const Cells* cells = estimating.cells
    cdef Size j, size, start = piece * LOAD_PIECE, end = min(start + LOAD_PIECE, cells.rows)
    cdef Key[LOAD_ROWS] keys
    while start < end and not stopped_after(worker, 4 * LOAD_ROWS * cells.objectives):
        size = min(end - start, LOAD_ROWS)
        count_up(cells.items + start, start, size)
        for j in range(cells.objectives):
            load_keys(worker, keys, cells.population, j, cells.items + start, size)
            put_on_scale(cells.marks[j] + start, keys, size, estimating.estimates + j)
            stretch(cells.marks[j] + start, size, estimating.estimates + j)
        start += size


cdef bint estimate_marks(Worker* caller, Cells* cells, const Population* population) noexcept nogil:
    """Fill in the marks and items, or return False if the population does not suit estimates."""
    cdef Estimating estimating = Estimating(cells, fit_estimates(caller, population))
    cdef Size j
    if estimating.estimates == NULL:
        return False
    cells.population = population
    cells.rows, cells.objectives = population.rows, population.objectives
    cells.items = take_indices(caller, cells.rows)
    cells.marks = <Index**>take(caller, cells.objectives, sizeof(Index*))
    if stopped(caller):
        return False
    for j in range(cells.objectives):
        cells.marks[j] = take_indices(caller, cells.rows)
    share(caller, estimate_piece, &estimating, (cells.rows + LOAD_PIECE - 1) // LOAD_PIECE)
    return not stopped(caller)
