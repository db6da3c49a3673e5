# A tile is up to 512 consecutive numbers, as candidate dominators. Within a tile, a row's
# dominance set is one Set: eight uint64 words, one cache line.

cdef struct Tile:
    Size first, size
    const Index* number_of  # by bit
    const Index* bit_of  # by number - first

# Rows and their dominance sets within a tile.
cdef struct Dominated:
    Index* rows
    Set* sets
    Size count

cdef struct Pair:
    Index dominator, row, bit, slot


cdef inline Size first_member(const Set* members) noexcept nogil:
    """The lowest bit, or TILE if the set is empty."""
    cdef int word = lowest_bit(set_words(members[0]) | 0x80)
    return 64 * word + lowest_bit((<const uint64_t*>members)[word])


cdef inline void scan_order(
    Index* members, Index* members_before, const Tile* tile, const Index* order, Size length
) noexcept nogil:
    """List the tile's numbers as `order` has them.

    Unless it is NULL, members_before[p] is how many of them lie before position p.
    """
    cdef Size p, found = 0, whole = length - length % LANES
    cdef Index first = tile.first, size = tile.size
    cdef Vec numbers
    cdef unsigned mask
    p = 0
    while p < whole:
        numbers = vec_load(order + p)
        mask = vec_within(numbers, first, size)
        vec_store(members + found, vec_compress(numbers, mask))
        if members_before != NULL:
            vec_store(members_before + p, vec_add(vec_splat(found), vec_count_before(mask)))
        found += mask_count(mask)
        p += LANES
    for p in range(whole, length + 1):
        if members_before != NULL:
            members_before[p] = found
        if p < length:
            members[found] = order[p]
            found += first <= order[p] < first + size


cdef Size list_pairs(
    Pair* pairs, Size room, const Tile* tile, const Dominated* dominated
) noexcept nogil:
    """List every member of every set, or return -1 if there are more than `room`."""
    cdef Size slot, word, bit, count = 0
    cdef unsigned words
    cdef uint64_t members
    for slot in range(dominated.count):
        words = set_words(dominated.sets[slot])
        while words:
            word = lowest_bit(words)
            words &= words - 1
            members = (<const uint64_t*>(dominated.sets + slot))[word]
            if count + count_bits(members) > room:
                return -1
            while members:
                bit = 64 * word + lowest_bit(members)
                members &= members - 1
                pairs[count] = Pair(tile.number_of[bit], dominated.rows[slot], bit, slot)
                count += 1
    return count


cdef bint finish_by_keys(
    Worker* worker, Dominated* dominated, const Tile* tile, const Columns* columns, Size done
) noexcept nogil:
    """If little dominance is left after `done` columns, settle it without sorting the rest.

    This extends the paper's early exit: with many objectives a few dominated rows would
    otherwise force every sort. Returns whether the sets are now final.
    """
    cdef Pair[2 * TILE] pairs
    cdef const Key* keys
    cdef Size i, column, kept, count, room = min(columns.length, 2 * TILE)
    if done < columns.sorted or 3 * dominated.count > room:
        return False
    count = list_pairs(pairs, room, tile, dominated)
    if count < 0:
        return False
    for column in range(done, columns.count):
        keys = columns.column[column].keys
        kept = 0
        for i in range(count):
            pairs[kept] = pairs[i]
            kept += keys[pairs[i].dominator] <= keys[pairs[i].row]
        count = kept
        worker.work += count
    memset(dominated.sets, 0, dominated.count * sizeof(Set))
    for i in range(count):
        dominated.sets[pairs[i].slot] = set_with(dominated.sets[pairs[i].slot], pairs[i].bit)
    return True


cdef inline Size next_stage(Size done, Size columns, Size pairs_per_row) noexcept nogil:
    """After how many columns to look next for empty sets.

    Each independent objective halves a set, so few are empty before log2 of their size.
    """
    cdef Size stage = done + 2 if done else max(bit_length(pairs_per_row), 2)
    return stage if stage + 1 < columns else columns
