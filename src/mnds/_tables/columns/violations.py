"""Columns of constraints. A cell may list several, as in (0.02, -0.5)."""

import math
import re
from collections.abc import Sequence
from functools import partial

import numpy as np

from mnds._tables import UserError
from mnds._tables.cells import TextCells
from mnds._tables.columns.matrices import Numbers
from mnds._tables.columns.numbers import is_missing
from mnds._tables.columns.shapes import shape_of
from mnds._tables.columns.values import ColumnReader, Values
from mnds._tables.guesses import optuna
from mnds._types import Floats, Mask

#: Such as np.float64( and array([, and what closes them.
_WRAPPING = re.compile(r"[A-Za-z_][\w.]*\(|[()\[\]]|dtype=[\w.]+")
_LIST = re.compile(r"\s*([A-Za-z_][\w.]*)?[(\[].*[)\]]\s*", re.S)
_BETWEEN = re.compile(r"[\s,;]+")
_TRUTHS = {"true": "1", "false": "0", "np.true_": "1", "np.false_": "0"}


def read_violations(reader: ColumnReader, columns: Sequence[int], wanted: Mask) -> Numbers:
    """Return a column of amounts for each, with NaN where a value is missing.

    No cell is an error in a row that is not `wanted`.
    """
    table = reader.table
    amounts = np.empty((len(table.lines), len(columns)), order="F")
    notes: list[str] = []
    of_optuna = optuna.constraint_columns(table)
    for place, column in enumerate(columns):
        read = partial(_amounts, column=column, sizes_matter=len(columns) > 1)
        values = reader.leniently(read, column, wanted)
        amounts[:, place] = values.nearest
        notes += values.notes
        if column in of_optuna:  # for which a constraint that was never set is met
            amounts[np.isnan(amounts[:, place]), place] = 0
    return Numbers(amounts, amounts, [table.name(column) for column in columns], notes)


def _amounts(reader: ColumnReader, column: int, sizes_matter: bool) -> Values:
    if not _holds_lists(reader, column):
        return reader.values(column, sizes_matter)
    totals = _totals(reader, column)
    return Values(totals, totals)


def _holds_lists(reader: ColumnReader, column: int) -> bool:
    """Whether any cell is in brackets, other than as an accountant's minus."""
    cells = reader.table.columns[column]
    if not isinstance(cells, TextCells) or not (cells.holds("(") or cells.holds("[")):
        return False
    return any(_LIST.fullmatch(cell) and not shape_of(cell).is_numeric for cell in cells.texts())


def _totals(reader: ColumnReader, column: int) -> Floats:
    """Return the sum of the positive values in each cell. A NaN among them is never met."""
    totals = []
    for row, cell in enumerate(reader.table.columns[column].texts()):
        if is_missing(cell) or cell.strip().casefold() in reader.missing:
            totals.append(math.nan)
            continue
        words = _BETWEEN.split(_WRAPPING.sub(" ", cell).casefold())
        try:
            values = [float(_TRUTHS.get(word, word)) for word in words if word]
        except ValueError:
            raise UserError(
                f"{reader.table.place(row, column)}: {cell[:40]!r} is no list of numbers; "
                "correct it, or name it in --missing"
            ) from None
        totals.append(sum(math.inf if math.isnan(value) else max(value, 0) for value in values))
    return np.array(totals, float)
