# cython: language_level=3, cdivision=True, wraparound=False, auto_pickle=False, binding=False
# distutils: include_dirs = include
"""The kernel of mnds. CMake compiles it once for each instruction set.

`rank_population` is the paper's Algorithm 1. The files under include/ are its phases, in
the order in which they are included. The functions at the end are all that Python sees;
they take native float64 matrices and options that the wrapper has checked.
"""

# Foundations
include "include/primitives.pxi"
include "include/common.pxi"
include "include/scratch.pxi"
include "include/job.pxi"
include "include/lists.pxi"
include "include/arrays.pxi"
include "include/probes.pxi"
# Keys, sorting and duplicates
include "include/keys.pxi"
include "include/merge_sort.pxi"
include "include/short_keys.pxi"
include "include/sort.pxi"
include "include/fold.pxi"
include "include/columns.pxi"
include "include/conflict.pxi"
# Dominance sets and ranks
include "include/cut.pxi"
include "include/tile.pxi"
include "include/tile_within.pxi"
include "include/tile_raise.pxi"
include "include/route_mnds.pxi"
# Other routes to the same ranks
include "include/route_two.pxi"
include "include/route_three.pxi"
include "include/subset.pxi"
include "include/last_columns.pxi"
include "include/route_divide.pxi"
include "include/sieve.pxi"
# Other results
include "include/dominance_sets.pxi"
include "include/crowding.pxi"
include "include/survival.pxi"

cdef struct Options:
    Size max_fronts, min_ranked, workers
    bint only_mnds


cdef Route rank_population(
    Worker* worker, const Population* population, const Options* options, Size* ranks
) noexcept nogil:
    # Sort by the first objective, lexicographically, and fold duplicates out.
    cdef Folding folding = fold_duplicates(worker, population)
    cdef Size numbers = folding.numbers
    worker.ranks = <Index*>take_zeros(worker, numbers + LANES, sizeof(Index))
    start_cut(worker, options.max_fronts, options.min_ranked, numbers)
    if population.objectives > 3 or options.only_mnds:  # the sweeps are sequential
        hire(worker, options.workers, numbers, population.objectives)

    # Sort by the other objectives, intersect the dominance sets and rank from them.
    cdef Route route = NO_ROUTE
    cdef Column* others = load_columns(worker, population, 1, folding.originals, numbers)
    cdef Columns columns = Columns(others, population.objectives - 1, 0, numbers, False)
    if not stopped(worker) and skip_unchanged_orders(&columns):
        route = rank_numbers(worker, &columns, options)

    # Duplicates take the rank of their originals.
    if not stopped(worker):
        reinsert_duplicates(ranks, worker.ranks, &folding, population.rows)
        apply_cut(worker, ranks, population.rows, options.max_fronts, options.min_ranked)
    return route


cdef Route rank_numbers(Worker* worker, Columns* columns, const Options* options) noexcept nogil:
    """Fill worker.ranks by the fastest route for this many numbers and columns."""
    cdef const Thresholds* thresholds = &worker.job.thresholds
    cdef Size numbers = columns.length
    cdef Scratch note = worker.scratch
    if columns.count == 0:  # each number dominates the next
        count_up(worker.ranks, 0, numbers)
        return ROUTE_ONE
    if not options.only_mnds and columns.count == 1:
        rank_two(worker, columns.column[0].keys, numbers)
        return ROUTE_TWO
    if not options.only_mnds and columns.count == 2 and numbers >= thresholds.sweep_rows:
        if rank_three(worker, columns.column[0].keys, columns.column[1].keys, numbers):
            return ROUTE_THREE
        release(worker, note)
        memset(worker.ranks, 0, numbers * sizeof(Index))
        start_cut(worker, options.max_fronts, options.min_ranked, numbers)
        rank_by_division(worker, columns)
        return ROUTE_DIVIDE

    if numbers > TILE and (columns.count > STAGE or numbers >= thresholds.divide_rows):
        put_conflicts_first(worker, columns)
    if not options.only_mnds and numbers >= thresholds.divide_rows:
        rank_by_division(worker, columns)
        return ROUTE_DIVIDE
    rank_by_mnds(worker, columns)
    return ROUTE_MNDS


cdef Route rank_first_front(
    Worker* worker, const Population* population, const Options* options, Size* ranks
) noexcept nogil:
    """Rank only what the sieve lets through; every other row has rank 1."""
    cdef Index* rows = take_indices(worker, population.rows)
    cdef Size i, count = sieve(worker, population, rows)
    if count == population.rows:
        return rank_population(worker, population, options, ranks)
    cdef Population sieved = copy_rows(worker, population, rows, count)
    cdef Size* sieved_ranks = <Size*>take(worker, count, sizeof(Size))
    cdef Route route = NO_ROUTE
    if count and not stopped(worker):
        route = rank_population(worker, &sieved, options, sieved_ranks)
    if not stopped(worker):
        for i in range(population.rows):
            ranks[i] = 1
        for i in range(count):
            ranks[rows[i]] = sieved_ranks[i]
    return route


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
