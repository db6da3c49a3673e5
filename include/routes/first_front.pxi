# When only the first front is wanted, most rows can be discarded before any sort.

cdef struct Rows:
    Index* rows
    Size count


cdef Rows rows_ranked(Worker* worker, const Size* ranks, Size rows, Size rank) noexcept nogil:
    cdef Rows found = Rows(take_indices(worker, rows), 0)
    cdef Size row
    for row in range(0 if stopped(worker) else rows):
        found.rows[found.count] = row
        found.count += ranks[row] == rank
    return found


cdef Rows first_front(
    Worker* worker, const Population* population, const Options* options
) noexcept nogil:
    """Its rows, ascending. `options` cut after one front."""
    cdef Index* rows = take_indices(worker, population.rows)
    if stopped(worker):
        return Rows(NULL, 0)
    cdef Size i, kept = 0, count = screen_all(worker, population, rows)
    count = sieve(worker, population, rows, count)
    cdef Size* ranks = <Size*>take(worker, count, sizeof(Size))
    cdef Population left = population[0]
    if count < population.rows:
        left = copy_rows(worker, population, rows, count)
    if count and not stopped(worker):
        rank_population(worker, &left, options, ranks)
    for i in range(0 if stopped(worker) else count):
        rows[kept] = rows[i]
        kept += ranks[i] == 0
    return Rows(rows, kept)


cdef void rank_rows(
    Worker* worker, const Population* population, const Options* options, Size* ranks
) noexcept nogil:
    """By the objectives alone, up to the cut."""
    cdef const Thresholds* thresholds = &worker.job.thresholds
    cdef Size i, rows = population.rows
    cdef Rows front
    if options.only_mnds:
        rank_population(worker, population, options, ranks)
    elif rows <= min(thresholds.few_rows, FEW):
        worker.job.route = ROUTE_FEW
        rank_few(worker, population, ranks)
        apply_cut(worker, ranks, rows, options.max_fronts, options.min_ranked)
    elif min(options.max_fronts, options.min_ranked) == 1 and rows >= thresholds.sieve_rows:
        front = first_front(worker, population, options)
        for i in range(rows):
            ranks[i] = 1
        for i in range(front.count):
            ranks[front.rows[i]] = 0
    else:
        rank_population(worker, population, options, ranks)
