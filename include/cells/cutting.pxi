# Cutting the rows into cells. Each cut is by value, near the median of one
# objective, so rows with equal marks stay together and no row is dominated from above the cut.

cdef enum:
    SPREAD_SAMPLE = 64  # the bits of a word
    MOST_OPPOSED = 16  # objectives among which opposed ones are sought
    LOOSE_CELLS = 16  # a part of more cells need not be cut at a whole number of them
    SHARED_PARTS = 256  # the most that the caller cuts before the team takes them

cdef struct Part:
    Size start, size

cdef struct Cutting:
    const Cells* cells
    Size cell_rows
    Size least_rows  # of a cell. Each run of this many rows thus starts at most one.
    Index* sizes  # by start // least_rows: the size of the cell that starts there
    Part* parts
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


cdef Size objective_to_cut(const Cells* cells, Part part) noexcept nogil:
    """One that opposes another, since neither side can then dominate. Or else the most spread.

    An earlier objective wins if it is nearly as spread: parts that are cut alike have boxes that
    line up, so fewer cells lie below each.
    """
    cdef uint64_t[MOST_OPPOSED + 1] lower
    cdef Size j, other, best = 0
    cdef Index widest = 0
    cdef Range span
    for j in range(cells.objectives):
        span = sample_marks(lower + min(j, MOST_OPPOSED), cells.marks[j] + part.start, part.size)
        for other in range(j if j < MOST_OPPOSED else 0):
            if are_opposed(lower[j], lower[other]):
                return j
        if span.high - span.low - widest > widest // 3:
            best, widest = j, span.high - span.low
    return best


cdef Size find_pivot(
    Index* pivot, const Index* marks, Size count, Size wanted, Size slack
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
            pivot[0] = <Index>guess
            return below
        if below < wanted:
            low, below_low = guess, below
        else:
            high, below_high = guess, below
    if wanted - below_low < below_high - wanted:
        pivot[0] = <Index>low
        return below_low
    pivot[0] = <Index>high
    return below_high


cdef Size cut_part(Worker* worker, Cutting* cutting, Part part) noexcept nogil:
    """Returns the size of the lower side, or 0 if ties prevent a cut near the middle."""
    cdef const Cells* cells = cutting.cells
    cdef Scratch note = worker.scratch
    cdef Index* upper = take_indices(worker, part.size)
    if stopped_after(worker, part.size * cells.objectives):
        return 0
    cdef Size j, objective = objective_to_cut(cells, part)
    cdef Index* marks = cells.marks[objective] + part.start
    cdef Size count = (part.size + cutting.cell_rows - 1) // cutting.cell_rows
    cdef Size wanted = <int64_t>part.size * (count // 2) // count
    cdef Size slack = (count * cutting.cell_rows - part.size) // 4
    if count > LOOSE_CELLS:
        slack = part.size // 64
    cdef Index pivot
    cdef Size below = find_pivot(&pivot, marks, part.size, wanted, min(slack, part.size // 16))
    if min(below, part.size - below) < max(part.size // 4, cutting.least_rows):
        counter_set(&cutting.has_failed, True)
        return 0
    if cells.items != cells.marks[0]:
        move_lower_first(cells.items + part.start, upper, marks, part.size, pivot)
    for j in range(cells.objectives):
        if j != objective:
            move_lower_first(cells.marks[j] + part.start, upper, marks, part.size, pivot)
    move_lower_first(marks, upper, marks, part.size, pivot)
    release(worker, note)
    return below


cdef void cut_into_cells(Worker* worker, Cutting* cutting, Part part) noexcept nogil:
    cdef Size below
    while part.size > cutting.cell_rows:
        below = cut_part(worker, cutting, part)
        if below == 0:
            return
        cut_into_cells(worker, cutting, Part(part.start, below))
        part = Part(part.start + below, part.size - below)
    cutting.sizes[part.start // cutting.least_rows] = part.size


cdef void cut_shared_part(Worker* worker, void* context, Size which) noexcept nogil:
    cdef Cutting* cutting = <Cutting*>context
    cut_into_cells(worker, cutting, cutting.parts[which])


cdef void halve_shared_part(Worker* worker, void* context, Size which) noexcept nogil:
    """Parts lie at the even places. The upper side goes to the odd place after."""
    cdef Cutting* cutting = <Cutting*>context
    cdef Part* pair = cutting.parts + 2 * which
    cdef Size below = cut_part(worker, cutting, pair[0])
    pair[1] = Part(pair[0].start + below, pair[0].size - below)
    pair[0].size = below


cdef bint cut_all(Worker* caller, Cells* cells) noexcept nogil:
    """List the cells, or return False if ties between marks prevent it."""
    cdef Cutting cutting
    cutting.cells = cells
    cutting.cell_rows = min(max(caller.job.thresholds.cell_rows, 8), TILE)
    cutting.least_rows = cutting.cell_rows // 4
    cutting.sizes = take_indices(caller, cells.rows // cutting.least_rows + 1)
    cutting.parts = <Part*>take(caller, SHARED_PARTS, sizeof(Part))
    counter_set(&cutting.has_failed, False)
    if stopped(caller):
        return False
    cdef Size i, smallest = cells.rows, count = 1
    cutting.parts[0] = Part(0, cells.rows)
    while count < min(team_size(caller), SHARED_PARTS // 2) and smallest > cutting.cell_rows:
        for i in range(count - 1, 0, -1):
            cutting.parts[2 * i] = cutting.parts[i]
        share(caller, halve_shared_part, &cutting, count)
        if stopped(caller) or counter_get(&cutting.has_failed):
            return False
        count *= 2
        for i in range(count):
            smallest = min(smallest, cutting.parts[i].size)
    share(caller, cut_shared_part, &cutting, count)
    if stopped(caller) or counter_get(&cutting.has_failed):
        return False
    list_cells(caller, cells, &cutting)
    return not stopped(caller)


cdef void list_cells(Worker* caller, Cells* cells, const Cutting* cutting) noexcept nogil:
    cdef Size i, start = 0
    cells.count = 0
    while start < cells.rows:
        start += cutting.sizes[start // cutting.least_rows]
        cells.count += 1
    cells.cell = <Cell*>take_zeros(caller, cells.count, sizeof(Cell))
    start = 0
    for i in range(0 if stopped(caller) else cells.count):
        cells.cell[i].start = start
        cells.cell[i].size = cutting.sizes[start // cutting.least_rows]
        start += cells.cell[i].size
