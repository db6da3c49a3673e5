"""No row is lost in silence: whatever a reader passed over is held against the table that it read.

A line or a record that could be a row of that table draws a warning, or an error if it seems to
have been cut off from it. Readers only say what they passed over; all is judged here.
"""

import re
from collections.abc import Iterator
from functools import cached_property

from mnds._tables import UserError
from mnds._tables.columns.outlines import shapes_of
from mnds._tables.columns.shapes import Kind, Shape
from mnds._tables.grid import PassedOver, Reason
from mnds._tables.guesses.columns import Reading, survey
from mnds._tables.names import key_of
from mnds._tables.notes import Note
from mnds._tables.table import Table

#: Tables with these delimiters are printed without quotes, so one cell may look like several.
_UNQUOTED = (" ", "|")
_LINES_OF_A_CELL = 12  # a line like a row that is farther from the table draws only a warning
_RULE = re.compile(r"[+|: ]*[-=][-=+|: ]*")
_MENDS = {
    Reason.TITLE: "was skipped as a title; if it is one, pass --skip {line}, or else move it down",
    Reason.COMMENT: "was skipped as a comment; pass --comments if it is one, or else --no-comments",
    Reason.OUTSIDE: "is outside the table that was read; to rank it too, move it into that table",
    Reason.OTHER_RECORD: "is outside the records that were read; to rank it too, move it there",
}


class RowTest:
    """Tells whether some cells could be a row of a table."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._width = len(table.columns)

    @cached_property
    def _valued(self) -> list[int]:
        """The columns of numbers; or, if there are none, of dates and of numbers in wrappers."""
        readings = [survey(cells).reading for cells in self._table.columns]
        wanted = [Reading.NUMBERS]
        if Reading.NUMBERS not in readings:
            wanted = [Reading.WRAPPED, Reading.DATES]
        return [column for column, reading in enumerate(readings) if reading in wanted]

    def could_be_row(self, cells: list[str]) -> bool:
        if len(cells) < self._width:
            return False
        if not len(self._table.lines):  # so nothing tells which columns hold values
            return any(map(_is_value, shapes_of(cells)))
        return any(self._has_values(row) for row in self._fitted(cells))

    def has_words_for_values(self, cells: list[str]) -> bool:
        """Whether the cells are as many as a row's, and could be its header."""
        if len(cells) != self._width or not self._valued:
            return False
        shapes = shapes_of([cells[column] for column in self._valued])
        return all(shape.kind is not Kind.MISSING and not shape.is_numeric for shape in shapes)

    def _fitted(self, cells: list[str]) -> Iterator[list[str]]:
        """Yield each way in which the cells may make a row of the table's width."""
        extra = len(cells) - self._width
        if not "".join(cells[self._width :]).strip():
            yield cells
        if extra and self._table.delimiter in _UNQUOTED:
            texts = sorted(set(range(self._width)).difference(self._valued))
            for column in texts[:1] + texts[-1:]:
                yield cells[:column] + cells[column + extra :]

    def _has_values(self, row: list[str]) -> bool:
        """Whether most columns of values have one here, or some do and the others are empty."""
        shapes = shapes_of([row[column] for column in self._valued])
        values = sum(map(_is_value, shapes))
        gaps = sum(shape.kind is Kind.MISSING for shape in shapes)
        return values > 0 and (2 * values > len(shapes) or values + gaps == len(shapes))


def _is_value(shape: Shape) -> bool:
    return shape.is_numeric or shape.kind in (Kind.SUFFIXED, Kind.DATE)


def account_for_rows(table: Table) -> list[Note]:
    """Return a warning for each reason that something like a row was passed over, or raise."""
    lost: dict[Reason, list[PassedOver]] = {}
    for each in _like_rows(table):
        lost.setdefault(each.reason, []).append(each)
    warnings = []
    for reason, found in lost.items():
        mend = _MENDS[reason].format(line=found[-1].line)
        others = f", like {len(found) - 1:,} more," if len(found) > 1 else ""
        text = f"{found[0].place} could be a row of the table, but it{others} {mend}"
        warnings.append(Note(f"lost to {reason.name}", text))
    return warnings


def _like_rows(table: Table) -> Iterator[PassedOver]:
    """Yield what could be a row, unless it belongs to another table, with other names."""
    test = RowTest(table)
    names = list(map(key_of, table.heading[0] if table.heading else []))
    outside = [each for each in table.passed_over if each.reason is Reason.OUTSIDE]
    for each in table.passed_over:
        if each.reason is not Reason.OUTSIDE and test.could_be_row(each.cells):
            yield each
    for each, header in _under_headers(outside, test):
        is_prose = table.delimiter == " " and len(each.cells) != len(table.columns)
        if is_prose or header not in (None, names) or not test.could_be_row(each.cells):
            continue
        if header is None and table.delimiter == "|" and _is_close(each, table):
            raise UserError(
                f"{each.place} looks like a row, but is cut off from the table, as happens when a "
                "cell holds a line break; correct that, or export the table as CSV"
            )
        yield each


def _is_close(each: PassedOver, table: Table) -> bool:
    """Whether the lines of one cell could be all that stands between it and the table's rows."""
    if not len(table.lines):
        return True
    return table.lines[0] - _LINES_OF_A_CELL <= each.line <= table.lines[-1] + _LINES_OF_A_CELL


def _under_headers(
    lines: list[PassedOver], test: RowTest
) -> Iterator[tuple[PassedOver, list[str] | None]]:
    """Yield each line that is no header, with the names of the header that it is under, if any."""
    texts = ["|".join(each.cells).strip() for each in lines]
    header = None
    for each, text, following in zip(lines, texts, [*texts[1:], ""], strict=False):
        if _RULE.fullmatch(text):
            continue
        if len(each.cells) < 2:
            header = None
        elif header is None and _is_header(each.cells, following, test):
            header = list(map(key_of, each.cells))
            continue
        yield each, header


def _is_header(cells: list[str], following: str, test: RowTest) -> bool:
    """In Markdown only a header has a rule under it. In a ruled table, the last row has one too."""
    if _RULE.fullmatch(following):
        return "+" not in following or not test.could_be_row(cells)
    return test.has_words_for_values(cells)
