# The grid's route, on one thread or several.
#
# Each worker sweeps a strip of the bins over a grid of its own. No row depends on a later
# strip, so each trails the one before it by a block of rows, whose ranks it enters at its edge.

cdef enum:
    MAX_STRIPS = 4  # each has to look at the rows of all those before it
    GIVEN_UP = -1

cdef struct Progress:
    Size swept, fronts

cdef struct Strips:
    const Columns* columns
    Index* ranks
    Grid whole  # what the grids have in common
    Size count
    Counter[MAX_STRIPS] swept  # how many numbers each has passed, or GIVEN_UP


cdef bint sweep_block(
    Worker* worker, Grid* grid, Range own, const Strips* strips, Size first, Size count
) noexcept nogil:
    """Sweep the strip's own numbers, and those of earlier strips that could lower its grid."""
    cdef const Index* y = strips.columns.column[0].position + first
    cdef const Index* z = strips.columns.column[1].position + first
    cdef Index* ranks = strips.ranks + first
    cdef Size i, row, front, kept = 0, limit = worker.cut.limit
    if strips.count == 1:
        return sweep_grid(grid, y, z, ranks, count, limit)
    cdef Index* rows = take_indices(worker, count)
    if stopped(worker):
        return False
    count_up(rows, 0, count)
    for i in range(keep_between(rows, rows, y, count, 0, own.high)):
        rows[kept] = row = rows[i]
        front = min(ranks[row], grid.fronts)
        kept += (y[row] >= own.low) | (z[row] < grid.lowest[front * grid.width])
    cdef Index* own_y = gathered(worker, y, rows, kept)
    cdef const Index* own_z = gathered(worker, z, rows, kept)
    cdef Index* found = gathered(worker, ranks, rows, kept)
    if stopped(worker):
        return False
    for i in range(kept):
        own_y[i] -= own.low
    if not sweep_grid(grid, own_y, own_z, found, kept, limit):
        return False
    for i in range(kept):
        if own_y[i] >= 0:
            ranks[rows[i]] = found[i]
    return True


cdef bint await_strip(Worker* worker, Counter* swept, Size numbers) noexcept nogil:
    """Tasks start in order, so the strip before is finished or under way."""
    cdef Size waits = 0
    while GIVEN_UP < counter_get(swept) < numbers and not stopped(worker):
        wait(worker, &waits)
    return counter_get(swept) >= numbers


cdef Size rows_behind_deepest(const Strips* strips, Range own, Size swept) noexcept nogil:
    """Return how many of the rows still to come the deepest row of the latest block dominates."""
    cdef const Index* y = strips.columns.column[0].position
    cdef const Index* z = strips.columns.column[1].position
    cdef Index deepest_y = INT32_MAX, deepest_z = INT32_MAX, deepest_rank = 0, count = 0
    cdef Size i
    for i in range(max(swept - TILE, 0), swept):
        if y[i] <= own.high and strips.ranks[i] >= deepest_rank:  # later strips have no ranks yet
            deepest_y, deepest_z, deepest_rank = y[i], z[i], strips.ranks[i]
    for i in range(swept, strips.columns.length):
        count += (y[i] > deepest_y) & (z[i] > deepest_z)
    return count


cdef bint will_fill(const Strips* strips, Range own, Progress earlier, Progress now) noexcept nogil:
    """Return whether the fronts will be too many if they go on opening as they have of late.

    Only rows behind the deepest are expected to open more. In a chain that is all of them. The
    history of a search may start as a chain, but most of its rows then lie beside it.
    """
    cdef Size rows = strips.columns.length
    cdef Size room = min(MOST_FORECAST_FRONTS * <Size>sqrt(rows), rows // 2) - now.fronts
    cdef double rate = <double>(now.fronts - earlier.fronts) / (now.swept - earlier.swept)
    return rate * rows > room and rate * rows_behind_deepest(strips, own, now.swept) > room


cdef void sweep_strip(Worker* worker, void* context, Size strip) noexcept nogil:
    cdef Strips* strips = <Strips*>context
    cdef Scratch note = worker.scratch
    cdef Grid grid = strips.whole
    cdef Size end, first = 0, numbers = strips.columns.length
    cdef Size bins = (numbers >> grid.shift) // strips.count + 1
    cdef Range own = Range(
        min(strip * bins << grid.shift, numbers), min((strip + 1) * bins << grid.shift, numbers) - 1
    )
    grid.heights += own.low
    grid.raised += own.low
    grid.bins, grid.width = bins, grid_width(bins)
    grid.entries = max(
        GRID_ENTRIES * (numbers // strips.count),
        (grid.most_fronts + 1 + 2 * ROWS_A_SEARCH) * grid_width(1),  # bins cannot be wider
        (1 + ROWS_A_SEARCH) * grid.width,
    )
    grid.lowest = take_indices(worker, grid.entries)
    cdef Scratch with_grid = worker.scratch
    cdef bint going = True
    cdef Progress earlier = Progress(0, 0)
    if stopped(worker):
        return
    add_front(&grid)
    while going and first < numbers:
        end = min(first + TILE, numbers)
        going = (
            not stopped_after(worker, TILE * (16 + grid.width // 64))
            and (strip == 0 or await_strip(worker, strips.swept + strip - 1, end))
            and sweep_block(worker, &grid, own, strips, first, end - first)
        )
        # One forecast, after an eighth of the rows. The first rows of a history say little.
        if end <= numbers // 16:
            earlier = Progress(end, grid.fronts)
        elif going and first < numbers // 8 <= end:
            going = not will_fill(strips, own, earlier, Progress(end, grid.fronts))
        release(worker, with_grid)
        count_finished(worker.cut, strips.ranks + first, end - first)
        counter_set(strips.swept + strip, <long>end if going else GIVEN_UP)
        first = end
    release(worker, note)


cdef bint rank_by_grid(Worker* caller, const Columns* columns) noexcept nogil:
    """Write caller.ranks from two sorted columns.

    Return False, with the ranks unfinished, if the fronts are too many.
    """
    cdef Size numbers = columns.length
    cdef Strips strips
    memset(&strips, 0, sizeof(Strips))
    strips.columns, strips.ranks = columns, caller.ranks
    strips.whole.fronts = -1
    strips.whole.most_fronts = MOST_FRONTS * <Size>sqrt(numbers)
    strips.whole.shift = bin_shift(numbers)
    strips.whole.raised = <Index*>take_zeros(caller, numbers, sizeof(Index))
    strips.whole.heights = gathered(
        caller, columns.column[1].position, columns.column[0].order, numbers
    )
    # A limit that falls must see every row.
    strips.count = 1 if caller.cut.front_sizes else min(team_size(caller), MAX_STRIPS)
    share(caller, sweep_strip, &strips, strips.count)
    return stopped(caller) or counter_get(strips.swept + strips.count - 1) == numbers
