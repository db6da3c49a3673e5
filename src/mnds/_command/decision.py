"""The calls of the library: the ranks, and the rows that are to be written."""

from collections.abc import Iterator

import numpy as np

import mnds
from mnds._command import UserError
from mnds._command.contest import Contest
from mnds._command.names import option, shortened
from mnds._command.objectives import sizes_of
from mnds._command.options import Options
from mnds._command.table import Table
from mnds._compromise import far_rows, least_regrets
from mnds._types import Floats, Indices, Mask


def ranks_of(table: Table, contest: Contest, options: Options) -> Indices:
    """Return each row's rank. Those that fail a condition share the one after all others."""
    needs_one_front = options.epsilon or ((options.front or options.pick) and not options.plot)
    rows = slice(None) if contest.passes.all() else np.flatnonzero(contest.passes)
    ranks = np.zeros(len(contest.passes), np.intp)
    max_fronts = 1 if needs_one_front else options.max_fronts
    ranks[rows] = mnds.rank(contest.ordered[rows], max_fronts=max_fronts, **contest.rules(rows))
    if options.epsilon:  # boxes are of rounded values, so only the exact front may stand for them
        sizes = sizes_of("--epsilon", options.epsilon, table, contest.objectives.columns)
        front = np.flatnonzero(contest.passes & (ranks == 0))
        try:
            rules = contest.rules(front)
            ranks[front] = ~mnds.is_nondominated(contest.nearest[front], epsilon=sizes, **rules)
        except ValueError as error:
            raise UserError(f"--epsilon: {error}") from None
    ranks[~contest.passes] = ranks.max(initial=0) + 1
    return ranks


def rows_to_write(
    table: Table, contest: Contest, ranks: Indices, options: Options, notes: list[str]
) -> Indices | None:
    """Return them in order, or None for all as they are. Add to `notes` what was passed over."""
    if not (options.front or options.pick or options.keep):
        return ranks.argsort(kind="stable") if options.sort else None
    is_sound = contest.is_sound()
    if len(is_sound) and not is_sound.any():
        raise _nothing_sound(table, contest, options)
    if contest.group_names is not None:
        names = np.array(contest.group_names, object)
        absent = sorted(set(names) - set(names[is_sound]))
        if absent:
            notes.append(f"no row of {shortened(absent)} is feasible and complete")
    is_best = is_sound & (ranks == 0)
    if not (options.pick or options.keep):
        return np.flatnonzero(is_best)

    losses = contest.nearest * np.where(contest.objectives.maximized, -1, 1)
    is_far = np.zeros(len(ranks), bool)
    for rows in _by_group(contest, is_best):
        is_far[rows] = far_rows(losses[rows])
    if is_far.any():
        far = shortened([table.row_name(row) for row in np.flatnonzero(is_far).tolist()])
        notes.append(f"passed over {far}, as far worse than the others in some objective")
    if options.pick:
        return _picked(table, contest, losses, is_best & ~is_far, options, notes)
    candidates = is_best if options.front or options.epsilon else is_sound
    rows = _kept(contest, candidates & ~is_far, options.keep or 0)
    return rows[ranks[rows].argsort(kind="stable")] if options.sort else rows


def _nothing_sound(table: Table, contest: Contest, options: Options) -> UserError:
    if not (contest.passes & (contest.violation <= 0).all(axis=1)).any():
        mend = "loosen --violation" if options.violation else "run more trials"
        return UserError(f"no row is feasible; {mend}, or pass --sort alone to see the nearest")
    return UserError("no row is both feasible and complete; fill in the missing values")


def _by_group(contest: Contest, is_wanted: Mask) -> Iterator[Indices]:
    """Yield the wanted rows of each group that has any, ascending."""
    rows = np.flatnonzero(is_wanted)
    if contest.groups is not None and len(rows):
        rows = rows[contest.groups[rows].argsort(kind="stable")]
        yield from np.split(rows, np.flatnonzero(np.diff(contest.groups[rows])) + 1)
    elif len(rows):
        yield rows


def _picked(
    table: Table,
    contest: Contest,
    losses: Floats,
    candidates: Mask,
    options: Options,
    notes: list[str],
) -> Indices:
    """Return the compromise of each group, and note the first that was a tie."""
    columns = contest.objectives.columns
    weights = np.array(sizes_of("--weights", options.weights, table, columns))
    picked = []
    ties = []
    for rows in _by_group(contest, candidates):
        tied = rows[least_regrets(losses[rows], weights)]
        picked.append(tied[0])
        ties += [
            (tied[0], tied[other], j)
            for other, j in np.argwhere(losses[tied] != losses[tied[0]])[:1]
        ]
    for row, other, objective in ties[:1]:
        weights[objective] *= 2
        pairs = [f"{table.reference(j)}={w:.15g}" for j, w in zip(columns, weights, strict=True)]
        notes.append(
            f"it was a tie between {table.row_name(row)} and {table.row_name(other)}; to favour "
            f"{table.name(columns[objective])}, pass {option('--weights', ','.join(pairs))}"
        )
    return np.sort(np.array(picked, np.intp))


def _kept(contest: Contest, candidates: Mask, count: int) -> Indices:
    """Return up to that many rows of each group. Equal rows all compete, as different designs."""
    maximize = contest.objectives.maximized
    kept = [np.empty(0, np.intp)]
    for rows in _by_group(contest, candidates):
        k = min(count, len(rows))
        # Rounded values may have other fronts, so the exact ones are given as violations.
        fronts = mnds.rank(contest.ordered[rows], maximize=maximize, min_ranked=k) + 1
        values = contest.nearest[rows]
        best = mnds.select(values, k, maximize=maximize, violation=fronts, keep_duplicates=True)
        kept.append(rows[best.indices])
    return np.sort(np.concatenate(kept))
