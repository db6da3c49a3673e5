# The functions that Python calls, with native float64 matrices and options that the wrapper
# has checked. Each makes its result, starts a job, works, and finishes the job.

cdef object ranks_of(matrix, bytes maximize, Options options):
    global latest_route
    cdef Population population = population_of(matrix, maximize)
    result = empty(population.rows, intp)
    cdef Size* ranks = <Size*>address_of(result)
    cdef Worker[MAX_WORKERS] team
    cdef Job job
    cdef Route route
    if population.rows == 0:
        return result
    start_job(&job, team, population.rows, population.objectives)
    with nogil:
        if min(options.max_fronts, options.min_ranked) == 1 and not options.only_mnds:
            route = rank_first_front(team, &population, &options, ranks)
        else:
            route = rank_population(team, &population, &options, ranks)
    finish_job(&job)
    latest_route = route
    return result


def rank(matrix, bytes maximize, Size max_fronts, Size min_ranked, bint only_mnds, Size workers):
    return ranks_of(matrix, maximize, Options(max_fronts, min_ranked, workers, only_mnds))


def rank_plainly(matrix, /):
    """With the default options, which the stable ABI would be slow to parse."""
    return ranks_of(matrix, None, Options(INT32_MAX, INT32_MAX, 1, False))


def fronts(ranks, Size max_fronts, Size min_ranked):
    """List the rows of each front, up to the cut."""
    cdef Size i, front, rows = len(ranks)
    listed, starts = empty(rows, intp), empty(rows + 1, intp)
    cdef const Size* rank_of = <Size*>address_of(ranks)
    cdef Size* row_at = <Size*>address_of(listed)
    cdef Size* start_of = <Size*>address_of(starts)
    cdef Worker worker
    cdef Job job
    start_job(&job, &worker, rows, 0)
    cdef Fronts grouped = first_fronts(&worker, rank_of, rows, min_ranked)
    cdef Index* order = take_indices(&worker, rows)
    sort_by_front(&worker, order, &grouped, NULL)
    if not stopped(&worker):
        for i in range(grouped.members):
            row_at[i] = grouped.rows[order[i]]
        for front in range(grouped.count + 1):
            start_of[front] = grouped.starts[front]
    finish_job(&job)
    result = []
    for front in range(min(grouped.count, max_fronts)):
        result.append(listed[start_of[front]:start_of[front + 1]])
    return result


def duplicates(matrix):
    cdef Population population = population_of(matrix, None)
    result = empty(population.rows, intp)
    cdef Size* originals = <Size*>address_of(result)
    cdef Folding folding
    cdef Worker worker
    cdef Job job
    start_job(&job, &worker, population.rows, 1)
    with nogil:
        folding = fold_duplicates(&worker, &population)
        if not stopped(&worker):
            reinsert_duplicates(originals, folding.originals, &folding, population.rows)
    finish_job(&job)
    return result


def dominance_sets(matrix, bytes maximize):
    cdef Population population = population_of(matrix, maximize)
    result = np.zeros((population.rows, (population.rows + 63) // 64), np.uint64)
    cdef uint64_t* sets = <uint64_t*>address_of(result)
    cdef Worker worker
    cdef Job job
    start_job(&job, &worker, population.rows, 1)
    with nogil:
        fill_dominance_sets(&worker, &population, sets)
    finish_job(&job)
    return result


def crowding_distance(matrix, ranks):
    cdef Population population = population_of(matrix, None)
    result = empty(population.rows, float64)
    cdef double* distances = <double*>address_of(result)
    cdef const Size* rank_of = <Size*>address_of(ranks)
    cdef Fronts grouped
    cdef Worker worker
    cdef Job job
    start_job(&job, &worker, population.rows, population.objectives)
    with nogil:
        grouped = first_fronts(&worker, rank_of, population.rows, population.rows)
        fill_crowding(&worker, distances, &population, &grouped)
    finish_job(&job)
    return result


def survivors(matrix, ranks, Size count, seed):
    cdef Population population = population_of(matrix, None)
    result = empty(count, intp), empty(count, intp), empty(count, float64)
    cdef Survivors chosen = Survivors(
        <Size*>address_of(result[0]), <Size*>address_of(result[1]), <double*>address_of(result[2]),
        count,
    )
    cdef const Size* rank_of = <Size*>address_of(ranks)
    cdef uint64_t state = seed or 0
    cdef uint64_t* random_state = NULL if seed is None else &state
    cdef Worker worker
    cdef Job job
    start_job(&job, &worker, population.rows, population.objectives)
    with nogil:
        choose_survivors(&worker, chosen, &population, rank_of, random_state)
    finish_job(&job)
    return result
