"""What the command warns of, once it has the ranks."""

import numpy as np

from mnds._cli.ranking import Contest
from mnds._tables.choice import Choice
from mnds._tables.conditions import Verdict
from mnds._tables.guesses import doubts
from mnds._tables.names import shortened
from mnds._tables.table import Table
from mnds._types import Indices


def warnings_about(
    table: Table, choice: Choice, verdict: Verdict, contest: Contest, ranks: Indices
) -> list[str]:
    """Return the doubts that would change the answer."""
    is_best = ranks == 0
    numeric = choice.objectives + choice.violations
    others = sorted(set(range(len(table.columns))) - set(numeric))
    unsettled = [column for column in others if column not in verdict.columns]
    warnings = [
        *doubts.wrong_directions(table, sorted(choice.undirected)),
        *doubts.failed_rows(table, unsettled, is_best),
        *doubts.incomplete_rows(table, numeric, contest.is_missing(), is_best),
        *doubts.summary_rows(table, others, verdict.passes),
    ]
    infeasible = int((contest.is_infeasible() & is_best).sum())
    if infeasible:
        warnings.append(
            f"{infeasible} of the best rows break a constraint, as all their rivals do; "
            "to rank such rows last, state the constraint with --require"
        )
    return warnings


def groups_without(contest: Contest, written: Indices) -> list[str]:
    """Return a warning if some groups have none of the rows that were written."""
    if contest.groups is None or contest.group_names is None:
        return []
    absent = np.flatnonzero(~np.isin(contest.groups, contest.groups[written]))
    names = list(dict.fromkeys(contest.group_names[row] for row in absent))
    if not names:
        return []
    return [f"no row of {shortened(names)} was fit to be written; loosen --require or --violation"]
