# Ranks, fronts, duplicates and dominance sets. Each entry takes native float64 matrices of
# shapes that the wrapper has checked. It makes its result, starts a job, works, and finishes.

cdef int answer_problem(
    Answer answer, const Problem* problem, const Options* options, matrix, violation, groups
) except -1:
    """Write the answer.

    `groups` is None, a label for each row, or the rows of each population of a batch.
    """
    cdef const Size* labels = NULL
    cdef Size batch_rows = 0
    if type(groups) is int:
        batch_rows = groups
    elif groups is not None:
        labels = <Size*>address_of(groups)
    cdef Worker[MAX_WORKERS] team
    cdef Job job
    if problem.population.rows == 0:
        return 0
    start_job(&job, team, problem.population.rows, problem.population.objectives)
    with nogil:
        if batch_rows:
            solve_batch(team, problem, batch_rows, options, answer)
        elif labels == NULL:
            solve(team, problem, options, answer, NULL)
        else:
            solve_groups(team, problem, labels, options, answer)
    return finish(&job, matrix, violation, True)


def rank(matrix, maximize, violation, groups, nan_policy, max_fronts, min_ranked, method, workers):
    cdef Problem problem = problem_of(matrix, maximize, violation)
    cdef Options options = ranking_options(nan_policy, max_fronts, min_ranked, method, workers)
    ranks = empty(problem.population.rows, intp)
    cdef Answer answer = Answer(<Size*>address_of(ranks), NULL)
    answer_problem(answer, &problem, &options, matrix, violation, groups)
    return ranks


def is_nondominated(
    matrix, maximize, violation, groups, epsilon, nan_policy, keep_duplicates, workers
):
    cdef Problem problem = problem_of(matrix, maximize, violation)
    cdef Options options = options_of(nan_policy, workers)
    options.max_fronts = 1
    options.keep_duplicates = flag(keep_duplicates, "keep_duplicates")
    options.epsilon = NULL if epsilon is None else <double*>address_of(epsilon)
    mask = empty(problem.population.rows, boolean)
    cdef Answer answer = Answer(NULL, <uint8_t*>address_of(mask))
    memset(answer.mask, 0, problem.population.rows)
    answer_problem(answer, &problem, &options, matrix, violation, groups)
    return mask


def fronts(matrix, maximize, violation, nan_policy, max_fronts, min_ranked, method, workers):
    cdef Problem problem = problem_of(matrix, maximize, violation)
    cdef Options options = ranking_options(nan_policy, max_fronts, min_ranked, method, workers)
    cdef Size front, count = 0, rows = problem.population.rows
    if rows == 0:
        return []
    listed, starts = empty(rows, intp), empty(rows + 1, intp)
    cdef Size* row_at = <Size*>address_of(listed)
    cdef Size* start_of = <Size*>address_of(starts)
    cdef Worker[MAX_WORKERS] team
    cdef Job job
    start_job(&job, team, rows, problem.population.objectives)
    with nogil:
        rank_tiers(team, &problem, &options, row_at)
        if not stopped(team):
            count = list_fronts(team, row_at, start_of, rows, options.min_ranked)
    finish(&job, matrix, violation, True)
    result = []
    for front in range(min(count, options.max_fronts)):
        result.append(listed[start_of[front]:start_of[front + 1]])
    return result


def duplicates(matrix):
    cdef Population population = population_of(matrix)
    result = empty(population.rows, intp)
    cdef Size* originals = <Size*>address_of(result)
    cdef Folding folding
    cdef Worker worker
    cdef Job job
    refuse_nan(matrix, "F", None, False)  # the sort reads only as many objectives as it needs
    if population.rows == 0:
        return result
    start_job(&job, &worker, population.rows, 1)
    with nogil:
        folding = fold_duplicates(&worker, &population)
        if not stopped(&worker):
            reinsert_duplicates(originals, folding.originals, &folding, population.rows)
    finish(&job, matrix)
    return result


def dominance_sets(matrix, maximize):
    cdef Population population = problem_of(matrix, maximize, None).population
    result = zeros((population.rows, (population.rows + 63) // 64), np.uint64)
    cdef uint64_t* sets = <uint64_t*>address_of(result)
    cdef Worker worker
    cdef Job job
    if population.rows == 0:
        return result
    start_job(&job, &worker, population.rows, 1)
    with nogil:
        fill_dominance_sets(&worker, &population, sets)
    finish(&job, matrix)
    return result
