# MNDS, one tile of candidate dominators at a time: O(M N**2 / 512) time, O(M N) memory.
#
# Finish the lower half of the numbers, raise the upper half from it, finish the upper half.
# A half is tiled by rank rather than by number, so most rows meet only some of its tiles.

cdef struct Tiling:
    Columns* columns
    Index* ranks
    Index* slot_of  # for rank_within
    Set* sets  # each number's dominance set within its tile, if a team has found them all

cdef struct Halves:
    const Tiling* tiling
    const Index* worst_first  # the lower half
    Size dominators
    Size start, count, slices  # the upper half, and how many slices it is shared in


cdef inline Size tiles_for(Size numbers) noexcept nogil:
    return (numbers + TILE - 1) // TILE


cdef void raise_slice(Worker* worker, void* context, Size which) noexcept nogil:
    cdef Halves* halves = <Halves*>context
    cdef Size start = <int64_t>halves.count * which // halves.slices
    cdef Size end = <int64_t>halves.count * (which + 1) // halves.slices
    raise_rows(
        worker, halves.tiling.ranks, halves.start + start, end - start,
        halves.worst_first, halves.dominators, halves.tiling.columns,
    )


cdef void raise_half(
    Worker* caller, const Tiling* tiling, Size start, Size middle, Size end
) noexcept nogil:
    cdef Index* worst_first = take_indices(caller, middle - start)
    cdef const Index* ranks = tiling.ranks + start
    cdef Size i, past_cut = 0, limit = caller.cut.limit
    sort_worst_first(caller, worst_first, tiling.ranks, start, middle - start, tiling.columns)
    if stopped(caller):
        return
    for i in range(middle - start):
        past_cut += ranks[i] >= limit
    cdef Halves halves = Halves(
        tiling, worst_first + past_cut, middle - start - past_cut,
        middle, end - middle, min(team_size(caller), tiles_for(end - middle)),
    )
    share(caller, raise_slice, &halves, halves.slices)


cdef void finish_tiles(Worker* caller, const Tiling* tiling, Size start, Size end) noexcept nogil:
    """Finish numbers start to end - 1, to which all earlier ones have been applied."""
    cdef Scratch note = caller.scratch
    cdef Size size = end - start, middle = start + tiles_for(size) // 2 * TILE
    cdef Set* sets
    if stopped(caller) or range_of(tiling.ranks + start, size).low >= caller.cut.limit:
        return
    if size > TILE:
        finish_tiles(caller, tiling, start, middle)
        raise_half(caller, tiling, start, middle, end)
        release(caller, note)
        finish_tiles(caller, tiling, middle, end)
        return
    if tiling.sets != NULL:
        sets = tiling.sets + start
    else:
        sets = <Set*>take(caller, size, sizeof(Set))
        intersect_within(caller, sets, start, size, tiling.columns)
    rank_within(caller, tiling.ranks + start, size, sets, tiling.slot_of, caller.cut.limit)
    count_finished(caller.cut, tiling.ranks + start, size)
    release(caller, note)


cdef void intersect_tile(Worker* worker, void* context, Size tile) noexcept nogil:
    cdef const Tiling* tiling = <Tiling*>context
    cdef Size first = tile * TILE, size = min(tiling.columns.length - first, TILE)
    intersect_within(worker, tiling.sets + first, first, size, tiling.columns)


cdef void rank_by_mnds(Worker* caller, Columns* columns) noexcept nogil:
    """Write caller.ranks by MNDS, sorting each column only once it is needed."""
    cdef Index* slot_of = <Index*>take_zeros(caller, columns.length + 1, sizeof(Index))
    cdef Tiling tiling = Tiling(columns, caller.ranks, slot_of, NULL)
    tile_columns(caller, columns)
    if team_size(caller) > 1:  # what does not depend on ranks is shared out first
        tiling.sets = <Set*>take(caller, columns.length, sizeof(Set))
        sort_all(caller, columns)
        share(caller, intersect_tile, &tiling, tiles_for(columns.length))
    finish_tiles(caller, &tiling, 0, columns.length)
