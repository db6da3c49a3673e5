# Crowding distance and survival.

cdef dict RULES = {
    "hypervolume": HYPERVOLUME, "crowding": CROWDING, "pruned": PRUNED, "nearest": NEAREST,
    "reference": REFERENCE,
}
cdef tuple RULE_NAMES = tuple(RULES)


def crowding_distance(matrix, ranks):
    cdef Population population = population_of(matrix)
    result = empty(population.rows, float64)
    cdef double* distances = <double*>address_of(result)
    cdef const Size* rank_of = <Size*>address_of(ranks)
    cdef Fronts grouped
    cdef Worker worker
    cdef Job job
    start_job(&job, &worker, population.rows, population.objectives)
    with nogil:
        grouped = first_fronts(&worker, rank_of, population.rows, population.rows)
        fill_crowding(&worker, distances, &population, &grouped, NULL)
    finish(&job, matrix)
    return result


cdef Rule rule_of(diversity, directions) except *:
    """`directions` are a private, packed matrix, or None."""
    cdef Rule rule
    rule.diversity = RULES[RULE_NAMES[choice(diversity, "diversity", RULE_NAMES)]]
    rule.directions = packed(NULL, 0, 0, NULL) if directions is None else population_of(directions)
    rule.random_state = NULL
    if directions is not None and rule.diversity != REFERENCE:
        raise ValueError(f'diversity="{diversity}" takes no directions; pass diversity="reference"')
    return rule


def select(
    matrix, values, k, maximize, violation, diversity, directions, keep_duplicates, nan_policy,
    seed, workers,
):
    """`matrix` compares as the caller's table does, and `values` measure as it does."""
    cdef Problem problem = problem_of(matrix, maximize, violation)
    cdef Population measured = problem.population if values is matrix else population_of(values)
    cdef Options options = options_of(nan_policy, workers)
    cdef Size count = whole_number(k, "k", 0), rows = measured.rows
    if count > rows:
        raise ValueError(f"k is {k} but F has only {rows} rows; pass k <= {rows}")
    cdef Rule rule = rule_of(diversity, directions)
    rule.workers = options.workers
    if keep_duplicates is None:  # in the published rules, equal rows all compete
        options.keep_duplicates = rule.diversity != HYPERVOLUME
    else:
        options.keep_duplicates = flag(keep_duplicates, "keep_duplicates")
    size = <object>count
    indices, ranks, distances = empty(size, intp), empty(size, intp), empty(size, float64)
    cdef Survivors chosen = Survivors(
        <Size*>address_of(indices), <Size*>address_of(ranks), <double*>address_of(distances), count
    )
    cdef uint64_t state = 0 if seed is None else seed
    if seed is not None:
        rule.random_state = &state
    cdef Worker[MAX_WORKERS] team
    cdef Job job
    if rows:
        measured.maximize = problem.population.maximize
        start_job(&job, team, rows, measured.objectives)
        with nogil:
            if problem.violation.objectives and not options.nan_is_worst:
                measured = with_broken_rows_filled(team, &measured, &problem.violation)
                problem.population = with_broken_rows_filled(
                    team, &problem.population, &problem.violation
                )
            if options.keep_duplicates:
                survive(team, chosen, &problem, &measured, &options, &rule)
            else:
                filter_and_survive_with_copies_last(
                    team, chosen, &problem, &measured, &options, &rule
                )
        finish(&job, matrix, violation, True)
    return indices, ranks, distances
