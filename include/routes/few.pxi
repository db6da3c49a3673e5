# A handful of rows, as in a small group: comparing every pair costs less than one sort.

cdef enum:
    FEW = 24  # the most rows; a multiple of KEY_LANES


cdef void rank_few(Worker* worker, const Population* population, Size* ranks) noexcept nogil:
    """Write each row's rank, whatever the cut."""
    cdef Key[FEW] keys
    cdef uint32_t[FEW] behind, ahead  # by row: the rows that are worse, or better, somewhere
    cdef Size row, objective, offset, front = 0, rows = population.rows
    cdef uint32_t beaten, left = (1u << rows) - 1
    memset(keys, 0, sizeof(keys))
    memset(behind, 0, sizeof(behind))
    memset(ahead, 0, sizeof(ahead))
    for objective in range(population.objectives):
        for row in range(rows):
            keys[row] = key_at(population, row, objective)
            if is_nan(keys[row]):
                stop(worker, FOUND_NAN)
        offset = 0
        while offset < rows:
            for row in range(rows):
                behind[row] |= keys_above(keys + offset, keys[row]) << offset
                ahead[row] |= keys_below(keys + offset, keys[row]) << offset
            offset += KEY_LANES
    while left:
        beaten = 0
        for row in range(rows):
            beaten |= value_if(left >> row & 1, behind[row] & ~ahead[row])
            ranks[row] = front if left >> row & 1 else ranks[row]
        left &= beaten
        front += 1
