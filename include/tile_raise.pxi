# Raising the ranks of later rows from a finished tile.
#
# In one objective, "the tile's members that precede this row" takes only 513 values: a
# table of the paper's incremental set. A row's dominance set is the AND of one table
# entry an objective. The bits are numbered from the worst rank down, so the set's first
# bit is the dominator that decides the row's rank.

cdef enum:
    MAX_TABLES = 12  # no stage is longer
    TABLE = TILE + 1


cdef void build_table(
    Set* table, Index* entries, Index* members_before, const Tile* tile,
    const Column* column, Size length, const Dominated* dominated,
) noexcept nogil:
    """Fill a column's table, and the entry that each row needs from it."""
    cdef Index[TILE + LANES] members
    cdef Set preceding = set_empty()
    cdef const Index* bit_of = tile.bit_of
    cdef Size i, first = tile.first
    scan_order(members, members_before, tile, column.order, length)
    gather(entries, column.position, dominated.rows, dominated.count)
    gather(entries, members_before, entries, dominated.count)
    table[0] = preceding
    for i in range(tile.size):
        preceding = set_with(preceding, bit_of[members[i] - first])
        table[i + 1] = preceding


cdef inline void intersect_tables(
    Dominated* dominated, bint fresh, const Set* tables, const Index* entries, Size stride,
    Size table_count,
) noexcept nogil:
    """AND the tables into each row's set, and drop the rows whose set is then empty."""
    cdef Index* rows = dominated.rows
    cdef Set* sets = dominated.sets
    cdef Set dominators
    cdef Size i, table, kept = 0
    for i in range(dominated.count):
        dominators = tables[entries[i]]
        if not fresh:
            dominators = set_and(dominators, sets[i])
        for table in range(1, table_count):
            dominators = set_and(dominators, tables[table * TABLE + entries[table * stride + i]])
        rows[kept] = rows[i]
        sets[kept] = dominators
        kept += set_any(dominators)
    dominated.count = kept


cdef void raise_from_tile(
    Worker* worker, Index* ranks, Index* rows, Size count,
    const Tile* tile, const Index* tile_ranks, Columns* columns,
) noexcept nogil:
    """Raise each of `rows` above its dominators in the tile. The list is overwritten.

    `tile_ranks` is by bit, and descends.
    """
    cdef Scratch note = worker.scratch
    cdef Size table_count = min(columns.count, MAX_TABLES), stride = count + LANES
    cdef Set* tables = <Set*>take(worker, table_count * TABLE, sizeof(Set))
    cdef Index* entries = take_indices(worker, table_count * stride)
    cdef Index* members_before = take_indices(worker, columns.length)
    cdef Dominated dominated = Dominated(rows, <Set*>take(worker, count, sizeof(Set)), count)
    cdef Size i, bit, stage, done = 0
    while dominated.count and done < columns.count:
        if done and finish_by_keys(worker, &dominated, tile, columns, done):
            break
        stage = next_stage(done, columns.count, TILE // 2)
        if stopped_after(worker, (stage - done) * (dominated.count + columns.length // 4)):
            return
        if not have_sorted(worker, columns, stage):
            return
        for i in range(stage - done):
            build_table(
                tables + i * TABLE, entries + i * stride, members_before, tile,
                columns.column + done + i, columns.length, &dominated,
            )
        intersect_tables(&dominated, done == 0, tables, entries, stride, stage - done)
        done = stage

    for i in range(dominated.count):
        bit = first_member(dominated.sets + i)
        if bit < TILE:
            ranks[rows[i]] = max(ranks[rows[i]], tile_ranks[bit] + 1)
    release(worker, note)
