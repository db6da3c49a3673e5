# pymoo's crowding distance. It divides the gap on each side by the range before adding them,
# and counts NaN as 0, which is also what becomes of flat and infinite objectives.

cdef inline double gap_share(double low, double high, double width) noexcept nogil:
    cdef double gap = (high - low) / width
    return gap if gap == gap else 0


cdef void fill_gap_shares(
    Worker* worker, double* shares, const Population* population, const Fronts* fronts
) noexcept nogil:
    """Write each objective's share of each row's crowding distance. Every row is a contender."""
    cdef Column* columns = load_columns(worker, population, 0, fronts.rows, fronts.contenders)
    cdef Index* order = take_indices(worker, fronts.contenders)
    cdef Size i, j, front, first, last
    cdef const Key* keys
    cdef double width, before, value, after
    if stopped(worker):
        return
    for j in range(population.objectives):
        keys = columns[j].keys
        sort_by_front(worker, order, fronts, keys)
        if stopped(worker):
            return
        for front in range(fronts.count):
            first, last = fronts.starts[front], fronts.starts[front + 1] - 1
            before, value = -INFINITY, value_of(keys[order[first]])
            width = value_of(keys[order[last]]) - value
            width = width if width != 0 else NAN
            for i in range(first, last + 1):
                after = value_of(keys[order[i + 1]]) if i < last else INFINITY
                shares[order[i] * population.objectives + j] = (
                    gap_share(before, value, width) + gap_share(value, after, width)
                    if last - first > 1 else INFINITY
                )
                before, value = value, after
