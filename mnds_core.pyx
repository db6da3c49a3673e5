# cython: language_level=3, cdivision=True, wraparound=False, auto_pickle=False, binding=False
# cython: freethreading_compatible=True
# distutils: include_dirs = include/platform
"""The kernel of mnds. CMake compiles it once for each instruction set.

`rank_population` is the paper's Algorithm 1. Each folder under include/ is a layer, which
uses only those included above it. The functions in this file belong with the routes.
"""

# Runtime: types, scratch memory and threads
include "include/runtime/primitives.pxi"
include "include/runtime/thresholds.pxi"
include "include/runtime/types.pxi"
include "include/runtime/scratch.pxi"
include "include/runtime/job.pxi"
include "include/runtime/lock.pxi"
include "include/runtime/lists.pxi"
include "include/runtime/random.pxi"
include "include/runtime/arrays.pxi"
# Order: keys, the merge sort, duplicates, columns and trees
include "include/order/keys.pxi"
include "include/order/exact_sums.pxi"
include "include/order/merge_sort.pxi"
include "include/order/short_keys.pxi"
include "include/order/sort.pxi"
include "include/order/fold.pxi"
include "include/order/originals.pxi"
include "include/order/columns.pxi"
include "include/order/conflict.pxi"
include "include/order/tree.pxi"
include "include/order/bit_tree.pxi"
# Tiles: dominance sets, and ranks from them
include "include/tiles/within.pxi"
include "include/tiles/range.pxi"
include "include/tiles/raise.pxi"
include "include/tiles/dominance_sets.pxi"
# Cells: a large population as the leaves of a k-d tree
include "include/cells/types.pxi"
include "include/cells/estimates.pxi"
include "include/cells/splitting.pxi"
include "include/cells/layout.pxi"
include "include/cells/meeting.pxi"
include "include/cells/confirming.pxi"
include "include/cells/finishing.pxi"
# Routes: ways to rank every row. The functions after these choose among them.
include "include/routes/cut.pxi"
include "include/routes/few.pxi"
include "include/routes/mnds.pxi"
include "include/routes/two.pxi"
include "include/routes/band.pxi"
include "include/routes/grid.pxi"
include "include/routes/strips.pxi"
include "include/routes/cells.pxi"


cdef void rank_population(
    Worker* worker, const Population* population, const Options* options, Size* ranks
) noexcept nogil:
    """Write each row's rank, up to the cut. This is the paper's Algorithm 1."""
    hire(worker, options.workers, population.rows, population.objectives)

    if suits_estimates(worker, population, options):
        if rank_without_sorting(worker, population, options, ranks):
            worker.route = ROUTE_CELLS
            apply_cut(worker, ranks, population.rows, worker.cut.limit, options.min_ranked)
            return

    # Sort by the first objective, lexicographically, and fold duplicates out.
    cdef Folding folding = fold_duplicates(worker, population)
    cdef Size numbers = folding.numbers
    keep_order(worker, options.kept, folding.order, population.rows)
    worker.ranks = <Index*>take_zeros(worker, numbers + LANES, sizeof(Index))
    start_cut(worker, options.max_fronts, options.min_ranked, numbers)

    # Sort by the other objectives, intersect the dominance sets and rank from them.
    cdef Column* others = load_columns(worker, population, 1, folding.originals, numbers)
    cdef Columns columns = Columns(others, population.objectives - 1, 0, numbers, False, False)
    if not stopped(worker) and skip_unchanged_orders(&columns):
        worker.route = rank_numbers(worker, &columns, options)

    # Duplicates take the rank of their originals.
    if not stopped(worker):
        reinsert_duplicates(ranks, worker.ranks, &folding, population.rows)
        apply_cut(worker, ranks, population.rows, worker.cut.limit, options.min_ranked)


