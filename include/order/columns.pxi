# The paper's second phase begins here: the order of the distinct rows in each objective.

cdef enum:
    LOAD_ROWS = 64  # rows transposed at a time, so that they stay in L1
    LOAD_PIECE = 4096  # rows that a worker takes at a time


cdef bint ascends(const Key* keys, Size count) noexcept nogil:
    cdef Size i
    for i in range(1, count):
        if keys[i] < keys[i - 1]:
            return False
    return True


cdef bint strictly_descends(const Key* keys, Size count) noexcept nogil:
    cdef Size i
    for i in range(1, count):
        if keys[i] >= keys[i - 1]:
            return False
    return True


cdef bint skip_unchanged_orders(Columns* columns) noexcept nogil:
    """Drop each column whose sort would change nothing, since it removes no dominator.

    Returns False if a column reverses the order instead: then nothing dominates.
    """
    cdef Size i, kept = 0
    for i in range(columns.count):
        if strictly_descends(columns.column[i].keys, columns.length):
            return False
        if not ascends(columns.column[i].keys, columns.length):
            columns.column[kept] = columns.column[i]
            kept += 1
    columns.count = kept
    return True


cdef inline void invert(Index* inverse, const Index* permutation, Size count) noexcept nogil:
    """Write the inverse of a permutation."""
    cdef Size i
    for i in range(count):
        inverse[permutation[i]] = i


cdef inline int level_bits(const Columns* columns) noexcept nogil:
    """Return the bits of a level: as many as keep the tables of raise.pxi near the L1 cache's size.
    """
    cdef int bits = 8 if columns.count <= 3 else 7 if columns.count <= 5 else 6
    return max(min(bits, bit_length(columns.length) - 5), 6)


cdef void deal_to_tiles(Index* order, Index* spare, Size first, Size count) noexcept nogil:
    """Reorder numbers `first` to first + count - 1 so that each tile's stand together, in order."""
    cdef Size lower
    while count > TILE:
        lower = (count + TILE - 1) // TILE // 2 * TILE
        move_lower_first(order, spare, order, count, first + lower)
        deal_to_tiles(order, spare, first, lower)
        order += lower
        first += lower
        count -= lower


cdef void sort_column(Worker* worker, void* context, Size which) noexcept nogil:
    cdef Columns* columns = <Columns*>context
    cdef Column* column = columns.column + columns.sorted + which
    cdef Size i, length = columns.length
    cdef Scratch note = worker.scratch
    cdef Index* order = take_indices(worker, length)
    sort_indices(worker, order, column.keys, length, NULL, NULL)
    if stopped(worker):
        return
    cdef Index* position = <Index*>column.keys + length + LANES
    cdef uint8_t* level = <uint8_t*>(position + length)
    cdef float scale = ((1 << level_bits(columns)) - 0.01) / length  # so that none rounds up
    column[0] = Column(NULL, <Index*>column.keys, position, level)
    memcpy(column.order, order, length * sizeof(Index))
    if length > TILE or columns.eager:  # a lone tile reads only each order as it comes
        invert(position, order, length)
        for i in range(length):
            level[i] = <Index>(position[i] * scale)
    if columns.tiled:
        deal_to_tiles(column.order, order, 0, length)
    release(worker, note)


cdef Column* take_columns(Worker* worker, Size count, Size length) noexcept nogil:
    """Return new columns, each with room for its keys and for what replaces them."""
    cdef Column* columns = <Column*>take(worker, count, sizeof(Column))
    cdef Size i
    for i in range(count):
        if stopped(worker):
            break
        columns[i].keys = take_keys(worker, length + length // 8 + LANES + 1)
    return columns


cdef struct Loading:
    const Population* population
    Column* columns
    const Index* rows
    Size first, count


cdef void load_piece(Worker* worker, void* context, Size piece) noexcept nogil:
    cdef const Loading* loading = <Loading*>context
    cdef Size objective, size
    cdef Size start = piece * LOAD_PIECE, end = min(start + LOAD_PIECE, loading.count)
    cdef Size width = loading.population.objectives - loading.first
    while start < end and not stopped_after(worker, 4 * LOAD_ROWS * width):
        size = min(end - start, LOAD_ROWS)
        for objective in range(width):
            load_keys(
                worker, loading.columns[objective].keys + start, loading.population,
                loading.first + objective, loading.rows + start, size,
            )
        start += size


cdef Column* load_columns(
    Worker* caller, const Population* population, Size first, const Index* rows, Size count
) noexcept nogil:
    """Return a column of the given rows' keys for each objective from `first` on."""
    cdef Column* columns = take_columns(caller, population.objectives - first, count)
    cdef Loading loading = Loading(population, columns, rows, first, count)
    share(caller, load_piece, &loading, (count + LOAD_PIECE - 1) // LOAD_PIECE)
    return columns


cdef bint have_sorted(Worker* caller, Columns* columns, Size count) noexcept nogil:
    """Sort those of the first `count` columns that are not yet. False if stopped.

    Only the calling thread may find any to sort.
    """
    if columns.sorted < count:
        share(caller, sort_column, columns, count - columns.sorted)
        columns.sorted = count
    return not stopped(caller)


cdef bint sort_all(Worker* caller, Columns* columns) noexcept nogil:
    """Sort every column, with its positions and levels. Return False if stopped."""
    columns.eager = True
    return have_sorted(caller, columns, columns.count)


cdef void tile_columns(Worker* worker, Columns* columns) noexcept nogil:
    """Have each order dealt to the tiles: now if it is sorted, or else when it is."""
    cdef Scratch note = worker.scratch
    cdef Size j
    columns.tiled = True
    if columns.sorted == 0:
        return
    cdef Index* spare = take_indices(worker, columns.length)
    if stopped(worker):
        return
    for j in range(columns.sorted):
        deal_to_tiles(columns.column[j].order, spare, 0, columns.length)
    release(worker, note)
