"""The picture that --plot draws."""

from pathlib import Path

import numpy as np

from mnds._cli.ranking import Contest
from mnds._extras import needing
from mnds._files import replacing
from mnds._plot import plot_named
from mnds._tables import UserError
from mnds._tables.choice import Choice
from mnds._tables.columns.shapes import without_emphasis
from mnds._tables.guesses.bookkeeping import index_columns
from mnds._tables.guesses.columns import Reading, survey
from mnds._tables.table import Table
from mnds._types import Floats, Indices

#: A positive objective whose largest value is more than this times its least gets a log axis.
_LINEAR_SPAN = 1000
#: A column that repeats no more words than this, such as ok and crash, names no row.
_MOST_STATES = 2


def draw(path: Path, table: Table, choice: Choice, contest: Contest, ranks: Indices) -> None:
    """Draw the fronts to a file. Rows that fail a condition are drawn as infeasible."""
    with needing("plot"):
        from matplotlib.figure import Figure

    names = contest.objectives.names
    figure = Figure(figsize=(8, 5.5), layout="constrained")
    kind = path.suffix[1:].lower()
    if kind not in figure.canvas.get_supported_filetypes():
        raise UserError(f"--plot cannot write {path.name}; name a .png, .svg or .pdf file")
    ax = figure.add_subplot(projection="3d" if len(names) == 3 else None)
    labels = [name.replace("$", r"\$") for name in names]
    values = contest.objectives.nearest.copy()
    is_infeasible = contest.is_infeasible() | ~contest.passes
    for column, objective in enumerate(values.T):
        if not _spans_decades(objective[~is_infeasible]):
            continue
        objective[objective <= 0] = np.nan  # as a failed run may have
        if len(names) > 2:  # these pictures have no log axes of their own
            objective[:] = np.log10(objective)
            labels[column] = f"log10 of {labels[column]}"
        elif column == 0:
            ax.set_xscale("log")
        else:
            ax.set_yscale("log")
    try:
        plot_named(
            values,
            ranks,
            _row_names(table, choice),
            maximize=contest.maximized,
            labels=labels,
            ax=ax,
            groups=contest.group_names,
            violation=is_infeasible,
        )
        with replacing(path) as stream:
            figure.savefig(stream, format=kind, dpi=130)
    except (ValueError, OverflowError, RuntimeError) as error:
        raise UserError(f"--plot failed: {error}") from None


def _row_names(table: Table, choice: Choice) -> list[str] | None:
    """Return the first column of text that is no group, or else the index, if there is either."""
    taken = {*choice.objectives, *choice.violations, *choice.groups}
    free = [column for column in range(len(table.columns)) if column not in taken]
    words = (Reading.TEXT, Reading.SOME_NUMBERS, Reading.WRAPPED)
    texts = [column for column in free if survey(table.columns[column]).reading in words]
    indexes = sorted(index_columns(table) - taken)
    for column in texts + indexes:
        cells = table.columns[column].texts()
        if 2 * len(set(cells)) > len(cells) or len(set(cells)) > _MOST_STATES:
            return [without_emphasis(cell).strip() for cell in cells]
    return None


def _spans_decades(objective: Floats) -> bool:
    finite = objective[np.isfinite(objective)]
    if not len(finite) or (objective <= 0).any():
        return False
    return bool(finite.max() / _LINEAR_SPAN > finite.min())
