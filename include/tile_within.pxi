# Dominance among the members of one tile: the paper's Algorithms 3 and 4.

cdef enum:
    LINEAR_STEPS = 8  # fronts tried one by one before the search starts to bisect


cdef void intersect_within(
    Worker* worker, Dominated* dominated, const Tile* tile, Columns* columns
) noexcept nogil:
    """Find the members that other members dominate, in ascending order, and their sets."""
    cdef Scratch note = worker.scratch
    cdef Set* sets = <Set*>take(worker, tile.size, sizeof(Set))
    cdef Index* listed = take_indices(worker, tile.size)
    cdef const Index* members = listed
    cdef Set preceding = set_empty()
    cdef Size i, column, kept, stage, done = 0, size = tile.size
    cdef Index member, first = tile.first
    if stopped(worker):
        return
    for member in range(size):
        sets[member] = preceding
        preceding = set_with(preceding, member)

    while True:
        stage = next_stage(done, columns.count, size // 2)
        if not have_sorted(worker, columns, stage):
            return
        for column in range(done, stage):
            if size == columns.length:
                members = columns.column[column].order
            else:
                scan_order(listed, NULL, tile, columns.column[column].order, columns.length)
                for i in range(size):
                    listed[i] -= first
            preceding = set_empty()
            for i in range(size):
                sets[members[i]] = set_and(sets[members[i]], preceding)
                preceding = set_with(preceding, members[i])
        done = stage
        kept = 0
        for i in range(size):
            dominated.rows[kept] = first + i
            dominated.sets[kept] = sets[i]
            kept += set_any(sets[i])
        dominated.count = kept
        if done == columns.count or not kept or stopped_after(worker, columns.length):
            break
        if finish_by_keys(worker, dominated, tile, columns, done):
            break
    release(worker, note)


cdef inline Size first_front_missed(
    Set dominators, Size rank, Size fronts, const Set* front_members, const Index* slot_of
) noexcept nogil:
    """The first front from `rank` on that holds none of the dominators.

    A row with a dominator in one front has one in every better front, and those outside
    the tile are all below `rank`. So the fronts that it meets from there on are unbroken.
    """
    cdef Size middle
    for _ in range(LINEAR_STEPS):
        if not set_any(set_and(dominators, front_members[slot_of[rank]])):
            return rank
        rank += 1
    while rank < fronts:
        middle = (rank + fronts) // 2
        if set_any(set_and(dominators, front_members[slot_of[middle]])):
            rank = middle + 1
        else:
            fronts = middle
    return rank


cdef void rank_within(
    Worker* worker, Index* ranks, Size first, Size size, Columns* columns, Index* slot_of
) noexcept nogil:
    """Finish the ranks of a tile to which all earlier numbers have been applied.

    `slot_of` is scratch by rank, all zeros before and after.
    """
    cdef Scratch note = worker.scratch
    cdef Index* number_of = take_indices(worker, size)
    cdef Tile tile = Tile(first, size, number_of, NULL)
    cdef Dominated dominated = Dominated(
        take_indices(worker, size), <Set*>take(worker, size, sizeof(Set)), 0
    )
    cdef Set* front_members = <Set*>take(worker, size + 1, sizeof(Set))
    cdef Size member, rank, fronts = 0, slots = 1, next_dominated = 0
    cdef Size limit = worker.job.cut.limit
    if stopped(worker):
        return
    count_up(number_of, first, size)
    intersect_within(worker, &dominated, &tile, columns)
    if stopped(worker) or not dominated.count:
        release(worker, note)
        return

    ranks += first
    dominated.rows[dominated.count] = -1
    front_members[0] = set_empty()
    for member in range(size):
        rank = ranks[member]
        if dominated.rows[next_dominated] == first + member:
            rank = first_front_missed(
                dominated.sets[next_dominated], rank, fronts, front_members, slot_of
            )
            ranks[member] = rank
            next_dominated += 1
        if rank < limit:
            if not slot_of[rank]:
                slot_of[rank] = slots
                front_members[slots] = set_empty()
                slots += 1
                fronts = max(fronts, rank + 1)
            front_members[slot_of[rank]] = set_with(front_members[slot_of[rank]], member)
    for member in range(size):
        slot_of[ranks[member]] = 0
    release(worker, note)
