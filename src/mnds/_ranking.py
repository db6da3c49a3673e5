"""Ranks, fronts, duplicates and dominance sets."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from mnds._dispatch import kernel
from mnds._errors import MissingValueError
from mnds._input.groups import group_codes
from mnds._input.matrices import in_order, quantities
from mnds._input.options import maximize_flags, positive_each
from mnds._input.problems import read_problem, with_names, with_names_in_batch
from mnds._input.recognise import UNLABELLED, recognise
from mnds._input.source import Contents, Source
from mnds._input.violations import violations
from mnds._limits import require_memory
from mnds._types import Epsilon, Floats, Indices, Mask, Maximize, Method, NanPolicy, TableLike


def rank(
    F: TableLike,
    *,
    maximize: Maximize = False,
    violation: TableLike | None = None,
    groups: TableLike | None = None,
    nan_policy: NanPolicy = "raise",
    max_fronts: int | None = None,
    min_ranked: int | None = None,
    method: Method = "auto",
    workers: int = 1,
) -> Indices:
    """Return the Pareto rank of each row; 0 is the non-dominated front.

    Parameters
    ----------
    F : array_like, data frame or list of dicts, shape (..., N, M)
        N rows by M objectives, of any real type. Values are compared exactly. Leading
        dimensions make a batch of populations, each ranked by itself.
    maximize : bool, M bools, or names
        Which objectives to maximise. The others are minimised. With named columns, a list
        of names, a dict or a Series will do.
    violation : array_like, shape (..., N) or (..., N, C), optional
        Constraint values, <= 0 being feasible. So True means broken: pass ``memory > 500``
        for a budget of 500. Feasible rows rank first. The others follow by the sum of their
        positive parts, equal sums sharing a rank.
    groups : array_like or data frame, shape (..., N) or (..., N, G), optional
        A label, or several, for each row. Rows compete only within their group. The other
        options apply to each group by itself.
    nan_policy : {"raise", "worst"}
        "worst" puts rows with NaN, masked or missing values together in one last front. Under
        "raise" they are an error, unless `violation` marks their row as broken.
    max_fronts : int, optional
        Rank only this many fronts. Every other row gets the next rank.
    min_ranked : int, optional
        Rank whole fronts until they hold this many rows. Every other row gets the next rank.
    method : {"auto", "mnds"}
        "auto" takes the fastest exact route for the shape; "mnds" always runs MNDS [1]_.
    workers : int
        The most threads to use; -1 means all usable cores. The result is the same.

    Returns
    -------
    ndarray of intp, shape (..., N)
        Equal rows have equal ranks.

    See Also
    --------
    fronts : The rows of each front.
    is_nondominated : Only the first front, which takes less time.
    select : A given number of the best rows.

    Notes
    -----
    O(M N) memory. MNDS takes O(M N log N + M N**2 / 512) time. "auto" takes O(N log N) for
    M <= 2, and for large N it divides the rows into regions, so that most are never compared.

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
    matrix = kernel.usual_matrix(F)
    if matrix is not None:  # what a loop passes, where each further call would add a tenth
        flags = None
        if maximize is not False or violation is not None or groups is not None:
            flags, violation, groups = _by_position(matrix, maximize, violation, groups)
        return kernel.rank(
            matrix, flags, violation, groups, nan_policy, max_fronts, min_ranked, method, workers
        )
    batch, amounts, codes = read_problem(F, violation, groups, in_order)
    flags = maximize_flags(maximize, batch.table, batch.matrix.shape[1])
    options = (nan_policy, max_fronts, min_ranked, method, workers)
    try:
        ranks = kernel.rank(batch.matrix, flags, amounts, codes, *options)
    except MissingValueError as error:
        raise with_names_in_batch(error, batch, violation) from None
    return ranks if len(batch.shape) == 1 else ranks.reshape(batch.shape)


def _by_position(
    matrix: Floats, maximize: Maximize, violation: TableLike, groups: TableLike
) -> tuple[bytes | None, Floats | None, Indices | None]:
    """Return the options that go with a plain matrix, as the kernel reads them."""
    flags = None if maximize is False else maximize_flags(maximize, UNLABELLED, matrix.shape[1])
    if violation is not None:
        violation = violations(violation, UNLABELLED, len(matrix))
    if groups is not None:
        groups = group_codes(groups, UNLABELLED, len(matrix))
    return flags, violation, groups


def fronts(
    F: TableLike,
    *,
    maximize: Maximize = False,
    violation: TableLike | None = None,
    nan_policy: NanPolicy = "raise",
    max_fronts: int | None = None,
    min_ranked: int | None = None,
    method: Method = "auto",
    workers: int = 1,
) -> list[Indices]:
    """Return the rows of each front as ascending indices, best front first.

    Parameters
    ----------
    F : array_like, data frame or list of dicts, shape (N, M)
        As for `rank`, but it must be a single population.
    maximize, violation, nan_policy, max_fronts, min_ranked, method, workers
        As for `rank`. Fronts that `max_fronts` or `min_ranked` leaves unranked are not listed.

    Returns
    -------
    list of ndarray of intp

    See Also
    --------
    rank : The rank of each row, at the same cost.

    Examples
    --------
    >>> [front.tolist() for front in fronts([[1, 4], [2, 2], [3, 3], [4, 4]], min_ranked=3)]
    [[0, 1], [2]]
    """
    table, matrix = _population(F)
    flags = maximize_flags(maximize, table, matrix.shape[1])
    amounts = None if violation is None else violations(violation, table, len(matrix))
    try:
        return kernel.fronts(
            matrix, flags, amounts, nan_policy, max_fronts, min_ranked, method, workers
        )
    except MissingValueError as error:
        raise with_names(error, table, violation) from None


