"""Marks that can be read in two ways: the point in 1.234, and the B in 512B."""

import re
from collections.abc import Collection, Iterator
from functools import cached_property

import numpy as np

from mnds._tables import UserError
from mnds._tables.cells import SEPARATOR, TextCells
from mnds._tables.columns.outlines import groups_of
from mnds._tables.columns.shapes import Kind, Shape
from mnds._tables.guesses.bookkeeping import words_of
from mnds._tables.guesses.columns import Reading, survey
from mnds._tables.table import Table
from mnds._types import Floats

_FIRST_CELLS = 200
_POINT_CURRENCIES = ("$", "\xa3", "\xa5")
_BYTES_NAME = re.compile(r"\b(mem\w*|v?ram|rss|bytes?|disk|cache|heap|file\w*|buffer|block)\b")
_COUNT_NAME = re.compile(r"\b(param\w*|tokens?|flops?|weights|count|rows)\b")


class DecimalMarks:
    """The decimal marks of one file's columns."""

    def __init__(self, table: Table) -> None:
        self.table = table

    def decimal_mark(self, column: int, sizes_matter: bool, name_file: bool) -> str:
        """Return the mark that the column shows, or else the one that the others do."""
        table = self.table
        cells = table.columns[column]
        if table.decimal or not isinstance(cells, TextCells):
            return table.decimal or "."
        first_cells = TextCells(cells.texts(0, _FIRST_CELLS))
        mark = _evident_mark(first_cells)
        if mark is not None:
            return mark
        has_comma = cells.holds(",")
        if not has_comma and not cells.holds("."):
            return "."
        hints_at_comma = has_comma or table.delimiter == ";" or cells.holds("\u20ac")
        if not hints_at_comma and not self._numbers_hold_commas:
            return "."
        mark = _evident_mark(cells) or self._mark_of_the_rest
        if mark is not None:
            return mark
        row = _row_that_matters(cells, sizes_matter)
        if row is None:
            return "," if has_comma and table.delimiter != "," else "."
        place = table.place(row, column)
        if name_file:
            place = f"{table.source}: {place}"
        raise UserError(
            f"{place}: {cells.texts(row, row + 1)[0]!r} may have a decimal mark or a "
            "thousands separator; pass --decimal . or --decimal ,"
        )

    @cached_property
    def _numeric(self) -> list[TextCells]:
        texts = [cells for cells in self.table.columns if isinstance(cells, TextCells)]
        return [cells for cells in texts if survey(cells).reading is Reading.NUMBERS]

    @cached_property
    def _numbers_hold_commas(self) -> bool:
        return any(cells.holds(",") for cells in self._numeric)

    @cached_property
    def _mark_of_the_rest(self) -> str | None:
        marks = set(map(_evident_mark, self._numeric)) - {None}
        if marks == {"."}:
            return "."
        # In a file of commas, a quoted 64,32 is more likely a list than a sign of decimal commas.
        if marks == {","} and self.table.delimiter != ",":
            return ","
        return None


def _numbers_in(cells: TextCells) -> Iterator[tuple[int, Shape, str]]:
    """Yield the first row, the shape and the digits of each outline that holds a number."""
    start = 0
    for piece in cells.pieces():
        for group in groups_of(piece):
            if group.shape.terms:
                digits = "".join(group.outline[term.start : term.end] for term in group.shape.terms)
                yield start + int(group.rows[0]), group.shape, digits
        start += piece.count(SEPARATOR) + 1


def _evident_mark(cells: TextCells) -> str | None:
    """Return the mark of the first number that can be read in only one way."""
    of_wrapped = None  # which may be a stray cell among plain numbers
    for _, shape, digits in _numbers_in(cells):
        if shape.kind is Kind.WRAPPED:
            if of_wrapped is None and len(shape.marks) == 1:
                of_wrapped = shape.marks
        elif len(shape.marks) == 1:
            return shape.marks
        elif (shape.currency and "," in digits) or (
            shape.currency in _POINT_CURRENCIES and "." in digits
        ):  # prices have no three decimals
            return "."
    return of_wrapped


def _row_that_matters(cells: TextCells, sizes_matter: bool) -> int | None:
    """Return a row whose mark matters. None does if it would scale all the numbers alike."""
    marked = []
    all_are_marked = True
    for row, _, digits in _numbers_in(cells):
        if "," in digits or "." in digits:
            marked.append(row)
        else:
            all_are_marked = False
    if marked and (sizes_matter or not all_are_marked):
        return marked[0]
    return None


def counts_bytes(name: str, units: Collection[str], numbers: Floats) -> bool:
    """Whether B, beside K, M, G or T, is for bytes rather than billions. `numbers` have it."""
    words = words_of(name)
    if _COUNT_NAME.search(words) or (numbers != np.floor(numbers)).any():
        return False
    if _BYTES_NAME.search(words) or "G" in units:  # G would already be the word for a billion
        return True
    has_thousands = "K" in units or "k" in units
    are_powers_of_two = bool((np.frexp(numbers)[0] == 0.5).all())
    return has_thousands and ("M" not in units or are_powers_of_two)
