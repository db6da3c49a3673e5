# NSGA-III's association as pymoo and DEAP compute it: from every point to every direction,
# each with its own rounding, which decides between directions that are equally near.

cdef struct Lines:
    const double* columns  # objective by objective
    const double* lengths
    Size count, objectives
    bint scale_first  # pymoo scales a direction to unit length; DEAP, the projection on it

cdef struct Association:
    Size* niches  # by point: the nearest direction, and of those the first
    double* distances  # to it
    Size* closest  # by direction: the nearest point, and of those the first


cdef inline void measure_lines(
    double* distances, double* along, const double* point, const Lines* lines, const double* units
) noexcept nogil:
    cdef Size i, j, count = lines.count
    cdef double value, offset
    memset(along, 0, count * sizeof(double))
    memset(distances, 0, count * sizeof(double))
    for j in range(lines.objectives):
        value = point[j]
        for i in range(count):
            along[i] += lines.columns[j * count + i] * value
    for i in range(count):
        along[i] /= lines.lengths[i]
    for j in range(lines.objectives):
        value = point[j]
        if lines.scale_first:
            for i in range(count):
                offset = along[i] * units[j * count + i] - value
                distances[i] += offset * offset
        else:
            for i in range(count):
                offset = along[i] * lines.columns[j * count + i] / lines.lengths[i] - value
                distances[i] += offset * offset
    for i in range(count):
        distances[i] = sqrt(distances[i])


cdef void associate_points(
    Worker* worker, Association found, const Population* points, const Lines* lines
) noexcept nogil:
    """Write each packed point's nearest direction, and each direction's nearest point, to `found`.
    """
    cdef Size i, row, count = lines.count
    cdef double* units = <double*>take_keys(worker, count * lines.objectives)
    cdef double* along = <double*>take_keys(worker, count)
    cdef Key* distances = take_keys(worker, count)
    cdef Key* least = take_keys(worker, count)
    cdef Key nearest
    if stopped(worker):
        return
    for i in range(count * lines.objectives):
        units[i] = lines.columns[i] / lines.lengths[i % count]
    for i in range(count):
        least[i], found.closest[i] = INT64_MAX, 0
    for row in range(points.rows):
        if stopped_after(worker, count * lines.objectives):
            return
        measure_lines(
            <double*>distances, along, <double*>value_address(points, row, 0), lines, units
        )
        nearest = INT64_MAX
        for i in range(count):
            nearest = min(nearest, distances[i])
            found.closest[i] = row if distances[i] < least[i] else found.closest[i]
            least[i] = min(least[i], distances[i])
        i = 0
        while distances[i] != nearest:
            i += 1
        found.niches[row], found.distances[row] = i, bits_as_double(nearest)
