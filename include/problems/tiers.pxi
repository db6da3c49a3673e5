# Deb's constrained dominance: feasible rows first, then infeasible ones by their total
# violation, then, in one front, the rows with NaN. Unless NaN is to rank last, it is an error only
# in a row that breaks no constraint, since the values of the others decide nothing.

cdef enum:
    NO_RANK = -1

cdef struct Problem:
    Population population
    Population violation  # no objectives if there is none


cdef inline bint has_tiers(const Problem* problem, const Options* options) noexcept nogil:
    """Return whether any row might be infeasible, or be ranked last for a NaN."""
    return problem.violation.objectives > 0 or options.nan_is_worst


cdef void sum_violations(Key* totals, const Population* violation, Size rows) noexcept nogil:
    """The sum of each row's positive amounts, from the left, as a key. NaN stays NaN."""
    cdef const char* values
    cdef Size row, column, stride = violation.row_stride
    cdef int64_t amount
    cdef double total
    memset(totals, 0, rows * sizeof(Key))
    for column in range(violation.objectives):
        values = value_address(violation, 0, column)
        for row in range(rows):
            amount = load_bits(values + row * stride)
            amount &= INT64_MAX if amount > -INT64_MAX + INFINITY_KEY - 1 else 0  # positive, or NaN
            total = bits_as_double(totals[row]) + bits_as_double(amount)
            # The maximum keeps a subnormal amount where the processor would flush it.
            totals[row] = max(load_bits(&total) & INT64_MAX, amount, totals[row])


cdef void mark_nan(Key* totals, const Population* population, Key most) noexcept nogil:
    """Make NaN the total of each row that has a NaN, and a total of at most `most`."""
    cdef Population source = population[0]
    cdef Size row, objective, first = 0
    while first < source.rows:  # in pieces that stay in the cache
        for objective in range(source.objectives):
            for row in range(first, min(first + 256, source.rows)):
                if is_nan(load_bits(value_address(&source, row, objective)) & INT64_MAX):
                    totals[row] = INT64_MAX if totals[row] <= most else totals[row]
        first += 256


cdef bint is_broken(const Population* violation, Size row) noexcept nogil:
    """Return whether the row has a positive amount, whatever its others are."""
    cdef Size column
    for column in range(violation.objectives):
        if 0 < key_at(violation, row, column) <= INFINITY_KEY:
            return True
    return False


cdef void fill_totals(Key* totals, const Problem* problem, const Options* options) noexcept nogil:
    """Write each row's total violation, or NaN if it has a NaN that counts."""
    cdef Size row, rows = problem.population.rows
    sum_violations(totals, &problem.violation, rows)
    if options.nan_is_worst:
        mark_nan(totals, &problem.population, INT64_MAX)
        return
    for row in range(rows):
        if totals[row] > INFINITY_KEY and is_broken(&problem.violation, row):
            totals[row] = INFINITY_KEY
    mark_nan(totals, &problem.population, 0)


cdef bint is_sound(const Problem* problem, Size row) noexcept nogil:
    """Return whether the row is feasible, and has no NaN."""
    cdef Size j
    for j in range(problem.violation.objectives):
        if not -INFINITY_KEY <= key_at(&problem.violation, row, j) <= 0:
            return False
    for j in range(problem.population.objectives):
        if is_nan(key_at(&problem.population, row, j)):
            return False
    return True


cdef Size rank_feasible(
    Worker* worker, const Population* population, Rows tier, const Options* options, Size* ranks
) noexcept nogil:
    """Returns the rank after their last."""
    cdef Population feasible = copy_rows(worker, population, tier.rows, tier.count)
    cdef Size* tier_ranks = <Size*>take(worker, tier.count, sizeof(Size))
    cdef Size i, fronts = 0
    if tier.count and not stopped(worker):
        rank_rows(worker, &feasible, options, tier_ranks)
    if stopped(worker):
        return fronts
    for i in range(tier.count):
        ranks[tier.rows[i]] = tier_ranks[i]
        fronts = max(fronts, tier_ranks[i] + 1)
    return fronts


cdef Size rank_infeasible(
    Worker* worker, const Key* totals, Rows tier, Size fronts, Size* ranks
) noexcept nogil:
    """From rank `fronts` on, with `totals` by place in the tier. Returns the rank after."""
    cdef Index* order = take_indices(worker, tier.count)
    cdef Key previous = 0
    cdef Size i
    sort_indices(worker, order, totals, tier.count, NULL, NULL)
    if stopped(worker):
        return fronts
    for i in range(tier.count):
        fronts += totals[order[i]] != previous
        previous = totals[order[i]]
        ranks[tier.rows[order[i]]] = fronts - 1
    return fronts


cdef Size rank_tiers(
    Worker* worker, const Problem* problem, const Options* options, Size* ranks
) noexcept nogil:
    """Write each row's rank, tier after tier.

    Return the rank that the rows with NaN have before any cut, or NO_RANK.
    """
    if not has_tiers(problem, options):
        rank_rows(worker, &problem.population, options, ranks)
        return NO_RANK
    cdef Size row, rows = problem.population.rows
    cdef Key* totals = take_keys(worker, rows)
    cdef Rows feasible = Rows(take_indices(worker, rows), 0)
    cdef Rows infeasible = Rows(take_indices(worker, rows), 0)
    cdef Key total
    if stopped_after(worker, rows * (problem.violation.objectives + problem.population.objectives)):
        return NO_RANK
    fill_totals(totals, problem, options)
    for row in range(rows):
        feasible.rows[feasible.count] = infeasible.rows[infeasible.count] = row
        totals[infeasible.count] = total = totals[row]
        feasible.count += total == 0
        infeasible.count += <uint64_t>(total - 1) < <uint64_t>INFINITY_KEY
        ranks[row] = rows  # past any cut
    cdef bint any_nan = feasible.count + infeasible.count < rows
    if any_nan and not options.nan_is_worst:
        stop(worker, FOUND_NAN)
        return NO_RANK
    if feasible.count == rows:
        rank_rows(worker, &problem.population, options, ranks)
        return NO_RANK

    cdef Size fronts = rank_feasible(worker, &problem.population, feasible, options, ranks)
    if fronts < options.max_fronts and feasible.count < options.min_ranked:
        fronts = rank_infeasible(worker, totals, infeasible, fronts, ranks)
    if not stopped(worker):
        apply_cut(worker, ranks, rows, min(fronts, options.max_fronts), options.min_ranked)
    return fronts if any_nan else NO_RANK
