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


cdef void rank_every_row(
    Worker* worker, const Population* population, const Options* options, Size* ranks
) noexcept nogil:
    if options.only_mnds or population.rows > min(worker.job.thresholds.few_rows, FEW):
        rank_population(worker, population, options, ranks)
        return
    worker.job.route = ROUTE_FEW
    rank_few(worker, population, ranks)
    apply_cut(worker, ranks, population.rows, options.max_fronts, options.min_ranked)


cdef inline bint can_discard(const Worker* worker, const Population* population) noexcept nogil:
    """Whether a population is of a size at which discarding rows may pay."""
    if population.rows >= worker.job.thresholds.sieve_rows:
        return True
    return suits_skim(worker, population.rows, population.objectives)


cdef Rows first_front(
    Worker* worker, const Population* population, const Options* options
) noexcept nogil:
    """Its rows, ascending. `options` cut after one front."""
    cdef Index* rows = take_indices(worker, population.rows)
    if stopped(worker):
        return Rows(NULL, 0)
    cdef Size i, kept = 0, count = screen_all(worker, population, rows)
    cdef bint can_skim = suits_skim(worker, count, population.objectives)
    if can_skim:
        count = skim_rows(worker, population, rows, count)
    count = sieve(worker, population, rows, count)
    if not can_skim and suits_skim(worker, count, population.objectives):
        count = skim_rows(worker, population, rows, count)
    cdef Size* ranks = <Size*>take(worker, count, sizeof(Size))
    cdef Population left = population[0]
    if count < population.rows:
        left = copy_rows(worker, population, rows, count)
    if count and not stopped(worker):
        rank_every_row(worker, &left, options, ranks)
    for i in range(0 if stopped(worker) else count):
        rows[kept] = rows[i]
        kept += ranks[i] == 0
    return Rows(rows, kept)


cdef void rank_rows(
    Worker* worker, const Population* population, const Options* options, Size* ranks
) noexcept nogil:
    """By the objectives alone, up to the cut."""
    cdef bint wants_one_front = min(options.max_fronts, options.min_ranked) == 1
    if options.only_mnds or not wants_one_front or not can_discard(worker, population):
        rank_every_row(worker, population, options, ranks)
        return
    cdef Rows front = first_front(worker, population, options)
    cdef Size i
    for i in range(population.rows):
        ranks[i] = 1
    for i in range(front.count):
        ranks[front.rows[i]] = 0
