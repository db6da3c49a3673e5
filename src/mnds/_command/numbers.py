"""A column as numbers that can be compared: in one unit, and in exactly the order of its cells."""

import decimal
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, filterfalse
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mnds._command import UserError
from mnds._command.cells import Cell, Kind, is_missing, read_cell, value_of
from mnds._command.dates import NANOSECONDS_A_DAY, nanoseconds
from mnds._command.marks import MARKED, decimal_mark, evident_mark, meaning_of_b
from mnds._command.options import Options
from mnds._command.table import Table
from mnds._command.units import SHORT_BYTES, Scale, common_scale
from mnds._input.exact import EXACT_INTEGERS
from mnds._input.matrices import values_and_order
from mnds._input.recognise import recognise
from mnds._types import Floats, Mask

#: Decimals are worked on in this. An exponent that is too large gives NaN, and raises nothing.
EXACT = decimal.Context(prec=400, Emax=decimal.MAX_EMAX, traps=[])
_PLAIN_AMOUNT = re.compile(r"([$\u20ac\xa3]?)[-\d.,]+( ?[^\W\d_]*%?)")


class Numbers(NamedTuple):
    """Both arrays have NaN for a missing value."""

    ordered: Floats  # compare exactly as the cells do
    nearest: Floats  # in `unit`
    unit: str = ""
    units: frozenset[str] = frozenset({""})  # all that its cells have
    remarks: tuple[str, ...] = ()
    is_plain: bool = True  # whether the numbers say all that the cells do


class _Form(NamedTuple):
    """What cells must share, or be able to convert, if their numbers are to be compared."""

    unit: str = ""
    currency: str = ""
    wrapper: str = ""


def read_numbers(
    table: Table,
    column: int,
    options: Options,
    wanted: Mask | None = None,
    sizes_matter: bool = True,
    extra: str | None = None,
) -> Numbers:
    """Return a column's numbers. The cells of rows that are not `wanted` count as missing.

    Unless `sizes_matter`, only their order will be used. `extra` is read as one more cell.
    """
    if wanted is not None and wanted.all():
        wanted = None
    with decimal.localcontext(EXACT):
        return _Reader(table, column, options, wanted, sizes_matter, extra).numbers()


def _from_array(array: NDArray[Any]) -> Numbers:
    nearest, ordered = values_and_order(recognise(array[:, None], "F"))
    return Numbers(ordered.ravel(), nearest.ravel())


def _floats(cells: list[str], mark: str) -> Floats | None:
    """Return the numbers if `float` reads every cell rightly, or else None."""
    text = "\0".join(cells)
    if "_" in text or (mark == "," and "." in text):
        return None
    plain = [cell.replace(",", ".") for cell in cells] if mark == "," else cells
    if not all(plain):
        plain = [cell or "nan" for cell in plain]
    with suppress(ValueError):
        return np.fromiter(map(float, plain), float, len(cells))
    return None


