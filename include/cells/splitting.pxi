# Splitting the rows into cells. Each split is by value, near the median of one
# objective, so rows with equal marks stay together and no row is dominated from above the split.

cdef enum:
    SPREAD_SAMPLE = 64  # the bits of a word
    MOST_OPPOSED = 16  # objectives among which opposed ones are sought
    LOOSE_CELLS = 16  # a region of more cells need not be split at a whole number of them
    SHARED_REGIONS = 256  # the most that the caller splits before the team takes them

cdef struct Region:
    Size start, size

cdef struct Splitting:
    const Cells* cells
    Size rows_per_cell
    Size least_rows  # of a cell. Each run of this many rows thus starts at most one.
    Index* sizes  # by start // least_rows: the size of the cell that starts there
    Region* regions
    Counter has_failed


cdef Range sample_marks(uint64_t* lower, const Index* marks, Size size) noexcept nogil:
    """Returns the range of a sample. `lower` gets a bit for each in the lower half of that."""
    cdef Index[SPREAD_SAMPLE] sample
    cdef uint8_t[SPREAD_SAMPLE] is_upper
    cdef Size i
    for i in range(SPREAD_SAMPLE):
        sample[i] = marks[<uint64_t>i * size // SPREAD_SAMPLE]
    cdef Range span = range_of(sample, SPREAD_SAMPLE)
    cdef Index middle = span.low + (span.high - span.low) // 2
    for i in range(SPREAD_SAMPLE):
        is_upper[i] = sample[i] > middle
    lower[0] = bytes_without(is_upper, 0)
    return span


cdef inline bint are_opposed(uint64_t lower, uint64_t other) noexcept nogil:
    """Whether the rows that are low in one objective are nearly all high in the other."""
    return count_bits(lower ^ other) >= SPREAD_SAMPLE - 4 and 16 <= count_bits(lower) <= 48


cdef Size objective_to_split(const Cells* cells, Region region) noexcept nogil:
    """One that opposes another, since neither side can then dominate. Or else the most spread.

    An earlier objective wins if it is nearly as spread: regions that are split alike have boxes
    that line up, so fewer cells lie below each.
    """
    cdef uint64_t[MOST_OPPOSED + 1] lower
    cdef Size j, other, best = 0
    cdef Index widest = 0
    cdef Range span
    for j in range(cells.objectives):
        span = sample_marks(
            lower + min(j, MOST_OPPOSED), cells.marks[j] + region.start, region.size
        )
        if j < MOST_OPPOSED:
            for other in range(j):
                if are_opposed(lower[j], lower[other]):
                    return j
        if span.high - span.low - widest > widest // 3:
            best, widest = j, span.high - span.low
    return best


cdef Size find_bound(
    Index* bound, const Index* marks, Size count, Size wanted, Size slack
) noexcept nogil:
    """Returns how many marks are below it: within `slack` of `wanted`, if ties allow."""
    cdef Range span = range_of(marks, count)
    cdef int64_t low = span.low, high = <int64_t>span.high + 1, guess
    cdef Size below_low = 0, below_high = count, below, tries = 0
    while high - low > 1:
        tries += 1
        guess = low + (high - low) * (wanted - below_low) // (below_high - below_low)
        if tries > 2 and tries % 2:  # halving makes sure of an end
            guess = (low + high) // 2
        guess = min(max(guess, low + 1), high - 1)
        below = count_below(marks, count, <Index>guess)
        if wanted - slack <= below <= wanted + slack:
            bound[0] = <Index>guess
            return below
        if below < wanted:
            low, below_low = guess, below
        else:
            high, below_high = guess, below
    if wanted - below_low < below_high - wanted:
        bound[0] = <Index>low
        return below_low
    bound[0] = <Index>high
    return below_high


cdef Size split_region(Worker* worker, Splitting* splitting, Region region) noexcept nogil:
    """Returns the size of the lower side, or 0 if ties prevent a split near the middle."""
    cdef const Cells* cells = splitting.cells
    cdef Scratch note = worker.scratch
    cdef Index* upper = take_indices(worker, region.size)
    if stopped_after(worker, region.size * cells.objectives):
        return 0
    cdef Size j, objective = objective_to_split(cells, region)
    cdef Index* marks = cells.marks[objective] + region.start
    cdef Size count = (region.size + splitting.rows_per_cell - 1) // splitting.rows_per_cell
    cdef Size wanted = <int64_t>region.size * (count // 2) // count
    cdef Size slack = (count * splitting.rows_per_cell - region.size) // 4
    if count > LOOSE_CELLS:
        slack = region.size // 64
    cdef Index bound
    cdef Size below = find_bound(&bound, marks, region.size, wanted, min(slack, region.size // 16))
    if min(below, region.size - below) < max(region.size // 4, splitting.least_rows):
        counter_set(&splitting.has_failed, True)
        return 0
    if cells.items != cells.marks[0]:
        move_lower_first(cells.items + region.start, upper, marks, region.size, bound)
    for j in range(cells.objectives):
        if j != objective:
            move_lower_first(cells.marks[j] + region.start, upper, marks, region.size, bound)
    move_lower_first(marks, upper, marks, region.size, bound)
    release(worker, note)
    return below


cdef void split_fully(Worker* worker, Splitting* splitting, Region region) noexcept nogil:
    cdef Size below
    while region.size > splitting.rows_per_cell:
        below = split_region(worker, splitting, region)
        if below == 0:
            return
        split_fully(worker, splitting, Region(region.start, below))
        region = Region(region.start + below, region.size - below)
    splitting.sizes[region.start // splitting.least_rows] = region.size


cdef void split_shared_region(Worker* worker, void* context, Size which) noexcept nogil:
    cdef Splitting* splitting = <Splitting*>context
    split_fully(worker, splitting, splitting.regions[which])


cdef void halve_shared_region(Worker* worker, void* context, Size which) noexcept nogil:
    """Regions lie at the even places. The upper side goes to the odd place after."""
    cdef Splitting* splitting = <Splitting*>context
    cdef Region* pair = splitting.regions + 2 * which
    cdef Size below = split_region(worker, splitting, pair[0])
    pair[1] = Region(pair[0].start + below, pair[0].size - below)
    pair[0].size = below


cdef bint split_into_cells(Worker* caller, Cells* cells) noexcept nogil:
    """Reorder the items and marks cell by cell, and list the cells.

    Return False if ties between marks prevent it.
    """
    cdef Splitting splitting
    splitting.cells = cells
    splitting.rows_per_cell = min(max(caller.job.thresholds.rows_per_cell, 8), TILE)
    splitting.least_rows = splitting.rows_per_cell // 4
    splitting.sizes = take_indices(caller, cells.rows // splitting.least_rows + 1)
    splitting.regions = <Region*>take(caller, SHARED_REGIONS, sizeof(Region))
    counter_set(&splitting.has_failed, False)
    if stopped(caller):
        return False
    cdef Size i, smallest = cells.rows, count = 1
    cdef Size wanted = min(team_size(caller), SHARED_REGIONS // 2)
    splitting.regions[0] = Region(0, cells.rows)
    while count < wanted and smallest > splitting.rows_per_cell:
        for i in range(count - 1, 0, -1):
            splitting.regions[2 * i] = splitting.regions[i]
        share(caller, halve_shared_region, &splitting, count)
        if stopped(caller) or counter_get(&splitting.has_failed):
            return False
        count *= 2
        for i in range(count):
            smallest = min(smallest, splitting.regions[i].size)
    share(caller, split_shared_region, &splitting, count)
    if stopped(caller) or counter_get(&splitting.has_failed):
        return False
    list_cells(caller, cells, &splitting)
    return not stopped(caller)


cdef void list_cells(Worker* caller, Cells* cells, const Splitting* splitting) noexcept nogil:
    cdef Size i, start = 0
    cells.count = 0
    while start < cells.rows:
        start += splitting.sizes[start // splitting.least_rows]
        cells.count += 1
    cells.cell = <Cell*>take_zeros(caller, cells.count, sizeof(Cell))
    start = 0
    if stopped(caller):
        return
    for i in range(cells.count):
        cells.cell[i].start = start
        cells.cell[i].size = splitting.sizes[start // splitting.least_rows]
        start += cells.cell[i].size
