# Divide and conquer for large populations (Jensen 2003; Buzdalov and Shalyto 2014).
#
# Finish the lower half of the numbers, raise the upper half from it, finish the upper
# half. Raising splits both sides at a position in one column: the high dominators cannot
# reach the low rows, and the low dominators reach the high rows whatever that column says.

cdef enum:
    MAX_DEPTH = 96  # of splits; whatever is left then goes to the tile kernel
    SHARED_DEPTH = 4  # splits that the caller makes before the team takes the parts
    MAX_PARTS = 81  # 3 ** SHARED_DEPTH

cdef struct Waiting:
    Raising raising
    int depth
    Scratch note  # all that was taken later is finished with when its turn comes

cdef struct Division:
    Columns* columns
    Index* slot_of  # for rank_within
    Size base_rows, leaf_rows
    Size part_rows, part_count
    Raising[MAX_PARTS] parts


cdef Range narrow(Worker* worker, Raising* raising) noexcept nogil:
    """Drop the dominators too good to raise any row, and the rows too bad to be raised.

    Returns a range that holds the ranks of the remaining dominators.
    """
    cdef Size dominator_count = raising.dominator_count, row_count = raising.row_count
    cdef Index* dominators = gathered(worker, worker.ranks, raising.dominators, dominator_count)
    cdef Index* rows = gathered(worker, worker.ranks, raising.rows, row_count)
    if stopped_after(worker, 4 * (dominator_count + row_count)):
        return Range(0, 0)
    cdef Range span = range_of(dominators, dominator_count)
    span.low = max(span.low, range_of(rows, row_count).low)
    span.high = min(span.high, worker.job.cut.limit - 1)
    raising.dominator_count = keep_between(
        dominators, raising.dominators, dominators, dominator_count, span.low, span.high
    )
    raising.row_count = keep_between(rows, raising.rows, rows, row_count, 0, span.high)
    raising.dominators, raising.rows = dominators, rows
    return span


cdef void split(
    Worker* worker, Raising* parts, const Columns* columns, Raising whole
) noexcept nogil:
    """Make three parts: low to high, which is free of the column; low to low; high to high."""
    cdef const Index* position = columns.column[whole.column].position
    cdef Index* dominators = take_indices(worker, whole.dominator_count)
    cdef Index* rows = take_indices(worker, whole.row_count)
    cdef Scratch note = worker.scratch
    cdef Index* dominators_at = gathered(worker, position, whole.dominators, whole.dominator_count)
    cdef Index* rows_at = gathered(worker, position, whole.rows, whole.row_count)
    if stopped(worker):
        return
    cdef Range of_dominators = range_of(dominators_at, whole.dominator_count)
    cdef Range of_rows = range_of(rows_at, whole.row_count)
    cdef Size low = of_dominators.low, high = of_rows.high
    # The middle of the overlap. If there is none, all falls into the first part or none.
    cdef Size middle = (<int64_t>max(low, of_rows.low) + min(high, of_dominators.high)) // 2

    cdef Size low_dominators = keep_between(
        dominators, whole.dominators, dominators_at, whole.dominator_count, 0, middle
    )
    cdef Index* above = dominators + low_dominators
    cdef Size high_dominators = keep_between(
        above, whole.dominators, dominators_at, whole.dominator_count, middle + 1, high
    )
    cdef Size low_rows = keep_between(rows, whole.rows, rows_at, whole.row_count, low, middle)
    cdef Size high_rows = keep_between(
        rows + low_rows, whole.rows, rows_at, whole.row_count, middle + 1, high
    )
    parts[0] = Raising(dominators, rows + low_rows, low_dominators, high_rows, whole.column + 1)
    parts[1] = Raising(dominators, rows, low_dominators, low_rows, whole.column)
    parts[2] = Raising(above, rows + low_rows, high_dominators, high_rows, whole.column)
    release(worker, note)


