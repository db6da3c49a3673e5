"""Columns of constraints. A cell may list several, as in (0.02, -0.5)."""

import math
import re
from collections.abc import Mapping, Sequence

import numpy as np

from mnds._tables import UserError
from mnds._tables.advice import naming, requiring
from mnds._tables.cells import TextCells
from mnds._tables.columns.numbers import is_missing
from mnds._tables.columns.shapes import shape_of
from mnds._tables.notes import Note
from mnds._tables.table import Table
from mnds._tables.values.matrices import Numbers
from mnds._tables.values.reader import ColumnReader
from mnds._types import Floats

#: Such as np.float64( and array([, and what closes them.
_WRAPPING = re.compile(r"[A-Za-z_][\w.]*\(|[()\[\]]|dtype=[\w.]+")
_LIST = re.compile(r"\s*([A-Za-z_][\w.]*)?[(\[].*[)\]]\s*", re.S)
_BETWEEN = re.compile(r"[\s,;]+")
_TRUTHS = {"true": "1", "false": "0", "np.true_": "1", "np.false_": "0"}


def read_violations(
    reader: ColumnReader, columns: Sequence[int], if_unset: Mapping[int, float]
) -> Numbers:
    """Return a column of amounts for each. A missing one is NaN, or its column's in `if_unset`."""
    table = reader.table
    amounts = np.empty((len(table.lines), len(columns)), order="F")
    notes: list[Note] = []
    for place, column in enumerate(columns):
        if _holds_lists(reader, column):
            amounts[:, place] = _totals(reader, column)
        else:
            values = reader.values(column, sizes_matter=len(columns) > 1)
            amounts[:, place] = values.nearest
            notes += values.notes
        amounts[np.isnan(amounts[:, place]), place] = if_unset.get(column, math.nan)
    return Numbers(amounts, amounts, [table.name(column) for column in columns], notes)


def describe_violations(table: Table, columns: Sequence[int], amounts: Floats) -> list[Note]:
    """Return a note on each column: how many of these rows break it."""
    notes = []
    for column, values in zip(columns, amounts.T, strict=True):
        broken = (values > 0).sum()
        text = f"the constraint {table.name(column)} fails in {broken:,} of {len(values):,} rows"
        if not broken and (values < 0).any():
            mend = f"{requiring(table, column, '>=', '0')} {naming('--exclude', table, [column])}"
            text += (
                ", as only a value above 0 breaks it; if a negative one does, as in jMetal, "
                f"pass {mend} in place of naming it in --violation"
            )
        notes.append(Note("constraint", text))
    return notes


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
