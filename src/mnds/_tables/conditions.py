"""Conditions on rows, such as memory<=4GB. A value is read as a cell is, and is never run."""

import operator
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from mnds._tables import UserError
from mnds._tables.cells import PIECE_ROWS, Cells, TextCells
from mnds._tables.columns.numbers import is_missing
from mnds._tables.columns.shapes import Kind, shape_of, without_emphasis
from mnds._tables.columns.units import is_multiplier
from mnds._tables.columns.values import ColumnReader, Values
from mnds._tables.guesses import optuna
from mnds._tables.guesses.columns import Reading, survey
from mnds._tables.names import key_of, split_condition
from mnds._tables.pooling import pool
from mnds._tables.table import Table
from mnds._types import Floats, Mask

_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}
_HAVE_AN_ORDER = (Reading.NUMBERS, Reading.WRAPPED, Reading.DATES, Reading.TRUTHS, Reading.EMPTY)


class Condition(NamedTuple):
    column: int
    sign: str
    value: str
    text: str  # as messages show it


class Verdict(NamedTuple):
    passes: Mask  # by row: it meets every condition
    columns: set[int]  # that the conditions are about
    notes: list[str]


def judge_rows(reader: ColumnReader, required: list[str]) -> Verdict:
    """Return which rows meet the user's conditions, and those that the table itself implies."""
    table = reader.table
    conditions = [_parsed(table, text) for text in required]
    state = optuna.state_column(table)
    if state is not None and all(condition.column != state for condition in conditions):
        conditions.append(Condition(state, "=", "COMPLETE", "Optuna's state=COMPLETE"))
    rows = len(table.lines)
    passes = np.ones(rows, bool)
    notes = []
    for condition in conditions:
        meets = _rows_meeting(reader, condition)
        passes &= meets
        if not meets.all():
            notes.append(f"{condition.text} fails in {rows - meets.sum():,} of {rows:,} rows")
    if conditions and rows and not passes.any():
        raise UserError("; ".join(["no row meets every condition", *notes, "loosen --require"]))
    return Verdict(passes, {condition.column for condition in conditions}, notes)


def _parsed(table: Table, text: str) -> Condition:
    columns_named = table.columns_by_key()
    split = split_condition(text, columns_named)
    if split is None or split[2].startswith(("<", ">", "=")):
        raise UserError(
            f"--require {text!r} must be a column, one of < <= > >= = !=, and a value, "
            "such as 'memory<=4GB'"
        )
    name, sign, value = split
    key = key_of(name)
    column = table.one_column(key, columns_named.get(key, []), "--require")
    if len(value) > 1 and value[0] == value[-1] and value[0] in "'\"":
        value = value[1:-1]
    return Condition(column, "=" if sign == "==" else sign, value, text.strip())


def _rows_meeting(reader: ColumnReader, condition: Condition) -> Mask:
    cells = reader.table.columns[condition.column]
    reading = survey(cells, reader.missing).reading
    kind = shape_of(condition.value).kind
    if condition.sign in ("=", "!=") and not _is_like_the_cells(kind, reading):
        is_equal = _have_text(cells, condition.value, reader)
        return is_equal if condition.sign == "=" else ~is_equal
    if reading not in (*_HAVE_AN_ORDER, Reading.SOME_NUMBERS):
        name = reader.table.name(condition.column)
        raise UserError(f"--require {condition.text!r}: {name} holds text; use = or !=")
    numbers, bound = _on_one_scale(reader, condition)
    return np.asarray(_COMPARISONS[condition.sign](numbers, bound) & ~np.isnan(numbers))


def _is_like_the_cells(kind: Kind, reading: Reading) -> bool:
    """Whether a value of this kind is equal to cells by its number, rather than by its text."""
    if reading is Reading.NUMBERS:
        return kind in (Kind.NUMBER, Kind.AMOUNT, Kind.SUFFIXED)
    if reading is Reading.DATES:
        return kind is Kind.DATE
    return reading in (Reading.WRAPPED, Reading.TRUTHS) and kind is Kind.NUMBER


def _have_text(cells: Cells, value: str, reader: ColumnReader) -> Mask:
    """Return which cells are that text, whatever their case. No text stands for a missing value."""
    wanted = key_of(value)
    found = np.zeros(len(cells), bool)
    for start in range(0, len(cells), PIECE_ROWS):
        texts = cells.texts(start, start + PIECE_ROWS)
        keys = {text: key_of(without_emphasis(text)) for text in set(texts)}
        if wanted:
            equal = {text for text, key in keys.items() if key == wanted}
        else:
            equal = {text for text, key in keys.items() if is_missing(key) or key in reader.missing}
        found[start : start + len(texts)] = [text in equal for text in texts]
    return found


def _on_one_scale(reader: ColumnReader, condition: Condition) -> tuple[Floats, float]:
    """Return the column's numbers and the condition's, such that they compare as they should."""
    own = reader.values(condition.column, sizes_matter=True)
    name = reader.table.name(condition.column)
    shape = shape_of(condition.value)
    has_plain_cells = set(own.units) <= {""} and not own.unit
    if shape.is_numeric and has_plain_cells and not is_multiplier(shape.terms[0].unit):
        raise UserError(
            f"--require {condition.text!r}: the cells of {name} have no unit, so give none"
        )
    is_wrapped = survey(reader.table.columns[condition.column]).reading is Reading.WRAPPED
    if shape.kind is Kind.NUMBER and (is_wrapped or (own.units and "" not in own.units)):
        bound = _read_together(reader, condition, with_column=False).nearest[0]
        if len(own.units) > 1 and bound != 0:
            raise UserError(
                f"--require {condition.text!r}: {name} has several units; give one, such as "
                f"{own.unit}"
            )
        return own.nearest, bound
    both = _read_together(reader, condition, with_column=True).ordered
    return both[:-1], both[-1]


def _read_together(reader: ColumnReader, condition: Condition, with_column: bool) -> Values:
    """Read the condition's value as one more cell of its column, or as a column by itself."""
    column = condition.column
    name = reader.table.name(column)
    parts = []
    mark = "."
    for marks in reader.marks:
        mark = marks.decimal_mark(column, sizes_matter=True, name_file=False)
        cells = marks.table.columns[column]
        parts.append(Table([cells], [name], [], marks.table.lines, decimal=mark))
    shape = shape_of(condition.value)
    if mark not in shape.marks:
        mark = shape.marks or mark
    value = Table([TextCells([condition.value])], [name], [], [0], decimal=mark)
    mend = f"--require {condition.text!r}: write {condition.value!r} as the cells of {name} are"
    try:
        both = pool([*parts, value]) if with_column else value
        values = ColumnReader(both, reader.missing).values(0, sizes_matter=True)
    except UserError:
        raise UserError(mend) from None
    if np.isnan(values.ordered[-1]):
        raise UserError(mend)
    return values
