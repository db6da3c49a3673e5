# The survivors, listed by rank. Within a front, the hypervolume rule lists them by what they add,
# and the others as NSGA-II does, by descending crowding distance.

cdef struct Survivors:
    Size* rows
    Size* ranks
    double* distances
    Size count


cdef Population with_broken_rows_filled(
    Worker* worker, const Population* population, const Population* violation
) noexcept nogil:
    """Return the population, or a copy with the worst infinity for each NaN of a broken row."""
    cdef Size row, j, rows = population.rows, objectives = population.objectives
    cdef Index* every_row
    cdef Population filled = population[0]
    for row in range(rows):
        if not is_broken(violation, row):
            continue
        for j in range(objectives):
            if not is_nan(key_at(population, row, j)):
                continue
            if filled.values == population.values:
                every_row = take_indices(worker, rows)
                if not stopped(worker):
                    count_up(every_row, 0, rows)
                filled = copy_rows(worker, population, every_row, rows)
            if stopped(worker):
                return population[0]
            (<double*>filled.values)[row * objectives + j] = (
                -INFINITY if flip_of(population, j) else INFINITY
            )
    return filled


cdef void shuffle_ties(
    Index* order, const Fronts* fronts, const Key* keys, uint64_t* state
) noexcept nogil:
    cdef Size i, other, start = 0
    for i in range(1, fronts.contenders):
        if (
            keys[order[i]] != keys[order[start]]
            or fronts.front_of[order[i]] != fronts.front_of[order[start]]
        ):
            start = i
        else:
            other = start + <Size>(next_random(state) % <uint64_t>(i + 1 - start))
            order[i], order[other] = order[other], order[i]


cdef void fill_crowding_before_nan(
    Worker* worker, double* distances, const Population* population, const Fronts* fronts,
    const Size* ranks,
) noexcept nogil:
    """The last front holds the rows with NaN, so every row is a contender. Those rows get 0."""
    cdef Size without_nan = fronts.starts[fronts.count - 1]
    cdef Fronts known = first_fronts(worker, ranks, fronts.contenders, without_nan)
    cdef double* measured = <double*>take(worker, known.contenders, sizeof(double))
    cdef Size i
    fill_crowding(worker, measured, population, &known, NULL)
    if not stopped(worker):
        memset(distances, 0, fronts.contenders * sizeof(double))
        for i in range(known.contenders):
            distances[known.rows[i]] = measured[i]


cdef void fill_keys_by_crowding(
    Key* keys, const double* distances, Size count, Size objectives
) noexcept nogil:
    """Write keys that put the largest distance first."""
    # Keeping infinity just past the largest finite distance keeps the short keys sharp.
    cdef double beyond = objectives + 1
    cdef Size i
    for i in range(count):
        keys[i] = -min(load_bits(distances + i), load_bits(&beyond))


cdef void choose_survivors(
    Worker* worker, Survivors survivors, const Population* population, const Size* ranks,
    Size nan_front, const Rule* rule, const KeptOrder* kept,
) noexcept nogil:
    """Without a random state, ties go by row."""
    cdef Population as_given = population[0]
    as_given.maximize = NULL
    cdef Fronts fronts = first_fronts(worker, ranks, population.rows, survivors.count)
    cdef double* distances = <double*>take(worker, fronts.contenders, sizeof(double))
    cdef Key* keys = take_keys(worker, fronts.contenders)
    cdef Index* order = take_indices(worker, fronts.contenders)
    cdef Size i
    cdef const Index* likely_order = NULL
    if kept.is_filled and kept.rows == fronts.contenders:
        likely_order = kept.order
    if nan_front == NO_RANK or nan_front >= fronts.count:
        fill_crowding(worker, distances, &as_given, &fronts, likely_order)
    else:
        fill_crowding_before_nan(worker, distances, &as_given, &fronts, ranks)
    if stopped(worker):
        return
    if rule.diversity == HYPERVOLUME:
        fill_keys_by_contribution(worker, keys, population, &fronts, nan_front, rule.workers)
    else:
        fill_keys_by_crowding(keys, distances, fronts.contenders, population.objectives)
    sort_by_front(worker, order, &fronts, keys)
    if stopped(worker):
        return
    if rule.random_state != NULL:
        shuffle_ties(order, &fronts, keys, rule.random_state)
    for i in range(survivors.count):
        survivors.rows[i] = fronts.rows[order[i]]
        survivors.ranks[i] = fronts.front_of[order[i]]
        survivors.distances[i] = distances[order[i]]


cdef void survive(
    Worker* worker, Survivors survivors, const Problem* problem, const Population* measured,
    const Options* options, const Rule* rule,
) noexcept nogil:
    """Rank the problem, thin its last front by the rule, and write the survivors."""
    cdef Size* ranks = <Size*>take(worker, measured.rows, sizeof(Size))
    cdef KeptOrder kept = KeptOrder(take_indices(worker, measured.rows), measured.rows, False)
    cdef Options keeping = options[0]
    keeping.kept = &kept
    keeping.min_ranked = max(survivors.count, 1)
    cdef Scratch note = worker.scratch
    if stopped(worker):
        return
    cdef Size nan_front = rank_tiers(worker, problem, &keeping, ranks)
    release(worker, note)
    if rule.diversity != CROWDING and not stopped(worker):
        thin_last_front(
            worker, ranks, &problem.population, measured, survivors.count, nan_front, rule
        )
        release(worker, note)
    if not stopped(worker):
        choose_survivors(worker, survivors, measured, ranks, nan_front, rule, &kept)
