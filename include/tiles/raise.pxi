# Raising the ranks of later rows from a finished tile.
#
# In one objective, "the tile's members that precede this row" is the paper's incremental
# set. A table keeps that set at 64 to 256 evenly spaced levels of the order, so it fits the
# L1 cache and needs no search. The AND of one table entry an objective is the row's
# dominance set, plus any members that share a level with the row without preceding it.
# The bits are numbered from the worst rank down, so the first member that passes an exact
# comparison decides the row's rank.

cdef enum:
    STAGE = 9  # tables intersected in one pass over the rows

cdef struct Candidates:
    Index* rows
    Set* sets  # by place in `rows`
    Size count


cdef void build_table(Set* table, const Tile* tile, const uint8_t* level, int bits) noexcept nogil:
    """Write the table of a tile's members by level, given the level of each number."""
    cdef uint8_t[TILE] levels
    cdef const Index* number_of = tile.number_of
    cdef Size i
    for i in range(tile.size):
        levels[i] = level[number_of[i]]
    memset(levels + tile.size, 0, TILE - tile.size)
    fill_table(table, levels, bits)


cdef void fill_table(Set* table, const uint8_t* levels, int bits) noexcept nogil:
    """Write to table[l] the members whose level is at most l, one bit of l at a time."""
    cdef Set lacking = set_empty()
    cdef uint64_t[TILE >> 6] words
    cdef Size i, bit
    memset(table, 255, sizeof(Set))
    for bit in range(bits):
        for i in range(TILE // 64):
            words[i] = bytes_without(levels + 64 * i, bit)
        memcpy(&lacking, words, sizeof(Set))
        for i in range(1 << bit):
            table[i + (1 << bit)] = set_or(table[i], lacking)
            table[i] = set_and(table[i], lacking)


cdef inline void intersect_some(
    Candidates* candidates, bint fresh, const Set* tables, const Column* columns, Size count
) noexcept nogil:
    cdef const uint8_t* levels[STAGE]
    cdef Index* rows = candidates.rows
    cdef Set* sets = candidates.sets
    cdef Set members
    cdef Size i, row, table, kept = 0
    for table in range(count):
        levels[table] = columns[table].level
    for i in range(candidates.count):
        row = rows[i]
        members = tables[levels[0][row]]
        for table in range(1, count):
            members = set_and(members, tables[table * MAX_LEVELS + levels[table][row]])
        if not fresh:
            members = set_and(members, sets[i])
        rows[kept] = row
        sets[kept] = members
        kept += set_any(members)
    candidates.count = kept


cdef void intersect_tables(
    Candidates* candidates, bint fresh, const Set* tables, const Column* columns, Size count
) noexcept nogil:
    """AND the tables into each row's set, and drop the rows whose set is then empty."""
    if count == 2:  # a constant count unrolls the inner loop
        intersect_some(candidates, fresh, tables, columns, 2)
    elif count == 3:
        intersect_some(candidates, fresh, tables, columns, 3)
    elif count == 4:
        intersect_some(candidates, fresh, tables, columns, 4)
    elif count == 5:
        intersect_some(candidates, fresh, tables, columns, 5)
    elif count == STAGE:
        intersect_some(candidates, fresh, tables, columns, STAGE)
    else:
        intersect_some(candidates, fresh, tables, columns, count)


cdef inline bint precedes_everywhere(
    Size dominator, Size row, const Columns* columns, Size intersected
) noexcept nogil:
    cdef const Column* column = columns.column
    cdef Index margins = 0
    cdef Size i
    for i in range(intersected, columns.sorted):
        if column[i].position[dominator] > column[i].position[row]:
            return False
    for i in range(columns.sorted, columns.count):
        if column[i].keys[dominator] > column[i].keys[row]:
            return False
    for i in range(intersected):  # these seldom fail
        margins |= column[i].position[row] - column[i].position[dominator]
    return margins >= 0


cdef inline Index confirmed_rank(
    const Set* members, Size row, Index rank, const Tile* tile, const Columns* columns,
    Size intersected,
) noexcept nogil:
    """`rank`, or one more than that of the first member that really dominates the row."""
    cdef unsigned words = set_words(members[0])
    cdef uint64_t bits
    cdef Size word, bit
    while words:
        word = lowest_bit(words)
        words &= words - 1
        bits = (<const uint64_t*>members)[word]
        while bits:
            bit = 64 * word + lowest_bit(bits)
            bits &= bits - 1
            if tile.rank_of[bit] < rank:
                return rank
            if precedes_everywhere(tile.number_of[bit], row, columns, intersected):
                return tile.rank_of[bit] + 1
    return rank


cdef void raise_from_tile(
    Worker* worker, Index* ranks, Index* rows, Size count, const Tile* tile, Columns* columns
) noexcept nogil:
    """Raise each of `rows` above its dominators in the tile. The list is overwritten."""
    cdef Scratch note = worker.scratch
    cdef Set* tables = <Set*>take(worker, STAGE * MAX_LEVELS, sizeof(Set))
    cdef Candidates candidates = Candidates(rows, <Set*>take(worker, count, sizeof(Set)), count)
    cdef Size i, stage, done = 0
    cdef int bits = level_bits(columns)
    while done < columns.count and candidates.count > (TILE // 4 if done else 0):
        stage = min(columns.count - done, STAGE // 2 if done else STAGE)
        if stopped_after(worker, stage * count) or not have_sorted(worker, columns, done + stage):
            return
        for i in range(stage):
            build_table(tables + i * MAX_LEVELS, tile, columns.column[done + i].level, bits)
        intersect_tables(&candidates, done == 0, tables, columns.column + done, stage)
        done += stage
    for i in range(candidates.count):
        ranks[rows[i]] = confirmed_rank(
            candidates.sets + i, rows[i], ranks[rows[i]], tile, columns, done
        )
    release(worker, note)


cdef void raise_rows(
    Worker* worker, Index* ranks, Size start, Size count,
    const Index* worst_first, Size dominators, Columns* columns,
) noexcept nogil:
    """Raise `count` numbers from `start` above their dominators among finished numbers.

    Those come from sort_worst_first, so a row is done at its first hit.
    """
    cdef Scratch note = worker.scratch
    cdef Index* rows = take_indices(worker, count)
    cdef Index* rank_of = take_indices(worker, TILE)
    cdef Tile tile
    cdef Size i, in_range, first = 0, halved = halvings(dominators, columns)
    while first < dominators and not stopped_after(worker, count):
        tile = Tile(min(dominators - first, TILE), worst_first + first, rank_of)
        gather(rank_of, ranks, tile.number_of, tile.size)
        for i in range(tile.size, TILE):
            rank_of[i] = -1
        in_range = list_in_range(worker, rows, ranks, start, count, &tile, columns, halved)
        if not in_range and range_of(ranks + start, count).low > rank_of[0]:
            break
        raise_from_tile(worker, ranks, rows, in_range, &tile, columns)
        first += TILE
    release(worker, note)
