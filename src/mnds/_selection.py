"""Crowding distance and survival."""

from __future__ import annotations

import numpy as np

from mnds._dispatch import kernel
from mnds._errors import MissingValueError
from mnds._input.companions import dense_ranks, reference_directions
from mnds._input.held import table_or_archive
from mnds._input.matrices import measures
from mnds._input.options import maximize_flags
from mnds._input.problems import with_names
from mnds._input.recognise import UNLABELLED, recognise
from mnds._input.violations import violations
from mnds._types import Diversity, Floats, Maximize, NanPolicy, Selection, TableLike


def crowding_distance(F: TableLike, ranks: TableLike | None = None) -> Floats:
    """Return each row's crowding distance within its front [1]_.

    The distance is the sum, over the objectives, of the gap between the row's two
    neighbours divided by the front's range. It is never NaN.

    Parameters
    ----------
    F : array_like or data frame, shape (N, M)
        As for `rank`. NaN is an error. Distances are computed in float64.
    ranks : array_like of int, shape (N,), optional
        The front of each row. By default all rows are one front.

    Returns
    -------
    ndarray of float64, shape (N,)

    See Also
    --------
    rank : The ranks to pass.
    select : Ranks, distances and the choice of survivors in one call.

    Notes
    -----
    In each objective, rows are ordered by value and equal values by row index. The first
    and the last row of that order get inf, so of several rows that share an extreme value
    only one does. Fronts of one or two rows get inf. An objective that is constant in a
    front adds nothing and marks no extremes. Infinite values take their place in the order,
    but count in gaps and ranges as the front's nearest finite value. O(M N log N) time.

    References
    ----------
    .. [1] K. Deb, A. Pratap, S. Agarwal and T. Meyarivan, "A fast and elitist
       multiobjective genetic algorithm: NSGA-II", 2002.

    Examples
    --------
    >>> crowding_distance([[0, 4, 7], [1, 3, 7], [2, 1, 7], [4, 0, 7]]).tolist()
    [inf, 1.25, 1.5, inf]
    """
    table = UNLABELLED
    values = kernel.usual_matrix(F)
    if values is None:
        table = recognise(F, "F")
        values = measures(table)[0]
    try:
        return kernel.crowding_distance(values, dense_ranks(ranks, table, len(values)))
    except MissingValueError as error:
        raise with_names(error, table) from None


def select(
    F: TableLike,
    k: int,
    *,
    maximize: Maximize = False,
    violation: TableLike | None = None,
    diversity: Diversity = "hypervolume",
    directions: TableLike | None = None,
    keep_duplicates: bool | None = None,
    nan_policy: NanPolicy = "raise",
    rng: int | np.random.Generator | np.random.SeedSequence | None = None,
    workers: int = 1,
) -> Selection:
    """Choose k survivors: whole fronts while they fit, and a well-spread part of the next.

    Parameters
    ----------
    F, maximize, violation, nan_policy, workers
        As for `rank`, but `F` must be a single population. In `violation`, True means broken.
        `F` may also be an `Archive`, which brings its own `maximize`.
    k : int
        How many rows survive, from 0 to N.
    diversity : {"hypervolume", "crowding", "pruned", "nearest", "reference"}
        The rule for the front that does not fit. "hypervolume" drops the row that adds least
        hypervolume, and repeats [4]_; from 4 objectives that is an estimate [5]_. "crowding"
        keeps the largest crowding distances, as NSGA-II does. "pruned" drops the most crowded
        row, measures again, and repeats [1]_. "nearest" does so with SPEA2's distances to
        neighbours [2]_. "reference" shares the places among directions, as NSGA-III does [3]_.
    directions : array_like, shape (R, M), optional
        For "reference": the directions along which survivors gather. Each is a weight of 0 or
        more for each objective. By default there are at most k, evenly spaced, which may be
        far fewer: 30 for 15 objectives and k = 100.
    keep_duplicates : bool, optional
        With False, only one of each set of equal rows competes: the first, or a random one if
        `rng` is given. The copies fill any places that are left, with their true rank and a
        crowding distance of 0. They follow the distinct rows, but a feasible copy still comes
        before any infeasible row. With True, equal rows all compete. The default is False for
        "hypervolume", and True for the other rules, as they were published.
    rng : Generator or seed, optional
        Breaks ties at random. By default the same input always gives the same result.

    Returns
    -------
    Selection
        A named tuple of ``indices``, ``rank`` and ``crowding``, best first, so the winner
        of a tournament is the lower position. Within a front, "hypervolume" lists each
        objective's worst row, and then the others by what they add. The other rules list the
        largest distance first. Distances are those of `crowding_distance` within each whole
        front for "crowding", and among each front's survivors otherwise. Rows with NaN get 0.

    See Also
    --------
    pick : One compromise, in place of a well-spread set.
    crowding_distance : The distances by themselves.

    References
    ----------
    .. [1] S. Kukkonen and K. Deb, "Improved pruning of non-dominated solutions based on
       crowding distance for bi-objective optimization problems", 2006.
    .. [2] E. Zitzler, M. Laumanns and L. Thiele, "SPEA2: Improving the strength Pareto
       evolutionary algorithm", 2001.
    .. [3] K. Deb and H. Jain, "An evolutionary many-objective optimization algorithm using
       reference-point-based nondominated sorting approach, part I", 2014.
    .. [4] N. Beume, B. Naujoks and M. Emmerich, "SMS-EMOA: Multiobjective selection based
       on dominated hypervolume", 2007.
    .. [5] K. Shang, H. Ishibuchi and X. Ni, "R2-based hypervolume contribution
       approximation", 2020.

    Examples
    --------
    >>> F = [[0, 10], [1, 4], [2, 2], [4, 1], [10, 0], [5, 5]]
    >>> select(F, 1).indices.tolist(), sorted(select(F, 5).indices.tolist())
    ([2], [0, 1, 2, 3, 4])
    >>> best = select([[0, 4], [1, 3], [2, 1], [4, 0], [5, 5]], 3, diversity="crowding")
    >>> best.indices.tolist(), best.crowding.tolist()
    ([0, 3, 2], [inf, inf, 1.5])
    >>> select([[0, 1], [0, 1], [1, 0], [1, 1]], 3).indices.tolist()  # the copy waits
    [0, 2, 3]
    """
    table = UNLABELLED
    values = matrix = kernel.usual_matrix(F)
    if values is None or matrix is None:
        table, maximize = table_or_archive(F, maximize)
        values, matrix = measures(table)
    flags = amounts = seed = None
    if maximize is not False:
        flags = maximize_flags(maximize, table, matrix.shape[1])
    if violation is not None:
        amounts = violations(violation, table, len(matrix))
    if directions is not None:
        directions = reference_directions(directions, table, matrix.shape[1])
    if rng is not None:
        seed = np.random.default_rng(rng).bit_generator.random_raw()
    options = (diversity, directions, keep_duplicates, nan_policy, seed, workers)
    try:
        survivors = kernel.select(matrix, values, k, flags, amounts, *options)
    except MissingValueError as error:
        raise with_names(error, table, violation) from None
    return tuple.__new__(Selection, survivors)
