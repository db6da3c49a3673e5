# The rows that stand for the first front: all of them, one of each set of equal rows, or
# one for each epsilon box.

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


cdef Rows keep_one_each(
    Worker* worker, Rows front, const Population* boxes, const Population* population,
    const double* epsilon,
) noexcept nogil:
    """Of rows that are equal in `boxes`, the nearest to the corner, and of those the first."""
    cdef Population contenders = copy_rows(worker, boxes, front.rows, front.count)
    cdef Folding folding = fold_duplicates(worker, &contenders)
    cdef Rows kept = Rows(take_indices(worker, front.count), 0)
    cdef Size i, contender, row
    if stopped(worker):
        return kept
    for i in range(front.count):
        contender = folding.order[i]
        row = front.rows[contender]
        if i == 0 or not folding.repeats[contender]:
            kept.rows[kept.count] = row
            kept.count += 1
        elif epsilon != NULL:
            if stopped_after(worker, 64 * population.objectives):
                break
            if is_nearer_to_corner(population, row, kept.rows[kept.count - 1], epsilon):
                kept.rows[kept.count - 1] = row
    return kept


cdef Rows best_rows(Worker* worker, const Problem* problem, const Options* options) noexcept nogil:
    """Return the rows that stand for the first front, in any order. `options` cut after it.

    There are none if no row is both feasible and complete.
    """
    cdef Problem compared = problem[0]
    cdef Size rows = problem.population.rows
    cdef Size* ranks
    cdef Rows front = Rows(NULL, 0)
    if options.epsilon != NULL:
        compared.population = boxes_of(worker, &problem.population, options.epsilon)
    if has_tiers(problem, options) or not can_discard(worker, &compared.population):
        ranks = <Size*>take(worker, rows, sizeof(Size))
        if not stopped(worker):
            rank_tiers(worker, &compared, options, ranks)
            front = rows_ranked(worker, ranks, rows, 0)
        if not stopped(worker) and front.count and not is_sound(problem, front.rows[0]):
            front.count = 0
    else:
        front = first_front(worker, &compared.population, options)
    if (options.keep_duplicates and options.epsilon == NULL) or front.count < 2:
        return front
    return keep_one_each(worker, front, &compared.population, &problem.population, options.epsilon)
