# When only the first fronts are wanted, most rows can be discarded before any sort. Those fronts
# are decided by their own rows, so ranking what is left is exact.

cdef enum:
    WANTED_GROWTH = 8  # after a guess at the depth has proved too shallow


cdef Rows rows_ranked(Worker* worker, const Size* ranks, Size rows, Size rank) noexcept nogil:
    """Return the rows that have this rank, ascending."""
    cdef Rows found = Rows(take_indices(worker, rows), 0)
    cdef Size row
    if stopped(worker):
        return found
    for row in range(rows):
        found.rows[found.count] = row
        found.count += ranks[row] == rank
    return found


cdef inline bint can_discard(const Worker* worker, const Population* population) noexcept nogil:
    """Return whether a population is of a size at which discarding rows may pay, for one front."""
    cdef const Thresholds* thresholds = &worker.job.thresholds
    if population.rows >= min(thresholds.least_rows_for_sieve, thresholds.least_rows_for_screen):
        return True
    return suits_skim(worker, population.rows, population.objectives)


cdef Rows rows_in_reach(
    Worker* worker, const Population* population, const Options* options, Reach* reach
) noexcept nogil:
    """Return rows, ascending, that include those within reach. Its depth may fall."""
    cdef Index* rows = take_indices(worker, population.rows)
    if stopped(worker):
        return Rows(NULL, 0)
    cdef Size count = screen(worker, population, options, reach, rows)
    cdef bint can_skim = suits_skim(worker, count, population.objectives)
    if reach.depth == 1:
        if can_skim:
            count = skim_rows(worker, population, rows, count)
        count = sieve(worker, population, rows, count)
        if not can_skim and suits_skim(worker, count, population.objectives):
            count = skim_rows(worker, population, rows, count)
    worker.discarded = population.rows - count
    return Rows(rows, count)


cdef Size* rank_listed(
    Worker* worker, const Population* population, Rows listed, const Options* options
) noexcept nogil:
    """Return the ranks of the listed rows among themselves."""
    cdef Size* ranks = <Size*>take(worker, listed.count, sizeof(Size))
    cdef Population rows = population[0]
    if listed.count < population.rows:
        rows = copy_rows(worker, population, listed.rows, listed.count)
    if listed.count and not stopped(worker):
        rank_every_row(worker, &rows, options, ranks)
    return ranks


cdef Rows first_front(
    Worker* worker, const Population* population, const Options* options
) noexcept nogil:
    """Return the rows of the first front, ascending. `options` cut after one front."""
    cdef Reach reach = Reach(1, INT32_MAX)
    cdef Rows left = rows_in_reach(worker, population, options, &reach)
    cdef const Size* ranks = rank_listed(worker, population, left, options)
    cdef Size i, kept = 0
    if stopped(worker):
        return Rows(NULL, 0)
    for i in range(left.count):
        left.rows[kept] = left.rows[i]
        kept += ranks[i] == 0
    return Rows(left.rows, kept)


cdef bint rank_best_few(
    Worker* worker, const Population* population, const Options* options, Size wanted, Size* ranks
) noexcept nogil:
    """Write each row's rank up to the cut, with the depth guessed from `wanted` rows of a sample.

    Return False, with nothing written, if the fronts of that depth hold fewer than min_ranked.
    """
    cdef Scratch note = worker.scratch
    cdef Size i, sure_depth = min(options.max_fronts, options.min_ranked)
    cdef Reach reach = Reach(sure_depth, wanted)
    cdef Rows left = rows_in_reach(worker, population, options, &reach)
    if left.count == population.rows and not stopped(worker):
        release(worker, note)
        rank_every_row(worker, population, options, ranks)
        return True
    cdef Options within_reach = options[0]
    within_reach.max_fronts = reach.depth
    cdef const Size* found = rank_listed(worker, population, left, &within_reach)
    if stopped(worker):
        return True
    cdef Size limit = fronts_holding(worker, found, left.count, reach.depth, options.min_ranked)
    if limit > reach.depth and reach.depth < sure_depth:
        release(worker, note)
        return False
    limit = min(limit, reach.depth)
    for i in range(population.rows):
        ranks[i] = limit
    for i in range(left.count):
        ranks[left.rows[i]] = min(found[i], limit)
    return True


cdef void rank_rows(
    Worker* worker, const Population* population, const Options* options, Size* ranks
) noexcept nogil:
    """Write each row's rank by the objectives alone, up to the cut."""
    cdef Size depth = min(options.max_fronts, options.min_ranked)
    cdef int64_t wanted = options.min_ranked
    cdef bint may_discard
    if depth == 1:
        may_discard = can_discard(worker, population)
    else:
        may_discard = population.rows >= max(worker.job.thresholds.least_rows_for_screen, depth + 1)
    if options.only_mnds or not may_discard:
        rank_every_row(worker, population, options, ranks)
        return
    while not rank_best_few(worker, population, options, <Size>wanted, ranks):
        wanted = min(WANTED_GROWTH * wanted, INT32_MAX)  # in the end, too many to guess from
