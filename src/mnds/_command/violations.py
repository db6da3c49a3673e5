"""A column of constraints. A cell may list several, as in (0.02, -0.5)."""

import math
import re

import numpy as np

from mnds._command import UserError
from mnds._command.cells import Kind, is_missing, read_cell
from mnds._command.checks import is_named_for_success
from mnds._command.numbers import read_numbers
from mnds._command.options import Options
from mnds._command.table import Table
from mnds._types import Floats, Mask

#: Such as np.float64( and array([, and what closes them.
_WRAPPING = re.compile(r"\b[A-Za-z_][\w.]*+\(|[()\[\]]|dtype=[\w.]+")
_LIST = re.compile(r"([A-Za-z_][\w.]*)?[(\[].*[)\]]", re.S)
_TRUTHS = {"true": "1", "false": "0", "np.true_": "1", "np.false_": "0"}


def read_violation(table: Table, column: int, options: Options, wanted: Mask) -> Floats:
    """Return by how much each wanted row breaks the constraint, or NaN where that is missing."""
    cells = [cell.strip() for cell in table.columns[column].sample()]
    if any(_LIST.fullmatch(cell) and not read_cell(cell).is_numeric for cell in cells):
        rows = np.flatnonzero(wanted).tolist()
        texts = table.columns[column].all_texts()
        totals = np.full(len(wanted), np.nan)
        totals[rows] = [_total(table, row, column, texts[row], options) for row in rows]
        return totals
    return read_numbers(table, column, options, wanted).nearest


def refuse_truths(table: Table, column: int) -> None:
    """Raise if the column has True and False, since either may stand for a broken constraint."""
    has_truths = any(read_cell(cell).kind is Kind.TRUTH for cell in table.columns[column].sample())
    if has_truths or is_named_for_success(table.name(column)):
        values = ("True", "False") if has_truths else ("1", "0")
        advice = " or ".join(table.requiring(column, "=", value) for value in values)
        raise UserError(
            f"--violation takes amounts, but {table.name(column)} says yes or no; "
            f"say what the good rows have, with {advice} in its place"
        )


def _total(table: Table, row: int, column: int, cell: str, options: Options) -> float:
    """Return the sum of the positive values in a cell. A NaN among them is never met."""
    if is_missing(cell) or cell.strip().casefold() in options.missing:
        return math.nan
    words = re.findall(r"[^\s,;]+", _WRAPPING.sub(" ", cell).casefold())
    try:
        values = [float(_TRUTHS.get(word, word)) for word in words]
    except ValueError:
        raise UserError(
            f"{table.place(row, column)}: {cell[:40]!r} is no list of numbers; "
            "correct it, or name it in --missing"
        ) from None
    return sum(math.inf if math.isnan(value) else max(value, 0) for value in values)
