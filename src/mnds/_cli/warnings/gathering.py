"""What the command warns of, once it has the ranks."""

import numpy as np

from mnds._cli.decision import Tie
from mnds._cli.ranking import Contest
from mnds._cli.sizes import by_name
from mnds._cli.warnings import doubts, failures
from mnds._tables.cells import cells_that
from mnds._tables.choice import Choice
from mnds._tables.columns.numbers import is_missing
from mnds._tables.conditions import Verdict
from mnds._tables.guesses import optuna
from mnds._tables.names import shortened
from mnds._tables.notes import Note
from mnds._tables.table import Table
from mnds._tables.values.reader import ColumnReader
from mnds._types import Indices, Mask


def warnings_about(
    reader: ColumnReader,
    choice: Choice,
    verdict: Verdict,
    contest: Contest,
    ranks: Indices,
    chosen: Indices | None,
) -> list[Note]:
    """Return the doubts that would change the answer: the first front, and any chosen rows."""
    table = reader.table
    is_delivered = ranks == 0
    if chosen is not None:
        is_delivered[chosen] = True
    every_column = set(range(len(table.columns)))
    numeric = choice.objectives + choice.violations
    others = sorted(every_column - set(numeric))
    unsettled = sorted(every_column - set(choice.violations) - verdict.fixed)
    directions = zip(choice.objectives, choice.maximized, strict=True)
    minimized = [column for column, is_maximised in directions if not is_maximised]
    passes = verdict.passes
    by_kind = {
        "direction": doubts.wrong_directions(table, sorted(choice.undirected), minimized),
        "backwards": failures.backward_violations(table, choice.violations),
        "failed": failures.failed_rows(reader, unsettled, choice.objectives, is_delivered, passes),
        "incomplete": doubts.incomplete_rows(table, numeric, contest.is_missing(), is_delivered),
        "summary": doubts.summary_rows(table, others, passes, contest.objectives.nearest),
        "similar groups": doubts.similar_labels(table, choice.groups),
        "infeasible": _infeasible_rows(contest, is_delivered),
    }
    warnings = [Note(kind, text) for kind, texts in by_kind.items() for text in texts]
    return warnings + _unset_constraints(table, choice, passes)


def _infeasible_rows(contest: Contest, is_delivered: Mask) -> list[str]:
    infeasible = int((contest.is_infeasible() & is_delivered).sum())
    if not infeasible:
        return []
    return [
        f"{infeasible} of the best rows break a constraint, as too few of their rivals meet "
        "them all; to rank such rows last, state the constraint with --require"
    ]


def _unset_constraints(table: Table, choice: Choice, passes: Mask) -> list[Note]:
    """Return a warning if a row is infeasible only because a cell of constraints is empty."""
    for column in choice.violations:
        if choice.if_unset.get(column):
            is_unset = passes & cells_that(table.columns[column], is_missing)
            if is_unset.any():
                return [optuna.doubt_about_version(table, column, int(is_unset.argmax()))]
    return []


def note_on_tie(table: Table, choice: Choice, tie: Tie, weights: list[float]) -> str:
    favoured = list(weights)
    favoured[tie.objective] *= 2
    return (
        f"the pick was a tie of {table.row_name(tie.picked)} with {table.row_name(tie.other)}, and "
        f"the first was taken; to favour {table.name(choice.objectives[tie.objective])}, "
        f"pass {by_name('--weights', table, choice.objectives, favoured)}"
    )


def groups_without(contest: Contest, written: Indices) -> list[Note]:
    """Return a warning if some groups have none of the rows that were written."""
    if contest.groups is None or contest.group_names is None:
        return []
    absent = np.flatnonzero(~np.isin(contest.groups, contest.groups[written]))
    names = list(dict.fromkeys(contest.group_names[row] for row in absent))
    if not names:
        return []
    text = f"no row of {shortened(names)} was fit to be written; loosen --require or --violation"
    return [Note("group without rows", text)]