@dataclass
class _Reader:
    table: Table
    column: int
    options: Options
    wanted: Mask | None
    sizes_matter: bool
    extra: str | None

    def __post_init__(self) -> None:
        rows = len(self.table.lines) + (self.extra is not None)
        self.values = np.full(rows, np.nan)  # each in its own unit
        self.form_of = np.zeros(rows, np.int32)  # by row: a place in `forms`
        self.forms = {_Form(): 0}
        self.remarks: dict[str, None] = {}
        self.is_plain = True
        codes = [_floats([word], ".") for word in self.options.missing]  # -999 is -999.0 too
        self.codes = [code[0] for code in codes if code is not None]

    def numbers(self) -> Numbers:
        array = self.table.columns[self.column].array
        if array is not None and self.extra is None:
            is_left_out = np.isin(array, self.codes) | (self.wanted is not None and ~self.wanted)
            if is_left_out.any():
                array = np.ma.masked_where(is_left_out, array)
            return _from_array(array)
        first = next(filterfalse(is_missing, chain.from_iterable(self._cells())), "")
        if read_cell(first).kind is Kind.DATE:
            return self._dates()
        for start, cells, mark in self._pieces():
            self._read_piece(start, cells, mark)
        self.values[np.isin(self.values, self.codes) & (self.form_of == 0)] = np.nan
        return self._in_one_unit()

    def _cells(self, part: Table | None = None, start: int = 0) -> Iterator[list[str]]:
        """Yield the cells in pieces, with those emptied that are not wanted or are --missing."""
        words = self.options.missing
        for cells in (part or self.table).columns[self.column].pieces():
            if self.wanted is not None:
                pairs = zip(cells, self.wanted[start : start + len(cells)].tolist(), strict=True)
                cells = [cell if is_wanted else "" for cell, is_wanted in pairs]
            if words:
                cells = ["" if cell.strip().casefold() in words else cell for cell in cells]
            start += len(cells)
            yield cells

    def _pieces(self) -> Iterator[tuple[int, list[str], str]]:
        """Yield each piece with its first row, and the decimal mark of its file."""
        start, mark = 0, "."
        for part in self.table.parts or [self.table]:
            mark = self._mark_of(part, start)
            for cells in self._cells(part, start):
                yield start, cells, mark
                start += len(cells)
        if self.extra is not None:
            yield start, [self.extra], evident_mark([[self.extra]]) or mark

    def _mark_of(self, part: Table, start: int) -> str:
        mark = part.decimal or self.options.decimal or evident_mark(self._cells(part, start))
        mark = mark or decimal_mark(part, "\n".join(map("\n".join, self._cells(part, start))))
        if mark is not None:
            return mark
        cells = list(chain.from_iterable(self._cells(part, start)))
        marked = [row for row, cell in enumerate(cells) if MARKED.search(cell)]
        if self.sizes_matter or len(marked) < len(cells) - sum(map(is_missing, cells)):
            mend = "pass --decimal . or --decimal ,"
            problem = f"may have a decimal mark or a thousands separator; {mend}"
            raise self._error(start + marked[0], problem)
        return "," if "," in cells[marked[0]] else "."  # either would scale all the numbers alike

    def _error(self, row: int, problem: str) -> UserError:
        if row == len(self.table.lines):  # it is the extra cell
            name = self.table.name(self.column)
            return UserError(f"--require: write {self.extra!r} as the cells of {name} are")
        return UserError(f"{self.table.place(row, self.column)}: {self._shown(row)} {problem}")

    def _shown(self, row: int) -> str:
        return repr(self.table.columns[self.column].text(row).strip()[:40])

    def _not_a_number(self, row: int) -> UserError:
        mend = "correct it, or name it in --missing"
        if row == 0:
            mend += " (if it is no data, see --header-rows, --header or --no-header)"
        return self._error(row, f"is not a number; {mend}")

    def _read_piece(self, start: int, cells: list[str], mark: str) -> None:
        rows = slice(start, start + len(cells))
        plain = _floats(cells, mark)
        if plain is None:
            plain = self._floats_within_one_unit(rows, cells, mark)
        if plain is not None:
            self.values[rows] = plain
            return
        for row, text in enumerate(cells, start):
            if mark == "." and "_" not in text:
                with suppress(ValueError):
                    self.values[row] = float(text)
                    continue
            cell = read_cell(text)
            if cell.kind is not Kind.MISSING:
                self.values[row] = self._exact(row, cell, mark)
                self.form_of[row] = self._note(cell)

    def _floats_within_one_unit(self, rows: slice, cells: list[str], mark: str) -> Floats | None:
        """Return the numbers if every cell is as the first, such as $5 or 5 ms, or else None."""
        match = _PLAIN_AMOUNT.fullmatch(cells[0])
        if match is None or not read_cell(cells[0]).is_numeric:
            return None
        before, after = match.groups()
        if not all(cell.startswith(before) and cell.endswith(after) for cell in cells):
            return None
        plain = _floats([cell[len(before) : len(cell) - len(after)] or "?" for cell in cells], mark)
        if plain is not None:
            self.form_of[rows] = self._note(read_cell(cells[0]))
        return plain

    def _exact(self, row: int, cell: Cell, mark: str) -> Decimal:
        if not cell.terms:
            raise self._not_a_number(row)
        value = value_of(cell, mark)
        if value is None:
            problem = "is not a number with the decimal mark of the rest"
            raise self._error(row, f"{problem}; correct it, or set --decimal")
        if value.is_nan():
            raise self._error(row, "has too large an exponent; correct it")
        return value

    def _note(self, cell: Cell) -> int:
        """Note what a cell has besides its number, and return the place of its form."""
        self.is_plain &= cell.kind is Kind.NUMBER
        if cell.remark:
            self.remarks[cell.remark] = None
        return self.forms.setdefault(_Form(cell.unit, cell.currency, cell.wrapper), len(self.forms))

    def _first_rows(self) -> dict[_Form, int]:
        """Return the first row of each form, in order. A bare 0 or infinity needs no unit."""
        counts = (self.form_of > 0) | (np.isfinite(self.values) & (self.values != 0))
        rows = np.flatnonzero(counts)
        places, firsts = np.unique(self.form_of[rows], return_index=True)
        forms = list(self.forms)
        pairs = sorted(zip(rows[firsts].tolist(), places.tolist(), strict=True))
        return {forms[place]: row for row, place in pairs}

    def _scale(self, first_rows: dict[_Form, int]) -> Scale:
        """Return the size of each unit, or raise at the first cell that does not convert."""
        scale: Scale | None = {}
        seen: list[_Form] = []
        for form, row in first_rows.items():
            seen.append(form)
            scale = common_scale({each.unit for each in seen})
            if form.wrapper != seen[0].wrapper and not seen[0].wrapper:
                raise self._not_a_number(row)
            currencies = {each.currency for each in seen} - {""}
            if scale is None or len(currencies) > 1 or form.wrapper != seen[0].wrapper:
                first = self._shown(first_rows[seen[0]])
                mend = "write the column in one unit or currency"
                raise self._error(row, f"cannot be converted to compare with {first}; {mend}")
        assert scale is not None
        if scale.get("B", 1) > 1 and scale.keys() <= SHORT_BYTES.keys():
            return self._bytes_or_billions(scale, first_rows)
        return scale

    def _bytes_or_billions(self, scale: Scale, first_rows: dict[_Form, int]) -> Scale:
        form = next(form for form in first_rows if form.unit == "B")
        has_fraction = bool((self.values[self.form_of == self.forms[form]] % 1).any())
        name = self.table.name(self.column)
        meaning = self.options.b_means or meaning_of_b(name, scale, has_fraction)
        if meaning is None:
            mend = "pass --b-means billions or --b-means bytes"
            raise self._error(first_rows[form], f"may be billions or bytes; {mend}")
        self.remarks[f"B as {meaning}"] = None
        return scale if meaning == "billions" else {unit: SHORT_BYTES[unit] for unit in scale}

    def _in_one_unit(self) -> Numbers:
        """Return the numbers in the unit of the first, by exact arithmetic."""
        first_rows = self._first_rows() if len(self.forms) > 1 else {_Form(): 0}
        scale = self._scale(first_rows)
        first = next(iter(first_rows), _Form())
        sizes = [scale.get(form.unit, Decimal(1)) for form in self.forms]
        ordered = nearest = self.values
        if len(scale) > 1:
            pairs = zip(self.values.tolist(), self.form_of.tolist(), strict=True)
            exact = [Decimal(repr(value)) * sizes[form] for value, form in pairs]
            ordered = np.array(exact, float)
            nearest = np.array([value / scale[first.unit] for value in exact], float)
        is_large = (np.abs(self.values) >= EXACT_INTEGERS) | (np.abs(ordered) >= EXACT_INTEGERS)
        if len(np.unique(ordered[is_large])) < is_large.sum():  # float64 may have made them equal
            ordered = self._exactly_ordered(ordered, is_large, sizes)
        currency = next((form.currency for form in first_rows if form.currency), "")
        units = frozenset(form.unit + form.wrapper for form in first_rows)
        unit = currency + first.unit
        return Numbers(ordered, nearest, unit, units, tuple(self.remarks), self.is_plain)

    def _exactly_ordered(self, ordered: Floats, is_large: Mask, sizes: list[Decimal]) -> Floats:
        objects = ordered.astype(object)
        for start, cells, mark in self._pieces():
            for place in np.flatnonzero(is_large[start : start + len(cells)]).tolist():
                row = start + place
                size = sizes[self.form_of[row]]
                objects[row] = self._exact(row, read_cell(cells[place]), mark) * size
        return _from_array(objects).ordered

    def _dates(self) -> Numbers:
        cells = [cell for piece in self._cells() for cell in piece]
        cells += [] if self.extra is None else [self.extra]
        times = np.full(len(cells), None, object)
        zones = set()
        for row, cell in enumerate(cells):
            if read_cell(cell).kind is Kind.MISSING:
                continue
            try:
                times[row], has_zone = nanoseconds(cell)
            except (ValueError, OverflowError):
                mend = "correct it, or name it in --missing"
                raise self._error(row, f"is not a date such as 2030-01-31; {mend}") from None
            zones.add(has_zone)
            if len(zones) > 1:
                raise self._error(row, "cannot be compared; give all or no cells a time zone")
        ordered, nearest, *_ = _from_array(times)
        return Numbers(ordered, nearest / NANOSECONDS_A_DAY, "days since 1970", is_plain=False)