cdef bint suits_estimates(
    Worker* worker, const Population* population, const Options* options
) noexcept nogil:
    if options.only_mnds or not suits_cells(worker, population.rows, population.objectives):
        return False
    return 4 <= population.objectives <= MOST_ESTIMATED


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
    if not options.only_mnds and columns.count == 2 and numbers >= thresholds.least_rows_for_grid:
        if not sort_all(worker, columns) or rank_by_band(worker, columns):
            return ROUTE_BAND
        if rank_by_grid(worker, columns):
            return ROUTE_GRID
        start_again(worker, numbers, options, note)

    cdef bint is_large = suits_cells(worker, numbers, columns.count + 1)
    if numbers > TILE and not columns.sorted and (columns.count > STAGE or is_large):
        put_conflicts_first(worker, columns)
    if not options.only_mnds and is_large:
        rank_by_positions(worker, columns)
        return ROUTE_SORTED_CELLS
    rank_by_mnds(worker, columns)
    return ROUTE_MNDS


cdef void start_again(
    Worker* worker, Size numbers, const Options* options, Scratch note
) noexcept nogil:
    """Undo the ranks and the cut of a route that gave up. Any columns that it sorted stay so."""
    release(worker, note)
    memset(worker.ranks, 0, numbers * sizeof(Index))
    start_cut(worker, options.max_fronts, options.min_ranked, numbers)


cdef void rank_every_row(
    Worker* worker, const Population* population, const Options* options, Size* ranks
) noexcept nogil:
    """Write each row's rank, up to the cut, without first discarding any."""
    if options.only_mnds or population.rows > min(worker.job.thresholds.most_rows_for_pairs, FEW):
        rank_population(worker, population, options, ranks)
        return
    worker.route = ROUTE_FEW
    rank_few(worker, population, ranks)
    apply_cut(worker, ranks, population.rows, options.max_fronts, options.min_ranked)


# Filters: discarding rows before a route
include "include/filters/notches.pxi"
include "include/filters/pivots.pxi"
include "include/filters/bins.pxi"
include "include/filters/sieve.pxi"
include "include/filters/skim.pxi"
include "include/filters/screen.pxi"
include "include/filters/best_few.pxi"
# Problems: what the caller asked, as plain rankings
include "include/problems/tiers.pxi"
include "include/problems/corners.pxi"
include "include/problems/boxes.pxi"
include "include/problems/groups.pxi"
# Survival: choosing among the rows of a front
include "include/survival/fronts.pxi"
include "include/survival/crowding.pxi"
include "include/survival/cloud.pxi"
include "include/survival/bracket.pxi"
include "include/survival/pruning.pxi"
include "include/survival/neighbours.pxi"
include "include/survival/nearest.pxi"
include "include/survival/scale.pxi"
include "include/survival/limits.pxi"
include "include/survival/slabs.pxi"
include "include/survival/scanning.pxi"
include "include/survival/exact.pxi"
include "include/survival/rays.pxi"
include "include/survival/tracing.pxi"
include "include/survival/estimated.pxi"
include "include/survival/rounds.pxi"
include "include/survival/hypervolume.pxi"
include "include/survival/directions.pxi"
include "include/survival/hyperplane.pxi"
include "include/survival/niching.pxi"
include "include/survival/diversity.pxi"
include "include/survival/survivors.pxi"
include "include/survival/copies.pxi"
# Archive: the non-dominated points of a stream
include "include/archive/store.pxi"
include "include/archive/search.pxi"
include "include/archive/change.pxi"
# Entries: what Python sees
include "include/entries/python.pxi"
include "include/entries/probes.pxi"
include "include/entries/options.pxi"
include "include/entries/errors.pxi"
include "include/entries/rows.pxi"
include "include/entries/labels.pxi"
include "include/entries/ranking.pxi"
include "include/entries/selection.pxi"
include "include/entries/items.pxi"
include "include/entries/archive.pxi"
# Frameworks: steps of other libraries, down to their ties and their rounding
include "include/frameworks/peeling.pxi"
include "include/frameworks/gaps.pxi"
include "include/frameworks/association.pxi"
include "include/frameworks/entries.pxi"
