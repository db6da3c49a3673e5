# Groups and batches: rows compete only with those that share their label, or their
# population, one part after another.

cdef struct Answer:
    # One of the two, by row.
    Size* ranks
    uint8_t* mask  # of the best rows; it starts as zeros


cdef void solve(
    Worker* worker, const Problem* problem, const Options* options, Answer answer, const Index* rows
) noexcept nogil:
    """Row i of the problem is rows[i] of the answer, or row i if `rows` is NULL."""
    cdef Size i, count = problem.population.rows
    cdef Size* ranks = answer.ranks
    cdef Rows best
    if answer.mask != NULL:
        best = best_rows(worker, problem, options)
        for i in range(0 if stopped(worker) else best.count):
            answer.mask[best.rows[i] if rows == NULL else rows[best.rows[i]]] = True
        return
    if rows != NULL:
        ranks = <Size*>take(worker, count, sizeof(Size))
    if not stopped(worker):
        rank_tiers(worker, problem, options, ranks)
    for i in range(count if rows != NULL and not stopped(worker) else 0):
        answer.ranks[rows[i]] = ranks[i]


cdef void solve_groups(
    Worker* worker, const Problem* problem, const Size* labels, const Options* options,
    Answer answer,
) noexcept nogil:
    cdef Size i, end, start = 0, rows = problem.population.rows
    cdef Key* keys = take_keys(worker, rows)
    cdef Index* order = take_indices(worker, rows)
    cdef Scratch note = worker.scratch
    cdef Problem group = problem[0]
    if stopped(worker):
        return
    for i in range(rows):
        keys[i] = labels[i]
    if ascends(keys, rows):
        count_up(order, 0, rows)
    else:
        sort_indices(worker, order, keys, rows, NULL, NULL)
    while start < rows and not stopped(worker):
        end = start + 1
        while end < rows and keys[order[end]] == keys[order[start]]:
            end += 1
        group.population = copy_rows(worker, &problem.population, order + start, end - start)
        if problem.violation.objectives:
            group.violation = copy_rows(worker, &problem.violation, order + start, end - start)
        if not stopped_after(worker, 16 * (end - start)):
            solve(worker, &group, options, answer, order + start)
        release(worker, note)
        start = end


cdef void solve_batch(
    Worker* worker, const Problem* problem, Size rows, const Options* options, Answer answer
) noexcept nogil:
    """Each run of `rows` rows is a population, which is read where it lies."""
    take(worker, 1, 1)  # so that the first chunk of scratch is kept from one to the next
    cdef Scratch note = worker.scratch
    cdef Problem part = problem[0]
    cdef Answer answer_of_part = answer
    cdef Size start = 0
    part.population.rows = part.violation.rows = rows
    while start < problem.population.rows and not stopped_after(worker, 16 * rows):
        part.population.values = cell(&problem.population, start, 0)
        if problem.violation.objectives:
            part.violation.values = cell(&problem.violation, start, 0)
        if answer.mask != NULL:
            answer_of_part.mask = answer.mask + start
        else:
            answer_of_part.ranks = answer.ranks + start
        solve(worker, &part, options, answer_of_part, NULL)
        release(worker, note)
        start += rows
