# Crowding distance (Deb, Pratap, Agarwal and Meyarivan 2002).

from libc.math cimport INFINITY

cdef struct Fronts:
    Index* rows  # front by front, ascending within each
    Index* starts  # front f is rows[starts[f]:starts[f + 1]]
    Size count


cdef Fronts group_fronts(Worker* worker, const Size* ranks, Size rows) noexcept nogil:
    """Ranks are from 0 to rows - 1."""
    cdef Size row, count = 0
    for row in range(rows):
        count = max(count, ranks[row] + 1)
    cdef Index* listed = take_indices(worker, rows)
    cdef Index* ends = <Index*>take_zeros(worker, count + 1, sizeof(Index))
    if stopped(worker):
        return Fronts(NULL, NULL, 0)
    for row in range(rows):
        ends[ranks[row]] += 1
    for row in range(count):
        ends[row + 1] += ends[row]
    for row in range(rows - 1, -1, -1):
        ends[ranks[row]] -= 1
        listed[ends[ranks[row]]] = row
    return Fronts(listed, ends, count)


cdef void add_gaps(double* distances, double* values, const Index* order, Size count) noexcept nogil:
    """Add one objective's share. `values` ascend and are overwritten."""
    cdef Size i, first = 0, last = count - 1
    if values[first] == values[last]:
        return
    distances[order[first]] = distances[order[last]] = INFINITY
    while first < last and values[first] == -INFINITY:
        first += 1
    while first < last and values[last] == INFINITY:
        last -= 1
    if values[first] == values[last]:
        return
    # Infinite values count as the nearest finite one.
    for i in range(first):
        values[i] = values[first]
    for i in range(last + 1, count):
        values[i] = values[last]
    if values[last] - values[first] == INFINITY:
        for i in range(count):
            values[i] /= 2
    cdef double width = values[last] - values[first]
    for i in range(count - 2):
        values[i] = (values[i + 2] - values[i]) / width
    for i in range(count - 2):
        distances[order[i + 1]] += values[i]


cdef void crowd_front(
    Worker* worker, double* distances, const Population* population, const Index* rows, Size count
) noexcept nogil:
    """Fill distances[i] for each rows[i] of one front."""
    cdef Scratch note = worker.scratch
    cdef Column* columns = load_columns(worker, population, 0, rows, count)
    cdef Index* order = take_indices(worker, count)
    cdef double* values = <double*>take(worker, count, sizeof(double))
    cdef const Key* keys
    cdef Size i, objective
    if stopped(worker):
        return
    for i in range(count):
        distances[i] = 0 if count > 2 else INFINITY
    for objective in range(population.objectives if count > 2 else 0):
        keys = columns[objective].keys
        sort_indices(worker, order, keys, count, NULL, NULL)
        if stopped(worker):
            return
        for i in range(count):
            values[i] = value_of(keys[order[i]])
        add_gaps(distances, values, order, count)
    release(worker, note)


cdef void fill_crowding(
    Worker* worker, double* by_row, const Population* population, const Size* ranks
) noexcept nogil:
    cdef Fronts fronts = group_fronts(worker, ranks, population.rows)
    cdef double* distances = <double*>take(worker, population.rows, sizeof(double))
    cdef Size i, front, start
    for front in range(fronts.count):
        start = fronts.starts[front]
        if not stopped(worker):
            crowd_front(
                worker, distances + start, population, fronts.rows + start,
                fronts.starts[front + 1] - start,
            )
    if not stopped(worker):
        for i in range(population.rows):
            by_row[fronts.rows[i]] = distances[i]
