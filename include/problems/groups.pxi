# Groups and batches: rows compete only within their part, which is those that share their label, or
# their population. Each worker takes whole parts, but one that is large is ranked by the team.

cdef enum:
    ROWS_A_TASK = 4096  # on average, in parts that a worker takes together
    PARTS_A_WORKER = 4  # with fewer, the last would keep the others waiting

cdef struct Answer:
    # One of the two, by row.
    Size* ranks
    uint8_t* mask  # of the best rows; it starts as zeros

cdef struct Parts:
    const Problem* problem
    const Options* options
    Answer answer
    Size count
    const Index* rows  # part after part, or NULL if each is a run of rows that is read in place
    const Index* starts  # of each part, and then the end
    Size most_alone  # the rows of a part that one worker may take
    Size parts_a_task


cdef void solve(
    Worker* worker, const Problem* problem, const Options* options, Answer answer, const Index* rows
) noexcept nogil:
    """Write the answer for one population, whose row i is rows[i] there, or i if that is NULL."""
    cdef Size i, count = problem.population.rows
    cdef Size* ranks = answer.ranks
    cdef Rows best
    if answer.mask != NULL:
        best = best_rows(worker, problem, options)
        if stopped(worker):
            return
        for i in range(best.count):
            answer.mask[best.rows[i] if rows == NULL else rows[best.rows[i]]] = True
        return
    if rows != NULL:
        ranks = <Size*>take(worker, count, sizeof(Size))
    if not stopped(worker):
        rank_tiers(worker, problem, options, ranks)
    if rows == NULL or stopped(worker):
        return
    for i in range(count):
        answer.ranks[rows[i]] = ranks[i]


cdef void solve_part(Worker* worker, const Parts* parts, Size which) noexcept nogil:
    cdef Scratch note = worker.scratch
    cdef const Problem* whole = parts.problem
    cdef Size start = parts.starts[which], count = parts.starts[which + 1] - start
    cdef const Index* rows = NULL
    cdef Problem part = whole[0]
    cdef Answer answer = parts.answer
    if parts.rows != NULL:
        rows = parts.rows + start
        part.population = copy_rows(worker, &whole.population, rows, count)
        if whole.violation.objectives:
            part.violation = copy_rows(worker, &whole.violation, rows, count)
    else:
        part.population.rows = part.violation.rows = count
        part.population.values = value_address(&whole.population, start, 0)
        if whole.violation.objectives:
            part.violation.values = value_address(&whole.violation, start, 0)
        if answer.mask != NULL:
            answer.mask += start
        else:
            answer.ranks += start
    if not stopped_after(worker, 16 * count):
        solve(worker, &part, parts.options, answer, rows)
    release(worker, note)


cdef void solve_small_parts(Worker* worker, void* context, Size task) noexcept nogil:
    cdef const Parts* parts = <Parts*>context
    cdef Size which, first = task * parts.parts_a_task
    cdef Cut cut
    if worker.is_in_task:
        worker.cut = &cut
    for which in range(first, min(first + parts.parts_a_task, parts.count)):
        if 0 < parts.starts[which + 1] - parts.starts[which] <= parts.most_alone:
            solve_part(worker, parts, which)
    worker.cut = &worker.job.cut


cdef void solve_parts(Worker* caller, Parts* parts) noexcept nogil:
    cdef Size which, rows = parts.problem.population.rows
    hire(caller, parts.options.workers, rows, parts.problem.population.objectives)
    cdef Size team = team_size(caller)
    parts.most_alone = rows if team == 1 else rows // (PARTS_A_WORKER * team)
    parts.parts_a_task = max(<int64_t>parts.count * ROWS_A_TASK // rows, 1)
    share(caller, solve_small_parts, parts, (parts.count - 1) // parts.parts_a_task + 1)
    for which in range(parts.count):
        if parts.starts[which + 1] - parts.starts[which] > parts.most_alone:
            solve_part(caller, parts, which)


cdef Size find_runs(Index* starts, const Size* labels, Size rows) noexcept nogil:
    """Write where each run of equal labels starts, and count them. Return 0 unless they ascend."""
    cdef Size i, count = 1
    starts[0] = 0
    for i in range(1, rows):
        if labels[i] < labels[i - 1]:
            return 0
        starts[count] = i
        count += labels[i] != labels[i - 1]
    starts[count] = rows
    return count


cdef Size deal_labels(
    Worker* worker, Index* order, Index* starts, const Size* labels, Size rows
) noexcept nogil:
    """List the rows by label, and where each label starts, and count those. Some may be unused.

    Return 0, with nothing written, unless the labels are all from 0 to rows - 1.
    """
    cdef Index* group_of = take_indices(worker, rows)
    cdef Index* items = take_indices(worker, rows)
    cdef size_t highest = 0
    cdef Size i
    if stopped_after(worker, 4 * rows):
        return 0
    for i in range(rows):
        group_of[i] = <Index>labels[i]
        highest = max(highest, <size_t>labels[i])
    if highest >= <size_t>rows:
        return 0
    find_starts(starts, highest + 1, group_of, rows)
    count_up(items, 0, rows)
    deal(worker, order, starts, highest + 1, items, group_of, rows)
    return highest + 1


cdef Size sort_labels(
    Worker* worker, Index* order, Index* starts, const Size* labels, Size rows
) noexcept nogil:
    """Do as `deal_labels` does, for labels of any size."""
    cdef Key* keys = take_keys(worker, rows)
    cdef Size i, count = 1
    if stopped(worker):
        return 0
    for i in range(rows):
        keys[i] = labels[i]
    sort_indices(worker, order, keys, rows, NULL, NULL)
    if stopped(worker):
        return 0
    starts[0] = 0
    for i in range(1, rows):
        starts[count] = i
        count += keys[order[i]] != keys[order[i - 1]]
    starts[count] = rows
    return count


cdef void solve_groups(
    Worker* caller, const Problem* problem, const Size* labels, const Options* options,
    Answer answer,
) noexcept nogil:
    """Write the answer, with rows competing only with those that have their label."""
    cdef Size rows = problem.population.rows
    cdef Index* order = take_indices(caller, rows)
    cdef Index* starts = take_indices(caller, rows)
    cdef Scratch note = caller.scratch
    if stopped(caller):
        return
    cdef Parts parts = Parts(problem, options, answer, 0, NULL, starts, 0, 0)
    parts.count = find_runs(starts, labels, rows)
    if parts.count == 0:
        parts.rows = order
        parts.count = deal_labels(caller, order, starts, labels, rows)
        release(caller, note)
    if parts.count == 0:
        parts.count = sort_labels(caller, order, starts, labels, rows)
        release(caller, note)
    if not stopped(caller):
        solve_parts(caller, &parts)


cdef void solve_batch(
    Worker* caller, const Problem* problem, Size rows, const Options* options, Answer answer
) noexcept nogil:
    """Write the answer, with each run of `rows` rows a population by itself."""
    cdef Size which, count = problem.population.rows // rows
    cdef Index* starts = take_indices(caller, count)
    if stopped(caller):
        return
    for which in range(count + 1):
        starts[which] = which * rows
    cdef Parts parts = Parts(problem, options, answer, count, NULL, starts, 0, 0)
    solve_parts(caller, &parts)
