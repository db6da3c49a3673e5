# cython: language_level=3, cdivision=True, wraparound=False, auto_pickle=False, binding=False
# distutils: include_dirs = include
"""The kernel of mnds. CMake compiles it once for each instruction set.

`rank_population` is the paper's Algorithm 1. The files under include/ are its phases, in
the order in which they are included.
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
include "include/tile_within.pxi"
include "include/tile_range.pxi"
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
# What Python sees
include "include/entries.pxi"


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
