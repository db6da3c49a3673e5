# MNDS, one tile of candidate dominators at a time: O(M N**2 / 512) time, O(M N) memory.

cdef struct Band:
    # Finished tiles, and the later numbers that they have yet to raise.
    Columns* columns
    Size offset  # of the columns' number 0 in the workers' ranks
    Size first, start, end


cdef void raise_later_rows(Worker* worker, void* context, Size which) noexcept nogil:
    """Apply one of a band's tiles to the numbers from band.start to band.end - 1."""
    cdef Band* band = <Band*>context
    cdef Index* ranks = worker.ranks + band.offset
    cdef Index[TILE + LANES] number_of, bit_of, tile_ranks
    cdef Tile tile = Tile(band.first + which * TILE, TILE, &number_of[0], &bit_of[0])
    cdef Size bit, count = band.end - band.start, limit = worker.job.cut.limit
    cdef Range tile_range = range_of(ranks + tile.first, TILE)
    if count == 0 or tile_range.low >= limit:
        return

    cdef Scratch note = worker.scratch
    cdef Index* rows = take_indices(worker, count)
    sort_worst_first(worker, number_of, ranks + tile.first, TILE)
    if stopped(worker):
        return
    invert(bit_of, number_of, TILE)
    for bit in range(TILE):
        number_of[bit] += tile.first
        tile_ranks[bit] = ranks[number_of[bit]]
    count_up(rows, band.start, count)
    count = keep_between(rows, rows, ranks + band.start, count, 0, min(tile_range.high, limit - 1))
    raise_from_tile(worker, ranks, rows, count, &tile, tile_ranks, band.columns)
    release(worker, note)


cdef void rank_by_tiles(
    Worker* caller, Columns* columns, Size offset, Index* slot_of
) noexcept nogil:
    """Finish the ranks of the columns' numbers, which start at caller.ranks[offset].

    A band has a tile for each worker. The caller finishes the band; then every worker
    applies one of its tiles to all later rows.
    """
    cdef Index* ranks = caller.ranks + offset
    cdef Size tiles = caller.job.worker_count, numbers = columns.length
    cdef Size first, size, band_end, band_start = 0
    cdef Band band
    while band_start < numbers:
        band_end = min(band_start + tiles * TILE, numbers)
        first = band_start
        while first < band_end:
            size = min(band_end - first, TILE)
            if range_of(ranks + first, size).low < caller.job.cut.limit:
                rank_within(caller, ranks, first, size, columns, slot_of)
            if stopped_after(caller, numbers):
                return
            count_finished(&caller.job.cut, ranks + first, size)
            if first + size < band_end:
                band = Band(columns, offset, first, first + size, band_end)
                raise_later_rows(caller, &band, 0)
            first += TILE
        band = Band(columns, offset, band_start, band_end, numbers)
        if band_end < numbers and tiles == 1:
            raise_later_rows(caller, &band, 0)
        elif band_end < numbers:
            share_raising(
                caller, raise_later_rows, &band, tiles, offset + band_start, offset + numbers
            )
        band_start = band_end


cdef void rank_by_mnds(Worker* caller, Columns* columns) noexcept nogil:
    cdef Index* slot_of = <Index*>take_zeros(caller, columns.length + 1, sizeof(Index))
    if have_sorted(caller, columns, columns.count if caller.job.worker_count > 1 else 0):
        rank_by_tiles(caller, columns, 0, slot_of)
