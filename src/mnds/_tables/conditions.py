"""Conditions on rows, such as memory<=4GB. A value is read as a cell is, and is never run."""

import operator
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from mnds._tables import UserError
from mnds._tables.cells import TextCells, cells_that
from mnds._tables.columns.numbers import is_missing
from mnds._tables.columns.shapes import Kind, shape_of, without_emphasis
from mnds._tables.columns.units import is_multiplier
from mnds._tables.guesses import optuna
from mnds._tables.guesses.columns import Reading, survey
from mnds._tables.names import key_of, plain_text, shortened, split_condition
from mnds._tables.notes import Note
from mnds._tables.pooling import pool
from mnds._tables.table import Table
from mnds._tables.values.reader import ColumnReader, Values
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
_WORDS_SHOWN = 16


class Condition(NamedTuple):
    column: int
    sign: str
    value: str
    text: str  # as messages show it


class Verdict(NamedTuple):
    passes: Mask  # by row: it meets every condition
    fixed: set[int]  # the columns in which a condition asks for one value
    notes: list[str]
    warnings: list[Note]


class _Outcome(NamedTuple):
    meets: Mask  # by row
    reading: str = ""  # of the value, if that is not as it was written
    doubt: str = ""


def judge_rows(reader: ColumnReader, required: list[str]) -> Verdict:
    """Return which rows meet the user's conditions, and those that the table itself implies."""
    table = reader.table
    conditions = [_parsed(table, text) for text in required]
    state = optuna.state_column(table)
    if state is not None and all(condition.column != state for condition in conditions):
        conditions.append(Condition(state, "=", optuna.FINISHED, optuna.CONDITION))
    passes, outcomes = _outcomes(reader, conditions)
    notes = []
    for condition in conditions:
        meets, reading, _ = outcomes[condition]
        subject = f"{condition.text}, read as {reading}," if reading else condition.text
        notes.append(f"{subject} fails in {(~meets).sum():,} of {len(meets):,} rows")
    doubts = [outcome.doubt for outcome in outcomes.values() if outcome.doubt]
    if conditions and len(passes) and not passes.any():
        causes = "; ".join(["no row meets every condition", *notes, *doubts])
        raise UserError(f"{causes}; loosen --require")
    fixed = {condition.column for condition in conditions if condition.sign == "="}
    return Verdict(passes, fixed, notes, [Note("absent word", doubt) for doubt in doubts])


def _outcomes(
    reader: ColumnReader, conditions: list[Condition]
) -> tuple[Mask, dict[Condition, _Outcome]]:
    """Return which rows meet all the conditions, and the outcome of each.

    A condition that meets an unreadable cell waits for the others, since its row may fail those.
    """
    passes = np.ones(len(reader.table.lines), bool)
    outcomes: dict[Condition, _Outcome] = {}
    while waiting := [condition for condition in conditions if condition not in outcomes]:
        errors = []
        for condition in waiting:
            try:
                outcomes[condition] = _outcome_among(reader, condition, passes)
            except UserError as error:
                errors.append(error)
            else:
                passes &= outcomes[condition].meets
        if len(errors) == len(waiting):
            raise errors[0]
    return passes, outcomes


def _outcome_among(reader: ColumnReader, condition: Condition, passes: Mask) -> _Outcome:
    """Judge every row if its cell can be read, and otherwise those that have passed so far."""
    try:
        return _outcome(reader, condition)
    except UserError:
        return _outcome(reader.only(passes, condition.column), condition)


def _parsed(table: Table, text: str) -> Condition:
    columns_named = table.columns_by_key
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


def _outcome(reader: ColumnReader, condition: Condition) -> _Outcome:
    cells = reader.table.columns[condition.column]
    reading = survey(cells, reader.missing).reading
    if condition.sign not in ("=", "!="):
        if reading not in (*_HAVE_AN_ORDER, Reading.SOME_NUMBERS):
            name = reader.table.name(condition.column)
            raise UserError(f"--require {condition.text!r}: {name} holds text; use = or !=")
        return _by_number(reader, condition)
    if not _is_like_the_cells(shape_of(condition.value).kind, reading):
        return _by_text(reader, condition)
    try:
        own = reader.values(condition.column, sizes_matter=True)
    except UserError:
        return _by_number_or_text(reader, condition)
    return _by_number(reader, condition, own)


def _by_number(reader: ColumnReader, condition: Condition, own: Values | None = None) -> _Outcome:
    """`own` has the column's values, if they have been read already."""
    if own is None:
        own = reader.values(condition.column, sizes_matter=True)
    numbers, bound, reading = _on_one_scale(reader, condition, own)
    meets = _COMPARISONS[condition.sign](numbers, bound) & ~np.isnan(numbers)
    return _Outcome(meets, reading)


def _by_text(reader: ColumnReader, condition: Condition) -> _Outcome:
    """Compare whatever the case. No text stands for a missing value."""
    cells = reader.table.columns[condition.column]
    wanted = key_of(without_emphasis(condition.value))

    def is_equal(cell: str) -> bool:
        key = key_of(without_emphasis(cell))
        return key == wanted if wanted else is_missing(key) or key in reader.missing

    equal = cells_that(cells, is_equal)
    doubt = _absent_word(reader.table, condition) if wanted and not equal.any() else ""
    return _Outcome(equal if condition.sign == "=" else ~equal, doubt=doubt)


def _by_number_or_text(reader: ColumnReader, condition: Condition) -> _Outcome:
    """Compare for equality in a column such as 4, 8, fp16: by number where a cell is one."""
    cells = reader.table.columns[condition.column]
    kind = shape_of(condition.value).kind
    is_like = cells_that(cells, lambda cell: shape_of(cell).kind in (kind, Kind.MISSING))
    by_text = _by_text(reader, condition)
    try:
        by_number = _by_number(reader.only(is_like, condition.column), condition)
    except UserError:  # as for units that do not convert
        return by_text
    return by_number._replace(meets=np.where(is_like, by_number.meets, by_text.meets))


def _absent_word(table: Table, condition: Condition) -> str:
    """Return the doubt about a word that is in no cell, and so may be misspelt."""
    cells = set(table.columns[condition.column].texts())
    words = sorted({plain_text(cell)[:40] for cell in cells} - {""}, key=_words_first)
    held = f"it has {shortened(words, _WORDS_SHOWN)}" if words else "it is empty"
    if "," in condition.value:
        held += "; each word needs a condition of its own"
    return f"no cell of {table.name(condition.column)} is {condition.value!r}; {held}"


def _words_first(cell: str) -> tuple[bool, str]:
    return not cell[0].isalpha(), cell


def _is_like_the_cells(kind: Kind, reading: Reading) -> bool:
    """Whether a value of this kind is equal to cells by its number, rather than by its text."""
    if reading in (Reading.NUMBERS, Reading.SOME_NUMBERS):
        return kind in (Kind.NUMBER, Kind.AMOUNT, Kind.SUFFIXED)
    if reading is Reading.DATES:
        return kind is Kind.DATE
    return reading in (Reading.WRAPPED, Reading.TRUTHS) and kind is Kind.NUMBER


def _on_one_scale(
    reader: ColumnReader, condition: Condition, own: Values
) -> tuple[Floats, float, str]:
    """Return the column's numbers and the condition's, such that they compare as they should.

    If the condition's has taken the column's unit, also return it with that.
    """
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
        return own.nearest, bound, f"{condition.value} in {own.unit}" if own.unit and bound else ""
    both = _read_together(reader, condition, with_column=True).ordered
    return both[:-1], both[-1], ""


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
