"""A table's columns as numbers that can be compared, in one unit for each column."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mnds._input import in_order, recognise, values_and_order
from mnds._tables import UserError
from mnds._tables.cells import SEPARATOR, NumberCells, TextCells, only_rows
from mnds._tables.columns import dates
from mnds._tables.columns.missing import codes_among, without_words
from mnds._tables.columns.parsing import (
    BARE,
    BadCell,
    Form,
    Parsed,
    exact_number,
    nearest_decimals,
    not_a_number,
    parse,
)
from mnds._tables.columns.units import SHORT_BYTES, Scale, common_scale
from mnds._tables.guesses.columns import Reading, survey
from mnds._tables.guesses.marks import DecimalMarks, counts_bytes
from mnds._tables.notes import Note
from mnds._tables.table import Table
from mnds._types import Floats, Indices, Mask

_EXACT_INTEGERS = 2**53


class Values(NamedTuple):
    """One column, with NaN where it is missing."""

    ordered: Floats  # compare exactly as the cells do
    nearest: Floats  # in `unit`
    unit: str = ""
    is_plain: bool = True  # whether the numbers say all that the cells do
    notes: Sequence[Note] = ()
    units: Collection[str] = ()  # all that its cells have


class ColumnReader:
    """Reads any of a table's columns. What they tell of decimal marks is worked out once."""

    def __init__(self, table: Table, missing: Collection[str]) -> None:
        self.table = table
        self.missing = missing
        self.marks = [DecimalMarks(part) for part in table.parts or [table]]

    def only(self, wanted: Mask, column: int | None = None) -> "ColumnReader":
        """Return a reader for which all but the wanted rows are empty, in one column or in all."""
        if wanted.all():
            return self
        columns = range(len(self.table.columns)) if column is None else [column]
        return ColumnReader(_emptied(self.table, columns, wanted), self.missing)

    def values(self, column: int, sizes_matter: bool = False) -> Values:
        """Return a column's values. `sizes_matter` if more than their order will be used."""
        cells = self.table.columns[column]
        if isinstance(cells, NumberCells):
            array = cells.array
            codes = codes_among(self.missing)
            if codes:
                array = np.ma.masked_where(np.isin(array, codes), array)
            return _from_array(array)
        try:
            reading = survey(cells, self.missing).reading
            if reading is Reading.DATES:
                return self._dates(cells)
            return self._numbers(column, reading, sizes_matter)
        except BadCell as bad:
            cell = self._cell(column, bad.row)
            raise UserError(f"{self.table.place(bad.row, column)}: {cell!r} {bad}") from None

    def _cell(self, column: int, row: int) -> str:
        """Return a cell as messages show it."""
        return self.table.columns[column].texts(row, row + 1)[0].strip()[:40]

    def _dates(self, cells: TextCells) -> Values:
        texts = []
        for piece in cells.pieces():
            texts += without_words(piece, self.missing).split(SEPARATOR)
        times = dates.nanoseconds(texts)
        known = np.array([time is not None for time in times], bool)
        array = np.ma.array([time or 0 for time in times], mask=~known)
        ordered, nanoseconds, *_ = _from_array(array)
        return Values(ordered, nanoseconds / dates.NANOSECONDS_A_DAY, "days since 1970", False)

    def _pieces(self, column: int, sizes_matter: bool) -> Iterator[tuple[str, str]]:
        """Yield the column's cells in pieces, each with the decimal mark of its file."""
        for marks in self.marks:
            cells = marks.table.columns[column]
            mark = "."
            if isinstance(cells, NumberCells):
                cells = TextCells(cells.texts())
            else:
                mark = marks.decimal_mark(column, sizes_matter, name_file=bool(self.table.parts))
            for piece in cells.pieces():
                yield without_words(piece, self.missing), mark

    def _numbers(self, column: int, reading: Reading, sizes_matter: bool) -> Values:
        parsed = parse(self._pieces(column, sizes_matter), len(self.table.lines))
        rows_of = _rows_of_forms(parsed, codes_among(self.missing))
        notes = self._notes(column, parsed)
        numbers = parsed.numbers
        scale = self._scale(column, rows_of, reading)
        first = next(iter(rows_of), BARE)
        if _has_doubtful_b(scale):
            with_b = [numbers[rows] for form, rows in rows_of.items() if form.units == ("B",)]
            scale, note = self._bytes_or_billions(column, scale, np.concatenate(with_b))
            notes.append(note)

        ordered = nearest = numbers
        if len(scale) > 1:
            ordered = _converted(numbers, rows_of, scale)
            nearest = nearest_decimals(ordered / float(scale[first.shown_unit]))
        is_large = (np.abs(numbers) >= _EXACT_INTEGERS) | (np.abs(ordered) >= _EXACT_INTEGERS)
        if is_large.any():
            ordered = self._with_ties_broken(column, ordered, np.flatnonzero(is_large), scale)
        currency = next((form.currency for form in rows_of if form.currency), "")
        unit = currency + first.shown_unit
        has_unit = bool(unit) or len(scale) > 1
        says_more = has_unit or parsed.deviation is not None or parsed.approximate is not None
        is_plain = reading is Reading.NUMBERS and not says_more
        return Values(ordered, nearest, unit, is_plain, notes, scale.keys())

    def _notes(self, column: int, parsed: Parsed) -> list[Note]:
        name = self.table.name(column)
        notes = []
        if parsed.bracketed is not None:
            cell = self._cell(column, parsed.bracketed)
            text = f"read brackets in {name} as a minus, so that {cell!r} is negative"
            notes.append(Note("brackets", text))
        if parsed.deviation is not None:
            cell = self._cell(column, parsed.deviation)
            text = f"read {name} by its means: the deviation in {cell!r} is not used"
            notes.append(Note("deviation", text))
        if parsed.approximate is not None:
            cell = self._cell(column, parsed.approximate)
            notes.append(Note("approximate", f"read {cell!r} in {name} as exact"))
        if parsed.truth is not None:
            notes.append(Note("truths", f"read True in {name} as 1, and False as 0"))
        return notes

    def _scale(self, column: int, rows_of: dict[Form, Indices], reading: Reading) -> Scale:
        """Return the size of each unit, or raise at the first cell that does not convert."""
        units: set[str] = set()
        currencies: set[str] = set()
        wrappers = set() if reading is Reading.WRAPPED else {BARE.wrapper}
        scale: Scale | None = {}
        for form, rows in rows_of.items():
            row = int(rows.min())
            wrappers.add(form.wrapper)
            if len(wrappers) > 1 and reading is not Reading.WRAPPED:
                raise not_a_number(row)
            units.update(form.units)
            currencies.add(form.currency)
            scale = common_scale(units)
            if scale is None or len(currencies - {""}) > 1 or len(wrappers) > 1:
                first = self._cell(column, int(next(iter(rows_of.values())).min()))
                mend = "write the column in one unit or currency, or --exclude it"
                raise BadCell(row, f"cannot be converted to compare with {first!r}; {mend}")
        return scale or {}

    def _bytes_or_billions(self, column: int, scale: Scale, numbers: Floats) -> tuple[Scale, Note]:
        name = self.table.name(column)
        if counts_bytes(name, scale.keys(), numbers):
            text = f"read B in {name} as bytes; if it means billions, write G"
            return {unit: SHORT_BYTES[unit] for unit in scale}, Note("bytes", text)
        text = f"read B in {name} as billions; if it means bytes, write KB, MB and GB"
        return scale, Note("billions", text)

    def _with_ties_broken(
        self, column: int, values: Floats, large: Indices, scale: Scale
    ) -> Floats:
        """Return floats that also tell apart the large numbers that float64 has made equal."""
        _, number, count = np.unique(values[large], return_inverse=True, return_counts=True)
        tied = large[count[number] > 1].tolist()
        if not tied:
            return values
        cells: list[tuple[str, str]] = []
        for piece, mark in self._pieces(column, sizes_matter=False):
            cells += [(cell, mark) for cell in piece.split(SEPARATOR)]
        row_of = {cells[row]: row for row in tied}
        exact = {
            (cell, mark): exact_number(cell, mark, scale, row)
            for (cell, mark), row in row_of.items()
        }
        if len(set(exact.values())) == (count > 1).sum():
            return values
        objects = values.astype(object)
        objects[tied] = [exact[cells[row]] for row in tied]
        return in_order(recognise(objects[:, None], "F")).ravel()


