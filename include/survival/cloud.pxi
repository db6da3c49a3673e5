# Rows as points to measure between: smaller is better, and every coordinate is finite.

cdef struct Cloud:
    Size count, objectives
    Key* keys  # point by point, exactly as given
    double* values  # likewise, but an infinite one is its objective's nearest finite one
    double* lows  # by objective
    double* widths  # by objective: the range of the values, or 1 if they have none


cdef Key* load_points(
    Worker* worker, const Population* population, const Index* rows, Size count
) noexcept nogil:
    """Return the rows' keys, point by point. A NaN stops the job."""
    cdef Size i, j, objectives = population.objectives
    cdef Key* keys = take_keys(worker, count * objectives)
    cdef bint found_nan = False
    if stopped_after(worker, 4 * count * objectives):
        return NULL
    for i in range(count):
        for j in range(objectives):
            keys[i * objectives + j] = key_at(population, i if rows == NULL else rows[i], j)
    for i in range(count * objectives):
        found_nan |= is_nan(keys[i])
    if found_nan:
        stop(worker, FOUND_NAN)
    return keys


cdef void measure_objective(Cloud* cloud, Size objective) noexcept nogil:
    cdef Size i, objectives = cloud.objectives
    cdef Key key, low = INFINITY_KEY, high = -INFINITY_KEY
    for i in range(cloud.count):
        key = cloud.keys[i * objectives + objective]
        if -INFINITY_KEY < key < INFINITY_KEY:
            low, high = min(low, key), max(high, key)
    if low > high:
        low = high = 0
    cdef double factor = 0.5 if value_of(high) - value_of(low) == INFINITY else 1
    cdef double width = factor * value_of(high) - factor * value_of(low)
    for i in range(cloud.count):
        key = min(max(cloud.keys[i * objectives + objective], low), high)
        cloud.values[i * objectives + objective] = factor * value_of(key)
    cloud.lows[objective] = factor * value_of(low)
    cloud.widths[objective] = width if width > 0 else 1


cdef Cloud cloud_of(
    Worker* worker, const Population* population, const Index* rows, Size count
) noexcept nogil:
    """Return the given rows as a cloud, or the first `count` if `rows` is NULL."""
    cdef Size j, objectives = population.objectives
    cdef Cloud cloud = Cloud(count, objectives, NULL, NULL, NULL, NULL)
    cloud.keys = load_points(worker, population, rows, count)
    cloud.values = <double*>take_keys(worker, count * objectives)
    cloud.lows = <double*>take_keys(worker, objectives)
    cloud.widths = <double*>take_keys(worker, objectives)
    for j in range(objectives):
        if not stopped_after(worker, 2 * count):
            measure_objective(&cloud, j)
    return cloud


cdef void scale_values(Cloud* cloud) noexcept nogil:
    """Rewrite the cloud's values so that each objective runs from 0 to at most 1."""
    cdef Size i, j
    cdef double* point
    for i in range(cloud.count):
        point = cloud.values + i * cloud.objectives
        for j in range(cloud.objectives):
            point[j] = (point[j] - cloud.lows[j]) / cloud.widths[j]


cdef void drop_all_but_least(
    Worker* worker, uint8_t* dropped, const Key* keys, Size count, Size keep
) noexcept nogil:
    """Mark in `dropped` all but the `keep` least keys. Of equal keys, the earlier stays."""
    cdef Index* order = take_indices(worker, count)
    cdef Size i
    sort_indices(worker, order, keys, count, NULL, NULL)
    if stopped(worker):
        return
    for i in range(keep, count):
        dropped[order[i]] = True
