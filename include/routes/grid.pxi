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

cdef struct Grid:
    Index* lowest
    Size width, fronts, most_fronts
    Size low, high  # the positions that it covers in the second objective: low to high - 1
    int shift  # from a position to its bin
    # By position in the second objective: the position in the third, and the rank plus 1.
    const Index* heights
    Index* raised


cdef inline int bin_shift(Size numbers) noexcept nogil:
    return max(bit_length(numbers) // 2 - 1, 4)


cdef inline Size grid_width(Size bins) noexcept nogil:
    """With room for the last of a front's updates to run past the bins."""
    return bins + 2 + 2 * LANES


cdef inline Size grid_fronts(Size numbers) noexcept nogil:
    return GRID_CELLS * (numbers // grid_width(numbers >> bin_shift(numbers))) + 32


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


cdef inline bint add_front(Grid* grid) noexcept nogil:
    """An empty front always follows the last. False if there is no room for it."""
    cdef Size i
    grid.fronts += 1
    for i in range(grid.width if grid.fronts < grid.most_fronts else 0):
        grid.lowest[grid.fronts * grid.width + i] = INT32_MAX
    return grid.fronts < grid.most_fronts


cdef bint sweep_rows(
    Grid* grid, const Index* y, const Index* z, Index* ranks, Size count, Size limit
) noexcept nogil:
    """The ranks of rows before the grid are taken as given. False if the grid is full."""
    cdef Index* lowest = grid.lowest
    cdef Index* raised = grid.raised
    cdef Index* cells
    cdef Size[BATCH] found
    cdef Size i, size, rank, start, half, left, first = 0, width = grid.width
    cdef int shift = grid.shift
    cdef Size first_bin = grid.low >> shift
    while first < count:
        size = min(count - first, BATCH)
        for i in range(BATCH):
            found[i] = 0
        left = grid.fronts + 1 if size == BATCH else 1
        while left > 1:
            half = left >> 1
            cells = lowest + (half - 1) * width
            for i in range(BATCH):
                start = found[i] * width + max((y[first + i] >> shift) - first_bin, 0)
                found[i] += half & -<Size>(cells[start] < z[first + i])
            left -= half
        for i in range(first, first + size):
            start, rank = (y[i] >> shift) - first_bin, found[i - first]
            if start < 0:
                start, rank = -1, ranks[i]
            else:
                cells = lowest + rank * width + start
                while cells[0] < z[i]:
                    cells, rank = cells + width, rank + 1
                if cells[1] < z[i]:
                    left = y[i] >> shift << shift
                    rank = max(
                        rank, rank_in_bin(grid.heights + left, raised + left, y[i] - left, z[i])
                    )
                ranks[i] = rank
                raised[y[i]] = rank + 1 if rank < limit else 0
            if rank < limit:
                if rank == grid.fronts and not add_front(grid):
                    return False
                cells = lowest + rank * width
                lower_from(cells + start + 1, cells + width - 2 * LANES, z[i])
        first += BATCH
    return True
