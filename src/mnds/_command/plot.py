"""The picture that --plot draws."""

import re
import warnings
from contextlib import suppress
from pathlib import Path

import numpy as np

from mnds._command import UserError, optuna
from mnds._command.contest import Contest
from mnds._command.names import plain_text
from mnds._command.numbers import read_numbers
from mnds._command.options import Options
from mnds._command.table import Table
from mnds._extras import needing
from mnds._files import replacing
from mnds._plot import plot_named
from mnds._types import Floats, Indices

#: A positive objective whose largest value is more than this times its least gets a log axis.
_LINEAR_SPAN = 1000
#: matplotlib's margins and ticks overflow on an axis that has larger values than this.
_HUGE = 1e100
#: A column that repeats no more words than this, such as ok and crash, names no row.
_MOST_STATES = 2
_LINK = re.compile(r"!?\[([^\[\]]*)\]\([^ ]*\)|</?[A-Za-z][^<>]*>")
_MISSING_GLYPH = r"Glyph \d+ .*missing from|Matplotlib currently does not support"
_NO_GLYPHS = "the picture's font lacks some letters; set font.family in matplotlib's settings"


def draw(
    path: Path,
    table: Table,
    contest: Contest,
    ranks: Indices,
    chosen: Indices | None,
    options: Options,
) -> list[str]:
    """Draw the fronts to a file, and return a note for each kind of warning from matplotlib."""
    with needing("plot"):
        from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 6), layout="constrained")
    kind = path.suffix[1:].lower()
    if kind not in figure.canvas.get_supported_filetypes():
        raise UserError(f"--plot cannot write {path.name}; name a .png, .svg or .pdf file")
    labels = [table.name(column).replace("$", r"\$") for column in contest.objectives.columns]
    values = _with_failed_rows(table, contest, options)
    is_sound = contest.is_sound()
    logarithmic = []
    for place, objective in enumerate(values.T):
        finite = objective[is_sound & np.isfinite(objective)]
        is_positive = len(finite) > 0 and bool((objective[is_sound] > 0).all())
        is_wide = is_positive and bool(finite.max() / _LINEAR_SPAN > finite.min())
        is_huge = bool((np.abs(finite) > _HUGE).any()) or (is_wide and finite.min() < 1 / _HUGE)
        if is_huge and is_wide:
            objective[:] = np.log10(np.where(objective <= 0, np.nan, objective))
            labels[place] = f"log10 of {labels[place]}"
        elif is_huge:
            objective /= _HUGE**2
            labels[place] += f", divided by {_HUGE**2:g}"
        logarithmic.append(is_wide and not is_huge)

    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", _MISSING_GLYPH)
        try:
            plot_named(
                values,
                ranks,
                _row_names(table, contest, options),
                maximize=contest.objectives.maximized,
                labels=labels,
                ax=figure.add_subplot(),
                groups=contest.group_names,
                violation=~is_sound,
                chosen=chosen,
                shows_all=False,
                logarithmic=logarithmic,
            )
            with replacing(path) as stream:
                figure.savefig(stream, format=kind, dpi=130)
        except (ValueError, OverflowError, RuntimeError) as error:
            raise UserError(f"--plot failed: {error}") from None
    texts = [str(each.message) for each in caught]
    notes = [_NO_GLYPHS if re.match(_MISSING_GLYPH, text) else f"--plot: {text}" for text in texts]
    return list(dict.fromkeys(notes))


def _with_failed_rows(table: Table, contest: Contest, options: Options) -> Floats:
    """Return the objectives, with the values of failed rows where those are read as the others."""
    values, passes = contest.nearest.copy(), contest.passes
    for place, column in enumerate([] if passes.all() else contest.objectives.columns):
        with suppress(UserError):
            whole = read_numbers(table, column, options).nearest
            if np.array_equal(whole[passes], values[passes, place], equal_nan=True):
                values[:, place] = whole
    return values


def _row_names(table: Table, contest: Contest, options: Options) -> list[str] | None:
    """Return the first column of text that tells the rows apart, if there is one."""
    trials = optuna.trial_names(table)
    if trials is not None:
        return trials
    taken = {*contest.objectives.columns, *table.find(options.group_by, "--group-by")}
    for place, column in enumerate(table.columns):
        if place in taken or column.holds_numbers():
            continue
        cells = column.all_texts()
        if 2 * len(set(cells)) > len(cells) or len(set(cells)) > _MOST_STATES:
            return [plain_text(_LINK.sub(r"\1", cell[:500]).strip() or cell) for cell in cells]
    return None
