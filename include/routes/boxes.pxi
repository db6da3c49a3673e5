# The rows that stand for the first front: all of them, one of each set of equal rows, or
# one for each epsilon box (Laumanns, Thiele, Deb and Zitzler 2002).

from libc.math cimport floor


cdef inline double box_of(double value, double epsilon) noexcept nogil:
    """`value` is negated already if it is maximised. NaN if the quotient overflows."""
    cdef double box = floor(value / epsilon)
    return NAN if fabs(box) == INFINITY and fabs(value) != INFINITY else box


cdef Population boxes_of(
    Worker* worker, const Population* population, const double* epsilon
) noexcept nogil:
    cdef Population source = population[0]
    cdef Size row, j, objectives = source.objectives
    cdef double* boxes = <double*>take_keys(worker, source.rows * objectives)
    cdef double value, box, sign
    cdef bint overflowed = False
    for j in range(objectives):
        if stopped_after(worker, source.rows):
            break
        sign = -1 if flip_of(&source, j) else 1
        for row in range(source.rows):
            value = sign * value_at(&source, row, j)
            boxes[row * objectives + j] = box = box_of(value, epsilon[j])
            overflowed |= (box != box) & (value == value)
    if overflowed:
        stop(worker, BOX_OVERFLOW)
    return packed(boxes, source.rows, objectives, NULL)


cdef double corner_distance(
    const Population* population, Size row, const double* epsilon
) noexcept nogil:
    """Squared, in a power of two near the largest epsilon, so as not to overflow. Or 0."""
    cdef double value, box, offset, distance = 0
    cdef Size j, objectives = population.objectives if epsilon != NULL else 0
    cdef int64_t unit = 1LL << 52
    for j in range(objectives):
        unit = max(unit, load_bits(epsilon + j) & INFINITY_KEY)
    for j in range(objectives):
        value = value_of(key_at(population, row, j))
        box = box_of(value, epsilon[j])
        offset = (value - box * epsilon[j]) / bits_as_double(unit) if fabs(box) != INFINITY else 0
        distance += offset * offset
    return distance


cdef Rows keep_one_each(
    Worker* worker, Rows front, const Population* boxes, const Population* population,
    const double* epsilon,
) noexcept nogil:
    """Of rows that are equal in `boxes`, the nearest to the corner, and of those the first."""
    cdef Population members = copy_rows(worker, boxes, front.rows, front.count)
    cdef Folding folding = fold_duplicates(worker, &members)
    cdef Rows kept = Rows(take_indices(worker, front.count), 0)
    cdef double distance, least = 0
    cdef Size i, row
    for i in range(0 if stopped(worker) else front.count):
        row = front.rows[folding.order[i]]
        distance = corner_distance(population, row, epsilon)
        kept.count += i == 0 or not folding.repeats[folding.order[i]]
        if i == 0 or not folding.repeats[folding.order[i]] or distance < least:
            kept.rows[kept.count - 1], least = row, distance
    return kept


cdef Rows best_rows(Worker* worker, const Problem* problem, const Options* options) noexcept nogil:
    """In no particular order. `options` cut after one front."""
    cdef Problem compared = problem[0]
    cdef Size nan_front = NO_RANK, rows = problem.population.rows
    cdef Size* ranks
    cdef Rows front = Rows(NULL, 0)
    if options.epsilon != NULL:
        compared.population = boxes_of(worker, &problem.population, options.epsilon)
    if has_tiers(problem, options) or rows < worker.job.thresholds.sieve_rows:
        ranks = <Size*>take(worker, rows, sizeof(Size))
        if not stopped(worker):
            nan_front = rank_tiers(worker, &compared, options, ranks)
            front = rows_ranked(worker, ranks, rows, 0)
    else:
        front = first_front(worker, &compared.population, options)
    if (options.keep_duplicates and options.epsilon == NULL) or nan_front == 0 or front.count < 2:
        return front
    return keep_one_each(worker, front, &compared.population, &problem.population, options.epsilon)
