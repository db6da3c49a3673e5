# Three objectives: a sweep along the first, over a grid of fronts by bins.
#
# The second objective's order is divided into bins. lowest[r][b] is the lowest position, in the
# third objective, of a row of front r in a bin before b. It ascends with r, so a binary search
# finds the fronts that dominate a row from earlier bins. Its own bin is scanned only if the
# next front has a lower row there. When the grid is full of fronts, its bins are joined in
# pairs to make room. O(N**1.5 / LANES) time at worst.

cdef enum:
    GRID_ENTRIES = 10  # for each row
    # Bins of under 2**NARROW_SHIFT positions are quick to scan, so they get half the room.
    NARROW_SHIFT = 9
    # Times the root of the rows. Many fronts make the bins so wide that MNDS is faster. Giving up
    # late wastes the most, so a sweep that has passed its forecast may go further.
    MOST_FORECAST_FRONTS = 36
    MOST_FRONTS = 48

cdef struct Grid:
    Index* lowest
    Size entries  # that there is room for
    Size bins, width, fronts
    Size most_fronts  # with more, the sweep gives up
    int shift  # from a position to its bin
    # By position in the second objective, counted from the start of the grid's strip: the position
    # in the third, and the rank plus 1.
    const Index* heights
    Index* raised


cdef inline int bin_shift(Size numbers) noexcept nogil:
    """Return log2 of the width of the grid's first bins, which is near the root of the numbers."""
    return max(bit_length(numbers) // 2 - 1, 4)


cdef inline Size grid_width(Size bins) noexcept nogil:
    """Return the entries of one front, with room for its last update to run past the bins."""
    return bins + 2 + 2 * LANES


cdef inline Index rank_in_bin(
    const Index* heights, const Index* raised, Size count, Index height
) noexcept nogil:
    cdef Index rank = 0
    cdef Size i
    for i in range(count):
        rank = max(rank, value_if(heights[i] < height, raised[i]))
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


cdef inline void add_front(Grid* grid) noexcept nogil:
    """Add the empty front that always follows the last."""
    cdef Size i
    grid.fronts += 1
    for i in range(grid.width):
        grid.lowest[grid.fronts * grid.width + i] = INT32_MAX


cdef inline Size room_in(const Grid* grid) noexcept nogil:
    """Return how many entries the fronts may fill before the bins are joined."""
    return grid.entries // 2 if grid.shift < NARROW_SHIFT else grid.entries


cdef void widen_bins(Grid* grid) noexcept nogil:
    """Join the bins in pairs, in place."""
    cdef Size front, i, bins = (grid.bins + 1) // 2, width = grid_width(bins)
    cdef Index* lowest = grid.lowest
    for front in range(grid.fronts + 1):
        for i in range(width):
            lowest[front * width + i] = lowest[front * grid.width + min(2 * i, grid.bins + 1)]
    grid.bins, grid.width = bins, width
    grid.shift += 1


cdef inline void search_grid(
    Size* found, const Grid* grid, const Index* y, const Index* z
) noexcept nogil:
    """For ROWS_A_SEARCH rows, write how many fronts dominate each from earlier bins."""
    cdef Size i, half, entry, undecided = grid.fronts + 1, width = grid.width
    cdef const Index* lowest
    while undecided > 1:
        half = undecided >> 1
        lowest = grid.lowest + (half - 1) * width
        for i in range(ROWS_A_SEARCH):
            entry = found[i] * width + max(y[i] >> grid.shift, 0)
            found[i] += size_if(lowest[entry] < z[i], half)
        undecided -= half


cdef inline Size rank_in_grid(const Grid* grid, Index y, Index z, Size rank) noexcept nogil:
    """Return the rank of a row of the grid's own strip, which is at least `rank`."""
    cdef Size which_bin = y >> grid.shift
    cdef Size start = which_bin << grid.shift
    cdef const Index* lowest = grid.lowest + rank * grid.width + which_bin
    while lowest[0] < z:
        lowest += grid.width
        rank += 1
    if lowest[1] < z:
        return max(rank, rank_in_bin(grid.heights + start, grid.raised + start, y - start, z))
    return rank


cdef bint sweep_grid(
    Grid* shared, const Index* y, const Index* z, Index* ranks, Size count, Size limit
) noexcept nogil:
    """Rank these rows and enter them in the grid. Return False if there are too many fronts.

    The ranks of rows that lie before its strip are taken as given.
    """
    cdef Grid grid = shared[0]  # a copy, which can stay in registers
    cdef Index* lowest
    cdef Size[ROWS_A_SEARCH] found
    cdef Size i, size, rank, later_bin, first = 0
    while first < count:
        if grid.fronts > grid.most_fronts:
            return False
        while (grid.fronts + 1 + ROWS_A_SEARCH) * grid.width > room_in(&grid):
            shared[0] = grid
            widen_bins(shared)
            grid = shared[0]
        size = min(count - first, ROWS_A_SEARCH)
        for i in range(ROWS_A_SEARCH):
            found[i] = 0
        if size == ROWS_A_SEARCH:
            search_grid(found, &grid, y + first, z + first)
        for i in range(first, first + size):
            if y[i] < 0:
                later_bin = 0
                rank = ranks[i]
            else:
                later_bin = (y[i] >> grid.shift) + 1
                ranks[i] = rank = rank_in_grid(&grid, y[i], z[i], found[i - first])
                grid.raised[y[i]] = rank + 1 if rank < limit else 0
            if rank < limit:
                if rank == grid.fronts:
                    add_front(&grid)
                lowest = grid.lowest + rank * grid.width
                lower_from(lowest + later_bin, lowest + grid.width - 2 * LANES, z[i])
        first += ROWS_A_SEARCH
    shared[0] = grid
    return True
