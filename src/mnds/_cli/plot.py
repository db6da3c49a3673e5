"""The picture that --plot draws."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np

from mnds._cli.ranking import Contest
from mnds._extras import needing
from mnds._files import replacing
from mnds._plot import plot_named
from mnds._tables import UserError
from mnds._tables.choice import Choice
from mnds._tables.guesses import optuna
from mnds._tables.guesses.bookkeeping import index_columns
from mnds._tables.guesses.columns import Reading, survey
from mnds._tables.markup import without_links
from mnds._tables.names import plain_text
from mnds._tables.table import Table
from mnds._tables.values.reader import ColumnReader
from mnds._types import Floats, Indices

#: A positive objective whose largest value is more than this times its least gets a log axis.
_LINEAR_SPAN = 1000
#: matplotlib's margins and ticks overflow on an axis that has larger values than this.
_HUGE = 1e150
#: A column that repeats no more words than this, such as ok and crash, names no row.
_MOST_STATES = 2
_MISSING_GLYPH = r"Glyph \d+ .*missing from|Matplotlib currently does not support"
_NO_GLYPHS = (
    "the picture's font lacks some letters of the names; to show them, set font.family in "
    "matplotlib's settings to a font that has them"
)


@contextmanager
def noting_warnings(notes: list[str]) -> Iterator[None]:
    """Add a note for each distinct warning that matplotlib gives within the block."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", _MISSING_GLYPH)
        yield
    found = [
        _NO_GLYPHS if re.match(_MISSING_GLYPH, str(each.message)) else f"--plot: {each.message}"
        for each in caught
    ]
    notes.extend(dict.fromkeys(found))


def draw(
    path: Path,
    reader: ColumnReader,
    choice: Choice,
    contest: Contest,
    ranks: Indices,
    chosen: Indices | None,
) -> None:
    """Draw the fronts to a file. Chosen rows are marked, and those that fail are infeasible."""
    with needing("plot"):
        from matplotlib.figure import Figure

    names = contest.objectives.names
    figure = Figure(figsize=(8, 5.5), layout="constrained")
    kind = path.suffix[1:].lower()
    if kind not in figure.canvas.get_supported_filetypes():
        raise UserError(f"--plot cannot write {path.name}; name a .png, .svg or .pdf file")
    ax = figure.add_subplot()
    labels = [name.replace("$", r"\$") for name in names]
    values = _with_failed_rows(reader, choice, contest)
    is_infeasible = contest.is_infeasible() | ~contest.passes
    for column, objective in enumerate(values.T):
        on_axis = objective[~is_infeasible]
        is_huge = (np.isfinite(on_axis) & (np.abs(on_axis) > _HUGE)).any()
        if not _spans_decades(on_axis):
            if is_huge:
                objective /= _HUGE
                labels[column] += f", divided by {_HUGE:g}"
            continue
        # A failed run may have 0. It has no logarithm, but must count as outside the picture.
        objective[objective <= 0] = np.finfo(float).tiny
        if len(names) > 2 or is_huge:  # with 3 or more, a picture has no log axes of its own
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
            _row_names(reader.table, choice),
            maximize=contest.maximized,
            labels=labels,
            ax=ax,
            groups=contest.group_names,
            violation=is_infeasible,
            chosen=chosen,
            shows_all=False,
        )
        with replacing(path) as stream:
            figure.savefig(stream, format=kind, dpi=130)
    except (ValueError, OverflowError, RuntimeError) as error:
        raise UserError(f"--plot failed: {error}") from None


def _with_failed_rows(reader: ColumnReader, choice: Choice, contest: Contest) -> Floats:
    """Return the objectives, with the values of failed rows where those are read as the others."""
    values = contest.objectives.nearest.copy()
    passes = contest.passes
    if passes.all():
        return values
    for place, column in enumerate(choice.objectives):
        with suppress(UserError):
            whole = reader.values(column).nearest
            if np.array_equal(whole[passes], values[passes, place], equal_nan=True):
                values[:, place] = whole
    return values


def _row_names(table: Table, choice: Choice) -> list[str] | None:
    """Return the first column of text that is no group, or else the index, if there is either."""
    trials = optuna.trial_names(table)
    if trials is not None:
        return trials
    taken = {*choice.objectives, *choice.violations, *choice.groups}
    free = [column for column in range(len(table.columns)) if column not in taken]
    words = (Reading.TEXT, Reading.SOME_NUMBERS, Reading.WRAPPED)
    texts = [column for column in free if survey(table.columns[column]).reading in words]
    indexes = sorted(index_columns(table) - taken)
    for column in texts + indexes:
        cells = table.columns[column].texts()
        if 2 * len(set(cells)) > len(cells) or len(set(cells)) > _MOST_STATES:
            return [plain_text(without_links(cell)) for cell in cells]
    return None


def _spans_decades(objective: Floats) -> bool:
    finite = objective[np.isfinite(objective)]
    if not len(finite) or (objective <= 0).any():
        return False
    return bool(finite.max() / _LINEAR_SPAN > finite.min())
