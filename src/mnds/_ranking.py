"""Ranks, fronts, duplicates and dominance sets."""

import numpy as np
from numpy.typing import NDArray

from mnds._constraints import rank_in_tiers
from mnds._dispatch import kernel
from mnds._input import matrices, refuse_nan
from mnds._limits import require_memory
from mnds._options import Options, directions, flag, rank_options
from mnds._types import Floats, Indices, Mask, Maximize, Method, NanPolicy, Table


def rank_checked(
    ordered: Floats, violation: Table, nan_policy: str, options: Options
) -> tuple[Indices, int]:
    """Return what `rank_in_tiers` does, sparing its work when there is only one tier."""
    if violation is None:
        try:
            return kernel.rank(ordered, *options), -1
        except kernel.FoundNaN:
            pass
    return rank_in_tiers(ordered, violation, nan_policy, options)


def rank(
    F: Table,
    *,
    maximize: Maximize = False,
    violation: Table | None = None,
    nan_policy: NanPolicy = "raise",
    max_fronts: int | None = None,
    min_ranked: int | None = None,
    method: Method = "auto",
    workers: int = 1,
) -> Indices:
    """Return the Pareto rank of each row; 0 is the non-dominated front.

    Parameters
    ----------
    F : array_like or data frame, shape (N, M)
        N rows by M objectives, of any real type. Values are compared exactly.
    maximize : bool or sequence of M bools
        Which objectives to maximise. The others are minimised.
    violation : array_like, shape (N,) or (N, C), optional
        Constraint values, <= 0 being feasible. Feasible rows rank first. The others follow
        by the sum of their positive parts, equal sums sharing a rank.
    nan_policy : {"raise", "worst"}
        "worst" puts rows with NaN, masked or missing values together in one last front.
    max_fronts : int, optional
        Rank only this many fronts. Every other row gets the next rank.
    min_ranked : int, optional
        Rank only the fewest whole fronts that hold this many rows, likewise.
    method : {"auto", "mnds"}
        "auto" takes the fastest exact route for the shape; "mnds" always runs MNDS [1]_.
    workers : int
        The most threads to use; -1 means all usable cores. The result is the same.

    Returns
    -------
    ndarray of intp, shape (N,)
        Equal rows have equal ranks.

    Notes
    -----
    O(M N) memory. MNDS takes O(M N log N + M N**2 / 512) time; "auto" takes O(N log N) for
    M <= 2, and O(N log**(M-1) N) for large N.

    References
    ----------
    .. [1] J. Moreno, D. Rodriguez, A. Nebro and J. A. Lozano, "Merge Non-Dominated Sorting
       Algorithm for Many-Objective Optimization", arXiv:1809.06106.

    Examples
    --------
    >>> rank([[1, 4], [2, 2], [3, 3], [4, 4]]).tolist()
    [0, 0, 1, 2]
    >>> rank([[1, 4], [2, 2], [3, 3], [4, 4]], violation=[0, 5, 0, 0]).tolist()
    [0, 2, 0, 1]
    """
    ordered = matrices(F)[0]
    plain = (
        maximize is False and violation is max_fronts is min_ranked is None and type(workers) is int
    )
    if plain and nan_policy == "raise" and method == "auto" and workers == 1:
        try:  # the general checks below would add a tenth to a call on 100 rows
            return kernel.rank_plainly(ordered)
        except kernel.FoundNaN:
            pass
    options = rank_options(
        ordered.shape[1], maximize, nan_policy, max_fronts, min_ranked, method, workers
    )
    return rank_checked(ordered, violation, nan_policy, options)[0]


def fronts(
    F: Table,
    *,
    maximize: Maximize = False,
    violation: Table | None = None,
    nan_policy: NanPolicy = "raise",
    max_fronts: int | None = None,
    min_ranked: int | None = None,
    method: Method = "auto",
    workers: int = 1,
) -> list[Indices]:
    """Return the rows of each front as ascending indices, best front first.

    The parameters and the cost are those of `rank`. No front past a cut is listed.

    Examples
    --------
    >>> [front.tolist() for front in fronts([[1, 4], [2, 2], [3, 3], [4, 4]], min_ranked=3)]
    [[0, 1], [2]]
    """
    ordered = matrices(F)[0]
    options = rank_options(
        ordered.shape[1], maximize, nan_policy, max_fronts, min_ranked, method, workers
    )
    return kernel.fronts(rank_checked(ordered, violation, nan_policy, options)[0], *options[1:3])


def is_nondominated(
    F: Table,
    *,
    maximize: Maximize = False,
    violation: Table | None = None,
    nan_policy: NanPolicy = "raise",
    keep_duplicates: bool = True,
    workers: int = 1,
) -> Mask:
    """Return a mask of the rows with rank 0.

    With ``keep_duplicates=False``, only the first of equal rows is marked. The other
    parameters are those of `rank`, whose cost is the upper bound; when a few rows dominate
    most others the cost is O(M N).

    Examples
    --------
    >>> is_nondominated([[1, 4], [2, 2], [3, 3], [2, 2]], keep_duplicates=False).tolist()
    [True, True, False, False]
    """
    ordered = matrices(F)[0]
    options = rank_options(ordered.shape[1], maximize, nan_policy, 1, None, "auto", workers)
    ranks, nan_front = rank_checked(ordered, violation, nan_policy, options)
    mask: Mask = np.logical_not(ranks)
    if not flag(keep_duplicates, "keep_duplicates") and nan_front != 0 and len(mask):
        originals = kernel.duplicates(ordered[mask])
        mask[np.flatnonzero(mask)] = originals == np.arange(len(originals))
    return mask


def duplicates(F: Table) -> Indices:
    """Return, for each row, the index of the first row equal to it.

    O(M N log N) time. NaN is an error.

    Examples
    --------
    >>> duplicates([[1, 2], [0.0, 3], [1, 2], [-0.0, 3]]).tolist()
    [0, 1, 0, 1]
    """
    ordered = matrices(F)[0]
    if np.isnan(ordered).any():
        refuse_nan(ordered, "F", has_policy=False)
    return kernel.duplicates(ordered) if len(ordered) else np.empty(0, np.intp)


def dominance_sets(F: Table, *, maximize: Maximize = False) -> NDArray[np.uint64]:
    """Return every row's dominators as a bitset, shape (N, ceil(N / 64)).

    Row j dominates row i when ``sets[i, j // 64]`` has bit ``j % 64`` set. O(M N**2 / 64)
    time and N**2 / 8 bytes; a result too large to hold is refused. NaN is an error.

    Examples
    --------
    >>> [bin(words[0]) for words in dominance_sets([[1, 4], [2, 2], [3, 3], [4, 4]])]
    ['0b0', '0b0', '0b10', '0b111']
    """
    ordered = matrices(F)[0]
    rows, objectives = ordered.shape
    flags = directions(maximize, objectives)
    require_memory(
        rows * ((rows + 63) // 64) * 8,
        f"dominance_sets of {rows:,} rows",
        "pass fewer rows, or use rank, whose memory is linear",
    )
    try:
        return kernel.dominance_sets(ordered, flags) if rows else np.empty((0, 0), np.uint64)
    except kernel.FoundNaN:
        refuse_nan(ordered, "F", has_policy=False)
