# Three objectives with wide fronts: a sweep along the first, over a grid of fronts by bins.
#
# The second objective's order is cut into bins. lowest[r][b] is the lowest position, in the
# third objective, of a row of front r in a bin before b. It ascends with r, so a binary search
# finds the fronts that dominate a row from earlier bins. Its own bin is scanned only if the
# next front has a lower row there. O(N**1.5 / LANES) time at worst.

cdef enum:
    PROBE_ROWS = 256  # swept to foresee the fronts
    LEAST_STEPS = 6  # shorter staircases in the probe favour the sweep
    GRID_CELLS = 3  # for each row


cdef inline int bin_shift(Size numbers) noexcept nogil:
    return max(bit_length(numbers) // 2 - 1, 4)


cdef inline Size grid_width(Size numbers) noexcept nogil:
    """Bins, and room for the last of a front's updates to run past them."""
    return (numbers >> bin_shift(numbers)) + 2 + 2 * LANES


cdef inline Size grid_fronts(Size numbers) noexcept nogil:
    return GRID_CELLS * (numbers // grid_width(numbers)) + 32


cdef bint suits_grid(Worker* worker, const Columns* columns) noexcept nogil:
    """Judged by a sweep of evenly spaced rows: fronts grow with the cube root of the rows."""
    cdef Scratch note = worker.scratch
    cdef Cut cut = worker.job.cut
    cdef Size i, numbers = columns.length, count = min(numbers, PROBE_ROWS)
    cdef Key* keys = take_keys(worker, 2 * count)
    cdef Sweep sweep
    sweep.fronts = sweep.longest = 0
    if stopped(worker):
        return False
    for i in range(count):
        keys[i] = columns.column[0].keys[i * (numbers // count)]
        keys[count + i] = columns.column[1].keys[i * (numbers // count)]
    worker.job.cut = Cut(count, count, 0, NULL)
    rank_three(worker, &sweep, keys, keys + count, count)
    worker.job.cut = cut
    memset(worker.ranks, 0, count * sizeof(Index))
    release(worker, note)
    if stopped(worker):
        return False
    cdef double fronts = sweep.fronts * cbrt(<double>numbers / count)
    return (
        sweep.longest > min(LEAST_STEPS, count // 16)
        and 1.25 * min(fronts, cut.limit) < grid_fronts(numbers)
        and 8 * cut.limit > fronts  # otherwise the two sorts cost more than they save
    )


cdef inline Index rank_in_bin(
    const Index* heights, const Index* raised, Size count, Index height
) noexcept nogil:
    cdef Index rank = 0
    cdef Size i
    for i in range(count):
        rank = max(rank, raised[i] & -<Index>(heights[i] < height))
    return rank


cdef inline void lower_from(Index* lowest, const Index* end, Index height) noexcept nogil:
    """`lowest` descends, so it is done at the first entry that is low enough."""
    cdef Vec first, second, bound
    while True:
        first, second = vec_load(lowest), vec_load(lowest + LANES)
        bound = vec_splat(height)
        vec_order(&first, &bound)
        bound = vec_splat(height)
        vec_order(&second, &bound)
        vec_store(lowest, first)
        vec_store(lowest + LANES, second)
        lowest += 2 * LANES
        if lowest >= end or lowest[0] < height:
            return


cdef bint rank_by_grid(Worker* worker, Columns* columns) noexcept nogil:
    """Returns False, with the ranks unfinished, if there are too many fronts."""
    cdef Cut* cut = &worker.job.cut
    cdef Size numbers = columns.length, width = grid_width(numbers), most = grid_fronts(numbers)
    if not sort_all(worker, columns):
        return True
    cdef Index* lowest = take_indices(worker, (most + 1) * width)
    # By position in the second objective: the position in the third, and the rank plus 1.
    cdef Index* heights = take_indices(worker, numbers)
    cdef Index* raised = <Index*>take_zeros(worker, numbers, sizeof(Index))
    cdef const Index* y = columns.column[0].position
    cdef const Index* z = columns.column[1].position
    cdef Index* ranks = worker.ranks
    cdef Index* cells
    cdef Size[BATCH] found
    cdef Size i, size, rank, start, half, left, first = 0, fronts = 0, filled = 0
    cdef int shift = bin_shift(numbers)
    if stopped(worker):
        return True
    gather(heights, z, columns.column[0].order, numbers)
    while first < numbers:
        if first % TILE == 0 and stopped_after(worker, TILE * (16 + width // 64)):
            return True
        if fronts + BATCH > most:
            return False
        while filled < (fronts + BATCH + 1) * width:
            lowest[filled] = INT32_MAX
            filled += 1
        size = min(numbers - first, BATCH)
        for i in range(BATCH):
            found[i] = 0
        left = fronts + 1 if size == BATCH else 1
        while left > 1:
            half = left >> 1
            cells = lowest + (half - 1) * width
            for i in range(BATCH):
                start = found[i] * width + (y[first + i] >> shift)
                found[i] += half & -<Size>(cells[start] < z[first + i])
            left -= half
        for i in range(first, first + size):
            start, rank = y[i] >> shift, found[i - first]
            cells = lowest + rank * width + start
            while cells[0] < z[i]:
                cells, rank = cells + width, rank + 1
            if cells[1] < z[i]:
                rank = max(rank, rank_in_bin(
                    heights + (start << shift), raised + (start << shift),
                    y[i] - (start << shift), z[i],
                ))
            ranks[i] = rank
            if rank < cut.limit:
                raised[y[i]] = rank + 1
                fronts = max(fronts, rank + 1)
                cells = lowest + rank * width
                lower_from(cells + start + 1, cells + width - 2 * LANES, z[i])
        count_finished(cut, ranks + first, size)
        first += BATCH
    return True