def _population(F: TableLike) -> tuple[Source, Floats]:
    """Return the source of one population, and a matrix that compares as it does."""
    matrix = kernel.usual_matrix(F)
    if matrix is not None:
        return UNLABELLED, matrix
    table = recognise(F, "F")
    return table, in_order(table)


def is_nondominated(
    F: TableLike,
    *,
    maximize: Maximize = False,
    violation: TableLike | None = None,
    groups: TableLike | None = None,
    epsilon: Epsilon | None = None,
    nan_policy: NanPolicy = "raise",
    keep_duplicates: bool = True,
    workers: int = 1,
) -> Mask:
    """Return a mask of the feasible, complete rows that no other such row dominates.

    The cost of `rank` is the upper bound; when a few rows dominate most others it is O(M N).

    Parameters
    ----------
    F, maximize, violation, groups, nan_policy, workers
        As for `rank`. In `violation`, True means broken.
    epsilon : float, or one for each objective, optional
        Thin the front to one row for each non-dominated box [1]_. A row's box is
        ``floor(f / epsilon)`` once maximised objectives are negated, with a quotient that is
        whole but for rounding taken as whole. The row nearest to the box's best corner is kept,
        and on a tie the first. No row dominates one that is kept.
    keep_duplicates : bool
        If False, only the first of equal rows is marked.

    Returns
    -------
    ndarray of bool, shape (..., N)
        It is ``rank(F) == 0``, but marks no row of a table or group in which all are infeasible
        or have a missing value.

    See Also
    --------
    pick : One row of the first front.
    Archive : The first front of rows that arrive over time.

    References
    ----------
    .. [1] M. Laumanns, L. Thiele, K. Deb and E. Zitzler, "Combining convergence and diversity
       in evolutionary multiobjective optimization", 2002.

    Examples
    --------
    >>> is_nondominated([[1, 4], [2, 2], [3, 3], [2, 2]], keep_duplicates=False).tolist()
    [True, True, False, False]
    >>> is_nondominated([[0.1, 3.9], [0.2, 3.1], [2.5, 0.5]], epsilon=1).tolist()
    [False, True, True]
    """
    matrix = kernel.usual_matrix(F) if epsilon is None else None
    if matrix is not None:  # as in `rank`
        flags = None
        if maximize is not False or violation is not None or groups is not None:
            flags, violation, groups = _by_position(matrix, maximize, violation, groups)
        return kernel.is_nondominated(
            matrix, flags, violation, groups, None, nan_policy, keep_duplicates, workers
        )
    convert = in_order if epsilon is None else _values_to_box
    batch, amounts, codes = read_problem(F, violation, groups, convert)
    objectives = batch.matrix.shape[1]
    sizes = None if epsilon is None else positive_each(epsilon, "epsilon", batch.table, objectives)
    flags = maximize_flags(maximize, batch.table, objectives)
    try:
        mask = kernel.is_nondominated(
            batch.matrix, flags, amounts, codes, sizes, nan_policy, keep_duplicates, workers
        )
    except MissingValueError as error:
        raise with_names_in_batch(error, batch, violation) from None
    return mask if len(batch.shape) == 1 else mask.reshape(batch.shape)


def _values_to_box(table: Source, cells: Contents) -> Floats:
    return quantities(table, "epsilon", cells)


def duplicates(F: TableLike) -> Indices:
    """Return, for each row, the index of the first row equal to it.

    Parameters
    ----------
    F : array_like, data frame or list of dicts, shape (N, M)
        As for `rank`, but it must be a single population. NaN is an error.

    Returns
    -------
    ndarray of intp, shape (N,)
        It takes O(M N log N) time.

    See Also
    --------
    is_nondominated, select : Each can set copies aside, with ``keep_duplicates=False``.

    Examples
    --------
    >>> duplicates([[1, 2], [0.0, 3], [1, 2], [-0.0, 3]]).tolist()
    [0, 1, 0, 1]
    """
    table, matrix = _population(F)
    try:
        return kernel.duplicates(matrix)
    except MissingValueError as error:
        raise with_names(error, table) from None


def dominance_sets(F: TableLike, *, maximize: Maximize = False) -> NDArray[np.uint64]:
    """Return every row's dominators as a bitset, shape (N, ceil(N / 64)).

    Parameters
    ----------
    F, maximize
        As for `rank`, but `F` must be a single population. NaN is an error.

    Returns
    -------
    ndarray of uint64
        Row j dominates row i when ``sets[i, j // 64]`` has bit ``j % 64`` set. It takes
        O(M N**2 / 64) time and N**2 / 8 bytes, and a result too large to hold is refused.

    See Also
    --------
    rank : The ranks that follow from these sets, in memory that is linear in N.

    Examples
    --------
    >>> [bin(words[0]) for words in dominance_sets([[1, 4], [2, 2], [3, 3], [4, 4]])]
    ['0b0', '0b0', '0b10', '0b111']
    """
    table, matrix = _population(F)
    rows, objectives = matrix.shape
    flags = maximize_flags(maximize, table, objectives)
    require_memory(
        rows * ((rows + 63) // 64) * 8,
        f"dominance_sets of {rows:,} rows",
        "pass fewer rows, or use rank, whose memory is linear",
    )
    try:
        return kernel.dominance_sets(matrix, flags)
    except MissingValueError as error:
        raise with_names(error, table) from None
