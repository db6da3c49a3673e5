# MNDS, one tile of candidate dominators at a time: O(M N**2 / 512) time, O(M N) memory.
#
# Finish the lower half of the numbers, raise the upper half from it, finish the upper half.
# A half is tiled by rank rather than by number, so most rows meet only some of its tiles.

cdef struct Halves:
    Columns* columns
    Index* ranks
    const Index* worst_first
    Size dominators
    Size start, count, slices  # the upper half, and how many parts it is shared in


cdef void raise_slice(Worker* worker, void* context, Size which) noexcept nogil:
    cdef Halves* halves = <Halves*>context
    cdef Size start = <int64_t>halves.count * which // halves.slices
    cdef Size end = <int64_t>halves.count * (which + 1) // halves.slices
    raise_rows(
        worker, halves.ranks, halves.start + start, end - start,
        halves.worst_first, halves.dominators, halves.columns,
    )


cdef void raise_half(
    Worker* caller, Index* ranks, Columns* columns, Size start, Size middle, Size end
) noexcept nogil:
    cdef Scratch note = caller.scratch
    cdef Index* worst_first = take_indices(caller, middle - start)
    cdef Size i, past_cut = 0
    sort_worst_first(caller, worst_first, ranks + start, middle - start)
    if stopped(caller):
        return
    for i in range(middle - start):
        worst_first[i] += <Index>start
        past_cut += ranks[start + i] >= caller.job.cut.limit
    cdef Halves halves = Halves(
        columns, ranks, worst_first + past_cut, middle - start - past_cut,
        middle, end - middle, min(caller.job.worker_count, (end - middle + TILE - 1) // TILE),
    )
    if halves.slices == 1:
        raise_slice(caller, &halves, 0)
    else:
        share(caller, raise_slice, &halves, halves.slices)
    release(caller, note)


cdef void finish_tiles(
    Worker* caller, Index* ranks, Columns* columns, Size start, Size end, Index* slot_of
) noexcept nogil:
    """Finish numbers start to end - 1, to which all earlier ones have been applied."""
    cdef Size middle = start + (end - start + TILE - 1) // TILE // 2 * TILE
    if stopped(caller) or range_of(ranks + start, end - start).low >= caller.job.cut.limit:
        return
    if middle == start:
        rank_within(caller, ranks, start, end - start, columns, slot_of)
        count_finished(&caller.job.cut, ranks + start, end - start)
    else:
        finish_tiles(caller, ranks, columns, start, middle, slot_of)
        raise_half(caller, ranks, columns, start, middle, end)
        finish_tiles(caller, ranks, columns, middle, end, slot_of)


cdef void rank_by_tiles(Worker* caller, Index* ranks, Columns* columns, Index* slot_of) noexcept nogil:
    if have_sorted(caller, columns, columns.count if caller.job.worker_count > 1 else 0):
        finish_tiles(caller, ranks, columns, 0, columns.length, slot_of)


cdef void rank_by_mnds(Worker* caller, Columns* columns) noexcept nogil:
    cdef Index* slot_of = <Index*>take_zeros(caller, columns.length + 1, sizeof(Index))
    rank_by_tiles(caller, caller.ranks, columns, slot_of)
