# Finishing the cell in hand: MNDS among its own rows, and then the members, tables and bounds
# by which it raises later cells.

# The cell's rows that are still within the cut, as MNDS sees them.
cdef struct Interior:
    Size rows
    Index* places  # by row
    Folding folding
    Index* distinct  # by number: the place of its first row
    Set* sets  # by number: its dominance set within the cell


cdef Population values_at(
    Worker* worker, const Visit* visit, const Index* places, Size count
) noexcept nogil:
    """Values that compare exactly as the rows in those places do."""
    cdef const Cells* cells = visit.cells
    cdef Size i, j, objectives = cells.objectives
    cdef const Index* rows
    if cells.population != NULL:
        rows = gathered(worker, visit.items, places, count)
        return copy_rows(worker, cells.population, rows, count)
    cdef double* values = <double*>take_keys(worker, count * objectives)
    if stopped(worker):
        return packed(NULL, 0, objectives, NULL)
    for i in range(count):
        for j in range(objectives):
            values[i * objectives + j] = visit.by_place[places[i] * objectives + j]
    return packed(values, count, objectives, NULL)


cdef void find_interior(Worker* worker, Interior* interior, const Visit* visit) noexcept nogil:
    """Write the dominance sets among the cell's own rows. At least one must be within the cut."""
    cdef Index* places = take_indices(worker, TILE)
    if stopped(worker):
        return
    count_up(places, 0, visit.size)
    cdef Size rows = keep_between(places, places, visit.ranks, visit.size, 0, last_rank(worker))
    cdef Population values = values_at(worker, visit, places, rows)
    cdef Folding folding = fold_duplicates(worker, &values)
    cdef Column* others = load_columns(worker, &values, 1, folding.originals, folding.numbers)
    cdef Columns columns = Columns(others, values.objectives - 1, 0, folding.numbers, False, False)
    cdef Set* sets = <Set*>take(worker, folding.numbers, sizeof(Set))
    intersect_within(worker, sets, 0, folding.numbers, &columns)
    cdef Index* distinct = take_indices(worker, folding.numbers)
    if not stopped(worker):
        gather(distinct, places, folding.originals, folding.numbers)
        interior[0] = Interior(rows, places, folding, distinct, sets)


cdef inline Size last_rank(const Worker* worker) noexcept nogil:
    return worker.cut.limit - 1


cdef void rank_interior(Worker* worker, Visit* visit, const Interior* interior) noexcept nogil:
    """All earlier cells have been applied."""
    cdef Size i, numbers = interior.folding.numbers
    cdef Index* ranks = gathered(worker, visit.ranks, interior.distinct, numbers)
    cdef Size* by_row = <Size*>take(worker, interior.rows, sizeof(Size))
    if stopped(worker):
        return
    # Counting from the best rank keeps the scratch by rank short.
    cdef Range span = range_of(ranks, numbers)
    cdef Size length = <Size>span.high - span.low + numbers + 1
    cdef Index* slot_of = <Index*>take_zeros(worker, length, sizeof(Index))
    for i in range(numbers):
        ranks[i] -= span.low
    rank_within(worker, ranks, numbers, interior.sets, slot_of, worker.cut.limit - span.low)
    reinsert_duplicates(by_row, ranks, &interior.folding, interior.rows)
    for i in range(interior.rows):
        visit.ranks[interior.places[i]] = <Index>by_row[i] + span.low


cdef void order_by_falling_rank(
    Worker* worker, Index* order, Index* ranks, Size count
) noexcept nogil:
    """The ranks are overwritten. A few are dealt, since a sort would meet little but ties."""
    cdef Index* starts = take_indices(worker, TILE + 1)
    cdef Index* members = take_indices(worker, count)
    cdef Key* keys = take_keys(worker, count)
    if stopped(worker):
        return
    cdef Range span = range_of(ranks, count)
    cdef Size i, fronts = <uint32_t>span.high - <uint32_t>span.low + 1
    for i in range(count):
        keys[i] = ranks[i] = span.high - ranks[i]
    if fronts > TILE:
        sort_indices(worker, order, keys, count, NULL, NULL)
        return
    find_starts(starts, fronts, ranks, count)
    count_up(members, 0, count)
    deal(worker, order, starts, fronts, members, ranks, count)


