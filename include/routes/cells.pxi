# The route for large populations: finish the cells in order (cells/types.pxi).
#
# Workers take cells from one counter. A worker waits only for the unfinished cells that lie
# below its own, and only after it has done all that it can without them.

cdef inline bint suits_cells(const Worker* worker, Size rows, Size objectives) noexcept nogil:
    """Return whether cells pay. Splits prune less with more objectives, which so need more rows."""
    cdef int64_t at_five_objectives = worker.job.thresholds.least_rows_for_cells
    return rows >= at_five_objectives * min(max(objectives, 5), 10) // 5


cdef void begin_visit(
    Worker* worker, Visit* visit, const Cells* cells, Size cell_index
) noexcept nogil:
    cdef const Cell* own = cells.cell + cell_index
    cdef Size i, j, size = own.size, objectives = cells.objectives
    cdef Index* by_objective = take_indices(worker, objectives * TILE)
    cdef Index* by_place = take_indices(worker, objectives * size)
    cdef Index* ranks = take_indices(worker, TILE)
    visit[0] = Visit(
        cells, cell_index, size, cells.items + own.start, by_objective, by_place, ranks
    )
    if stopped_after(worker, 32 * size * objectives):
        return
    for j in range(objectives):
        memcpy(by_objective + j * TILE, cells.marks[j] + own.start, size * sizeof(Index))
        memset(by_objective + j * TILE + size, 0, (TILE - size) * sizeof(Index))
        for i in range(size):
            by_place[i * objectives + j] = by_objective[j * TILE + i]
    for i in range(TILE):
        ranks[i] = 0 if i < size else PAST_EVERY_RANK


cdef Size list_cells_below(Worker* worker, Index* below, const Visit* visit) noexcept nogil:
    """List the earlier cells whose low corner precedes this one's high corner, and count them."""
    cdef const Cells* cells = visit.cells
    cdef Size i, j, cell_index = visit.cell_index
    cdef Index* margins = <Index*>take_zeros(worker, cell_index + LANES, sizeof(Index))
    cdef const Index* lows
    cdef Index high
    if stopped_after(worker, cell_index * cells.objectives // LANES):
        return 0
    for j in range(cells.objectives):
        lows = cells.lows + j * cells.count
        high = cells.highs[j * cells.count + cell_index]
        for i in range(cell_index):
            margins[i] |= (high - lows[i]) >> 31
    count_up(below, 0, cell_index)
    return keep_between(below, below, margins, cell_index, 0, 0)


cdef Size meet_finished(
    Worker* worker, Meeting* meeting, Visit* visit, Index* below, Size count
) noexcept nogil:
    """Meet those that are finished, worst rank first. The others are left listed, and counted."""
    cdef Scratch note = worker.scratch
    cdef Index* finished = take_indices(worker, count)
    cdef Index* order = take_indices(worker, count)
    cdef Key* keys = take_keys(worker, count)
    cdef Size i, ready = 0, waiting = 0
    cdef Cell* other
    if stopped(worker):
        return 0
    for i in range(count):
        other = visit.cells.cell + below[i]
        if not counter_get(&other.is_finished):
            below[waiting] = below[i]
            waiting += 1
        elif other.worst >= 0:
            finished[ready] = below[i]
            keys[ready] = -other.worst
            ready += 1
    sort_indices(worker, order, keys, ready, NULL, NULL)
    for i in range(ready):
        if stopped_after(worker, 4 * TILE) or not meet(meeting, visit, finished[order[i]]):
            break
    release(worker, note)
    return waiting


cdef void visit_cell(Worker* worker, void* context, Size cell_index) noexcept nogil:
    cdef const Cells* cells = <Cells*>context
    cdef Scratch note = worker.scratch
    cdef Meeting* meeting = <Meeting*>take(worker, 1, sizeof(Meeting))
    cdef Index* overlapping = take_indices(worker, cells.objectives)
    cdef Index* below = take_indices(worker, cell_index)
    cdef Size i, waiting, waits = 0
    cdef Interior interior
    cdef Visit visit
    memset(&interior, 0, sizeof(interior))
    begin_visit(worker, &visit, cells, cell_index)
    if stopped(worker):
        return
    meeting.overlapping = overlapping
    cells.cell[cell_index].worst = -1
    waiting = meet_finished(worker, meeting, &visit, below, list_cells_below(worker, below, &visit))
    if range_of(visit.ranks, visit.size).low < worker.cut.limit:
        find_interior(worker, &interior, &visit)
        while waiting and not stopped(worker):
            if counter_get(&cells.cell[below[0]].is_finished):
                waiting = meet_finished(worker, meeting, &visit, below, waiting)
            else:
                wait(worker, &waits)
        if not stopped(worker):
            finish_cell(worker, &visit, &interior)
    if stopped(worker):
        return
    counter_set(&cells.cell[cell_index].is_finished, True)
    count_finished(worker.cut, visit.ranks, visit.size)
    for i in range(visit.size):
        cells.ranks[visit.items[i]] = visit.ranks[i]
    release(worker, note)


cdef bint rank_in_cells(Worker* caller, Cells* cells, Spare spare) noexcept nogil:
    """False, with no rank changed, if ties between marks prevent it."""
    cdef Size cell_index
    if not split_into_cells(caller, cells):
        return False
    lay_out_cells(caller, cells, spare)
    if caller.cut.front_sizes == NULL:
        share(caller, visit_cell, cells, cells.count)
        return True
    for cell_index in range(cells.count):  # a cut that falls as fronts fill saves more than a team
        if not stopped(caller):
            visit_cell(caller, cells, cell_index)
    return True


cdef bint rank_without_sorting(
    Worker* caller, const Population* population, const Options* options, Size* ranks
) noexcept nogil:
    """Write each row's rank, found in cells by estimated marks.

    Return False, with nothing written, if the population does not suit that.
    """
    cdef Scratch note = caller.scratch
    cdef Size row
    cdef Cells cells
    if estimate_marks(caller, &cells, population):
        cells.ranks = take_indices(caller, cells.rows)
        start_cut(caller, options.max_fronts, options.min_ranked, cells.rows)
        if not stopped(caller) and rank_in_cells(caller, &cells, Spare(NULL, 0, 0, 0)):
            if stopped(caller):
                return False
            for row in range(cells.rows):
                ranks[row] = cells.ranks[row]
            return True
    release(caller, note)
    return False


cdef void rank_by_positions(Worker* caller, Columns* columns) noexcept nogil:
    """Write caller.ranks, found in cells whose marks are positions. The columns are used up."""
    cdef Cells cells
    cdef Size j
    cells.rows, cells.objectives = columns.length, columns.count + 1
    cells.population, cells.ranks = NULL, caller.ranks
    cells.marks = <Index**>take(caller, cells.objectives, sizeof(Index*))
    cdef Index** orders = <Index**>take(caller, columns.count, sizeof(Index*))
    if not sort_all(caller, columns):
        return
    cells.items = take_indices(caller, cells.rows)
    if stopped(caller):
        return
    count_up(cells.items, 0, cells.rows)
    cells.marks[0] = cells.items
    for j in range(columns.count):
        cells.marks[j + 1] = columns.column[j].position
        orders[j] = columns.column[j].order
    rank_in_cells(caller, &cells, Spare(orders, columns.count, cells.rows, 0))
