"""What the command warns of, once it has the ranks."""

import numpy as np

from mnds._cli.decision import Tie
from mnds._cli.ranking import Contest
from mnds._cli.sizes import by_name
from mnds._tables.choice import Choice
from mnds._tables.columns.values import ColumnReader
from mnds._tables.conditions import Verdict
from mnds._tables.guesses import doubts, failures
from mnds._tables.names import shortened
from mnds._tables.table import Table
from mnds._types import Indices


def warnings_about(
    reader: ColumnReader,
    choice: Choice,
    verdict: Verdict,
    contest: Contest,
    ranks: Indices,
    chosen: Indices | None,
) -> list[str]:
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
    warnings = [
        *doubts.wrong_directions(table, sorted(choice.undirected), minimized),
        *failures.backward_violations(table, choice.violations),
        *failures.failed_rows(reader, unsettled, choice.objectives, is_delivered, verdict.passes),
        *doubts.incomplete_rows(table, numeric, contest.is_missing(), is_delivered),
        *doubts.summary_rows(table, others, verdict.passes, contest.objectives.nearest),
        *doubts.similar_labels(table, choice.groups),
    ]
    infeasible = int((contest.is_infeasible() & is_delivered).sum())
    if infeasible:
        warnings.append(
            f"{infeasible} of the best rows break a constraint, as too few of their rivals meet "
            "them all; to rank such rows last, state the constraint with --require"
        )
    return warnings


def note_on_tie(table: Table, choice: Choice, tie: Tie, weights: list[float]) -> str:
    favoured = list(weights)
    favoured[tie.objective] *= 2
    return (
        f"the pick was a tie of {table.row_name(tie.picked)} with {table.row_name(tie.other)}, and "
        f"the first was taken; to favour {table.name(choice.objectives[tie.objective])}, "
        f"pass {by_name('--weights', table, choice.objectives, favoured)}"
    )


def groups_without(contest: Contest, written: Indices) -> list[str]:
    """Return a warning if some groups have none of the rows that were written."""
    if contest.groups is None or contest.group_names is None:
        return []
    absent = np.flatnonzero(~np.isin(contest.groups, contest.groups[written]))
    names = list(dict.fromkeys(contest.group_names[row] for row in absent))
    if not names:
        return []
    return [f"no row of {shortened(names)} was fit to be written; loosen --require or --violation"]