cdef Size list_worst_first(
    Worker* worker, Index* places, const Visit* visit, const Interior* interior
) noexcept nogil:
    """List the distinct rows that are within the cut, and count them."""
    cdef Size count = interior.folding.numbers
    cdef Index* ranks = gathered(worker, visit.ranks, interior.distinct, count)
    cdef Index* within = take_indices(worker, TILE)
    if stopped(worker):
        return 0
    count = keep_between(within, interior.distinct, ranks, count, 0, last_rank(worker))
    if count == 0:
        return 0
    gather(ranks, visit.ranks, within, count)
    order_by_falling_rank(worker, places, ranks, count)
    if stopped(worker):
        return 0
    gather(places, within, places, count)
    return count


cdef void store_members(
    Cell* own, const Visit* visit, const Index* places, Size count
) noexcept nogil:
    """Write the members in that order, each as `rank_of_member` and `row_of_member` read it."""
    cdef Size i, j, objectives = visit.cells.objectives
    cdef Index* member = own.members
    cdef Index rank
    own.worst = visit.ranks[places[0]]
    # The classes cover seven eighths of the members: a few strays should not make them coarse.
    own.class_shift = bit_length((own.worst - visit.ranks[places[count * 7 // 8]]) // CLASSES)
    memset(own.count, 0, sizeof(own.count))
    for i in range(count):
        rank = visit.ranks[places[i]]
        own.count[max((rank - class_origin(own)) >> own.class_shift, 0)] = i + 1
        j = 0
        while j < objectives:  # what is written too far is overwritten, or is padding
            vec_store(member + j, vec_load(visit.by_place + places[i] * objectives + j))
            j += LANES
        member[objectives] = rank
        if visit.cells.population != NULL:
            member[objectives + 1] = visit.items[places[i]]
        member += visit.cells.member_size
    for i in range(CLASSES - 2, -1, -1):
        own.count[i] = max(own.count[i], own.count[i + 1])


cdef void least_by_class(uint8_t* least, const uint8_t* values, const Index* count) noexcept nogil:
    """`values` are by member."""
    cdef uint8_t lowest = 255
    cdef Size i, each, start = 0
    for each in range(CLASSES - 1, -1, -1):
        for i in range(start, count[each]):
            lowest = min(lowest, values[i])
        least[each] = lowest
        start = count[each]


cdef void store_tables(
    Worker* worker, Cell* own, const Visit* visit, const Index* places, Size count
) noexcept nogil:
    cdef Set* table = <Set*>take(worker, CELL_LEVELS, sizeof(Set))
    cdef uint8_t* by_place = <uint8_t*>take(worker, TILE, 1)
    cdef uint8_t* levels = <uint8_t*>take(worker, TILE, 1)
    cdef uint8_t* heights = <uint8_t*>take(worker, TILE, 1)  # 255 less the lead
    cdef uint8_t drop
    cdef Axis* axis
    cdef Size i, j
    if stopped(worker):
        return
    memset(heights, 255, TILE)
    memset(levels, CELL_LEVELS - 1, TILE)  # above any top, so the spare bits are in no entry
    for j in range(visit.cells.objectives):
        axis = own.axes + j
        for i in range(0, TILE, 32):
            bytes_store(by_place + i, levels_of(axis, visit.by_objective + j * TILE + i))
        for i in range(count):
            levels[i] = by_place[places[i]]
        fill_table(table, levels, LEVEL_BITS)
        memcpy(axis.table, table, (axis.top + 1) * sizeof(Set))
        least_by_class(axis.least, levels, own.count)
        drop = axis.top
        for i in range(TILE):
            heights[i] -= min(<uint8_t>(drop - levels[i]), heights[i])
    least_by_class(own.lead, heights, own.count)
    for i in range(CLASSES):
        own.lead[i] = 255 - own.lead[i]


cdef void finish_cell(Worker* worker, Visit* visit, const Interior* interior) noexcept nogil:
    """Write the final ranks of the visit, and store its cell's members, tables and bounds."""
    cdef Cell* own = visit.cells.cell + visit.cell_index
    cdef Index* places = take_indices(worker, TILE)
    rank_interior(worker, visit, interior)
    cdef Size count = list_worst_first(worker, places, visit, interior)
    if count:
        store_members(own, visit, places, count)
        store_tables(worker, own, visit, places, count)
