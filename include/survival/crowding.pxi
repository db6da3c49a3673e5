# Crowding distance (Deb, Pratap, Agarwal and Meyarivan 2002). Each objective is sorted
# once for all fronts together, so many small fronts cost no more than one large one.


cdef void add_gaps(
    double* distances, double* values, const Index* order, Size count
) noexcept nogil:
    """Add one objective's share in one front. `values` ascend and are overwritten."""
    cdef Size i, first = 0, last = count - 1
    if count == 0 or (count > 2 and values[first] == values[last]):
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


cdef bint reverse_if_opposed(Index* order, const Fronts* fronts, const Key* keys) noexcept nogil:
    """Reverse each front's order if that sorts it by `keys`, as with two objectives."""
    cdef Size i, front, last
    for front in range(fronts.count):
        for i in range(fronts.starts[front] + 1, fronts.starts[front + 1]):
            if keys[order[i]] >= keys[order[i - 1]]:
                return False
    for front in range(fronts.count):
        i, last = fronts.starts[front], fronts.starts[front + 1] - 1
        while i < last:
            order[i], order[last] = order[last], order[i]
            i, last = i + 1, last - 1
    return True


cdef bint is_in_order(const Index* order, const Fronts* fronts, const Key* keys) noexcept nogil:
    """Whether each front is sorted by `keys`, and then by contender."""
    cdef Size i, front
    for front in range(fronts.count):
        for i in range(fronts.starts[front] + 1, fronts.starts[front + 1]):
            if keys[order[i]] <= keys[order[i - 1]]:
                if keys[order[i]] < keys[order[i - 1]] or order[i] < order[i - 1]:
                    return False
    return True


cdef void fill_crowding(
    Worker* worker, double* distances, const Population* population, const Fronts* fronts,
    const Index* likely_order,
) noexcept nogil:
    """Write each contender's crowding distance. `likely_order`, unless NULL, may spare a sort."""
    cdef Scratch note = worker.scratch
    cdef Size i, objective, front, start, contenders = fronts.contenders
    cdef Column* columns = load_columns(worker, population, 0, fronts.rows, contenders)
    cdef Index* order = take_indices(worker, contenders)
    cdef double* values = <double*>take(worker, contenders, sizeof(double))
    cdef const Key* keys
    if stopped(worker):
        return
    memset(distances, 0, contenders * sizeof(double))
    if likely_order != NULL:
        deal_by_front(worker, order, fronts, likely_order)
    if stopped(worker):
        return
    for objective in range(population.objectives):
        keys = columns[objective].keys
        if objective == 0 and likely_order == NULL:
            sort_by_front(worker, order, fronts, keys)
        elif objective > 0 or not is_in_order(order, fronts, keys):
            if not reverse_if_opposed(order, fronts, keys):
                sort_by_front(worker, order, fronts, keys)
        if stopped(worker):
            return
        for i in range(contenders):
            (<Key*>values)[i] = keys[order[i]]
        for i in range(contenders):  # apart from the gathering, so that it vectorises
            values[i] = value_of((<Key*>values)[i])
        for front in range(fronts.count):
            start = fronts.starts[front]
            add_gaps(distances, values + start, order + start, fronts.starts[front + 1] - start)
    release(worker, note)
