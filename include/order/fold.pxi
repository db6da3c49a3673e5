# The paper's first phase and its last step: sort lexicographically and fold duplicates
# out; later, give each duplicate the rank of its original.

cdef struct Folding:
    Index* order  # every row, in lexicographic order
    uint8_t* repeats  # by row: it equals the row before it in `order`
    Index* originals  # by number: the first row with those values
    Size numbers


cdef Folding fold_duplicates(Worker* worker, const Population* population) noexcept nogil:
    """Return the rows' lexicographic order, with the first of each set of equal rows."""
    cdef Size i, numbers = 0, rows = population.rows
    cdef Index* order = take_indices(worker, rows)
    cdef uint8_t* repeats = <uint8_t*>take_zeros(worker, rows, 1)
    cdef Folding folding = Folding(order, repeats, order, rows)
    cdef Scratch note = worker.scratch
    cdef Key* keys = take_keys(worker, rows)
    if stopped(worker):
        return folding
    count_up(order, 0, rows)
    load_keys(worker, keys, population, 0, order, rows)
    sort_indices(worker, order, keys, rows, population, repeats)
    release(worker, note)
    if memchr(repeats, True, rows) == NULL:
        return folding

    cdef Index* originals = take_indices(worker, rows)
    if stopped(worker):
        return folding
    repeats[order[0]] = False  # it can be set only if the caller's matrix changed meanwhile
    for i in range(rows):
        originals[numbers] = order[i]
        numbers += not repeats[order[i]]
    return Folding(order, repeats, originals, numbers)


cdef inline void keep_order(
    Worker* worker, KeptOrder* kept, const Index* order, Size rows
) noexcept nogil:
    """Copy the order to `kept`, if that was made for this many rows."""
    if kept != NULL and kept.rows == rows and not stopped(worker):
        memcpy(kept.order, order, rows * sizeof(Index))
        kept.is_filled = True


cdef void reinsert_duplicates(
    Size* by_row, const Index* by_number, const Folding* folding, Size rows
) noexcept nogil:
    """Write for each row the value that its number has, so that copies get their original's."""
    cdef const Index* order = folding.order
    cdef const uint8_t* repeats = folding.repeats
    cdef Size i, number = -1
    if folding.numbers == rows:
        for i in range(rows):
            by_row[order[i]] = by_number[i]
    else:
        for i in range(rows):
            number += not repeats[order[i]]
            by_row[order[i]] = by_number[number]