def _emptied(table: Table, emptied: Sequence[int], wanted: Mask) -> Table:
    """Return the table with those columns emptied in all but the wanted rows."""
    columns = list(table.columns)
    for column in emptied:
        columns[column] = only_rows(columns[column], wanted)
    parts = []
    for part in table.parts:
        parts.append(_emptied(part, emptied, wanted[: len(part.lines)]))
        wanted = wanted[len(part.lines) :]
    return replace(table, columns=columns, parts=parts)


def _has_doubtful_b(scale: Scale) -> bool:
    """Whether B was taken for billions, beside units that would also suit bytes."""
    return scale.get("B", 1) > 1 and scale.keys() <= SHORT_BYTES.keys()


def _from_array(array: NDArray[Any]) -> Values:
    nearest, ordered = values_and_order(recognise(array[:, None], "F"))
    if ordered is nearest:
        flat = nearest.ravel()
        return Values(flat, flat)
    return Values(ordered.ravel(), nearest.ravel())


def _rows_of_forms(parsed: Parsed, codes: list[float]) -> dict[Form, Indices]:
    """Return the rows of each form, in order of appearance, and make the codes missing."""
    numbers = parsed.numbers
    rows_of = {form: np.concatenate(rows) for form, rows in parsed.rows_of.items()}
    if not rows_of and not codes:
        return {}
    is_bare = np.ones(len(numbers), bool)
    for rows in rows_of.values():
        is_bare[rows] = False
    numbers[is_bare & np.isin(numbers, codes)] = np.nan
    needs_unit = is_bare & np.isfinite(numbers) & (numbers != 0)  # 0 and inf need none
    if needs_unit.any():
        rows_of[BARE] = np.flatnonzero(needs_unit)
    return dict(sorted(rows_of.items(), key=lambda entry: int(entry[1].min())))


def _converted(numbers: Floats, rows_of: dict[Form, Indices], scale: Scale) -> Floats:
    """Return the numbers in the unit whose size is 1."""
    converted = numbers.copy()
    for form, rows in rows_of.items():
        size = scale[form.units[-1]]
        if size != 1:
            with np.errstate(over="ignore"):
                converted[rows] = nearest_decimals(numbers[rows] * float(size))
    return converted