cdef void raise_by_splitting(
    Worker* worker, const Division* division, Raising raising, int depth
) noexcept nogil:
    """Depth first. The parts that wait are in scratch, as a thread's stack may be small."""
    cdef Scratch note = worker.scratch
    cdef const Columns* columns = division.columns
    cdef Waiting* waiting = <Waiting*>take(worker, 2 * MAX_DEPTH + 1, sizeof(Waiting))
    cdef Raising[3] parts
    cdef Range span
    cdef Size i, left, count = 1
    if stopped(worker):
        return
    waiting[0] = Waiting(raising, depth, worker.scratch)
    while count and not stopped(worker):
        count -= 1
        raising, depth = waiting[count].raising, waiting[count].depth
        release(worker, waiting[count].note)
        if not raising.dominator_count or not raising.row_count:
            continue
        span = narrow(worker, &raising)
        left = columns.count - raising.column
        if stopped(worker) or not raising.dominator_count or not raising.row_count:
            continue
        if left == 1:
            raise_in_one_column(worker, columns.column[raising.column].position, &raising, span)
        elif left == 2 and span.high - span.low < MAX_SWEPT_FRONTS:
            raise_in_two_columns(worker, columns.column + raising.column, &raising, span)
        elif depth == MAX_DEPTH or fits(&raising, division.base_rows):
            raise_by_tiles(worker, columns, &raising)
        else:
            split(worker, parts, columns, raising)
            for i in range(3):
                waiting[count + i] = Waiting(parts[2 - i], depth + 1, worker.scratch)
            count += 3
    release(worker, note)


cdef inline bint fits(const Raising* raising, Size rows) noexcept nogil:
    """Tiles cost the product of the two sides, and each split about their sum."""
    cdef int64_t dominator_count = raising.dominator_count, row_count = raising.row_count
    return 4 * dominator_count * row_count <= rows * (dominator_count + row_count)


cdef void list_parts(Worker* caller, Division* division, Raising raising, int depth) noexcept nogil:
    cdef Raising[3] parts
    cdef Size i
    if not raising.dominator_count or not raising.row_count:
        return
    if (
        depth == SHARED_DEPTH or raising.column >= division.columns.count - 2
        or fits(&raising, division.part_rows)
    ):
        division.parts[division.part_count] = raising
        division.part_count += 1
        return
    split(caller, parts, division.columns, raising)
    for i in range(3):
        if not stopped(caller):
            list_parts(caller, division, parts[i], depth + 1)


cdef void raise_part(Worker* worker, void* context, Size which) noexcept nogil:
    cdef Division* division = <Division*>context
    raise_by_splitting(worker, division, division.parts[which], SHARED_DEPTH)


cdef void raise_upper_half(
    Worker* caller, Division* division, Size start, Size middle, Size end
) noexcept nogil:
    cdef Index* numbers = take_indices(caller, end - start)
    if stopped(caller):
        return
    count_up(numbers, start, end - start)
    cdef Size half = middle - start, workers = caller.job.worker_count
    cdef Raising raising = Raising(numbers, numbers + half, half, end - middle, 0)
    if workers == 1:
        raise_by_splitting(caller, division, raising, 0)
    else:
        division.part_count = 0
        division.part_rows = min((end - start) // (workers + 1), division.base_rows)
        list_parts(caller, division, raising, 0)
        share_raising(caller, raise_part, division, division.part_count, start, end)


cdef void finish_numbers(Worker* caller, Division* division, Size start, Size end) noexcept nogil:
    """Finish numbers start to end - 1, to which all earlier ones have been applied."""
    cdef Scratch note = caller.scratch
    cdef Size middle = start + (end - start) // 2
    if stopped(caller):
        return
    if end - start <= division.leaf_rows:
        rank_range(caller, division.columns, start, end - start, division.slot_of)
    else:
        finish_numbers(caller, division, start, middle)
        raise_upper_half(caller, division, start, middle, end)
        release(caller, note)
        finish_numbers(caller, division, middle, end)
    release(caller, note)


cdef void rank_by_division(Worker* caller, Columns* columns) noexcept nogil:
    cdef Division division
    division.columns = columns
    division.slot_of = <Index*>take_zeros(caller, columns.length + 1, sizeof(Index))
    division.base_rows = caller.job.thresholds.base_rows
    division.leaf_rows = caller.job.thresholds.leaf_rows
    if sort_all(caller, columns):
        finish_numbers(caller, &division, 0, columns.length)
