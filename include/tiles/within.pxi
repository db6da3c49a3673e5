# Dominance among the members of one tile: the paper's Algorithms 3 and 4.
#
# A tile is up to 512 candidate dominators. Within it, a row's dominance set is one Set:
# eight uint64 words, one cache line.

cdef enum:
    LINEAR_STEPS = 8  # fronts tried one by one before the search starts to bisect

cdef struct Pair:
    # A candidate dominator and a row, and where in which set the candidate's bit is.
    Index dominator, row, slot, bit

cdef struct TileRoom:
    Index[TILE + LANES] indices
    Pair[2 * TILE] pairs


cdef Size list_pairs(
    Pair* pairs, Size room, const Set* sets, const Index* dominated, Size count, Size first
) noexcept nogil:
    """List every member of the dominated members' sets; -1 if there are more than `room`."""
    cdef Size i, slot, word, bit, listed = 0
    cdef unsigned words
    cdef uint64_t members
    for i in range(count):
        slot = dominated[i]
        words = set_words(sets[slot])
        while words:
            word = lowest_bit(words)
            words &= words - 1
            members = (<const uint64_t*>(sets + slot))[word]
            if listed + count_bits(members) > room:
                return -1
            while members:
                bit = 64 * word + lowest_bit(members)
                members &= members - 1
                pairs[listed] = Pair(first + bit, first + slot, slot, bit)
                listed += 1
    return listed


cdef Size keep_dominating(
    Worker* worker, Pair* pairs, Size count, const Columns* columns, Size done
) noexcept nogil:
    """Keep the pairs whose dominator is no worse in the columns from `done` on."""
    cdef const Key* keys
    cdef const Index* position
    cdef Size i, column, kept
    cdef Pair pair
    for column in range(done, columns.count):
        keys, position = columns.column[column].keys, columns.column[column].position
        kept = 0
        for i in range(count):
            pairs[kept] = pair = pairs[i]
            if column < columns.sorted:
                kept += position[pair.dominator] <= position[pair.row]
            else:
                kept += keys[pair.dominator] <= keys[pair.row]
        worker.work += count
        count = kept
    return count


cdef bint finish_by_pairs(
    Worker* worker, Set* sets, Size first, Size size, const Columns* columns, Size done,
    TileRoom* room,
) noexcept nogil:
    """If little dominance is left after `done` columns, settle it without the other orders.

    This extends the paper's early exit: with many objectives, a few dominated rows would
    otherwise force every sort. Returns whether the sets are now final.
    """
    cdef Index* dominated = room.indices
    cdef Pair* pairs = room.pairs
    cdef Size i, listed, count = 0
    for i in range(size):
        dominated[count] = i
        count += set_any(sets[i])
    if 3 * count > size:
        return False
    listed = list_pairs(pairs, 2 * size, sets, dominated, count, first)
    if listed < 0:
        return False
    for i in range(count):
        sets[dominated[i]] = set_empty()
    for i in range(keep_dominating(worker, pairs, listed, columns, done)):
        sets[pairs[i].slot] = set_with(sets[pairs[i].slot], pairs[i].bit)
    return True


cdef void intersect_within(
    Worker* worker, Set* sets, Size first, Size size, Columns* columns
) noexcept nogil:
    """Fill each member's dominance set within the tile."""
    cdef Scratch note = worker.scratch
    cdef TileRoom* room = <TileRoom*>take(worker, 1, sizeof(TileRoom))
    cdef const Index* members
    cdef Set preceding = set_empty()
    # Each independent objective halves a set, so few are empty before log2 of their size.
    cdef Size i, member, column, first_look = bit_length(size // 2) - 1
    if stopped(worker):
        return
    for i in range(size):
        sets[i] = preceding
        preceding = set_with(preceding, i)
    for column in range(columns.count):
        if first_look <= column < columns.count - 1:
            if finish_by_pairs(worker, sets, first, size, columns, column, room):
                break
        if stopped_after(worker, 2 * size) or not have_sorted(worker, columns, column + 1):
            return
        members = columns.column[column].order + first
        preceding = set_empty()
        for i in range(size):
            member = members[i] & (TILE - 1)
            sets[member] = set_and(sets[member], preceding)
            preceding = set_with(preceding, member)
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
    Worker* worker, Index* ranks, Size size, const Set* sets, Index* slot_of, Size limit
) noexcept nogil:
    """Finish the ranks of a tile to which all earlier numbers have been applied.

    `slot_of` is scratch by rank, all zeros before and after. `limit` is the cut's.
    """
    cdef Set* front_members = <Set*>take(worker, size + 1, sizeof(Set))
    cdef Size member, rank, fronts = 0, slots = 1
    cdef Set dominators = set_empty()
    if stopped(worker):
        return
    for member in range(size):
        dominators = set_or(dominators, sets[member])
    if not set_any(dominators):
        return
    front_members[0] = set_empty()
    for member in range(size):
        rank = first_front_missed(sets[member], ranks[member], fronts, front_members, slot_of)
        ranks[member] = rank
        if rank < limit:
            if not slot_of[rank]:
                slot_of[rank] = slots
                front_members[slots] = set_empty()
                slots += 1
                fronts = max(fronts, rank + 1)
            front_members[slot_of[rank]] = set_with(front_members[slot_of[rank]], member)
    for member in range(size):
        slot_of[ranks[member]] = 0
