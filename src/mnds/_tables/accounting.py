"""No row is lost in silence: whatever a reader passed over is held against the table that it read.

A line or a record that could be a row of that table draws a warning, or an error if it is no part
of a title, a comment or another table. Readers only say what they passed over; all is judged here.
"""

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

    def is_header(self, cells: list[str]) -> bool:
        """Whether the cells are as many as a row's, and have words in place of its values."""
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
    """Yield what could be a row, unless it stands under the header of another table."""
    test = RowTest(table)
    names = list(map(key_of, table.heading[0] if table.heading else []))
    header: list[str] | None = None  # the last, since an empty line or one of prose
    for each in table.passed_over:
        is_outside = each.reason is Reason.OUTSIDE
        if not test.could_be_row(each.cells):
            if is_outside and test.is_header(each.cells):
                header = header or list(map(key_of, each.cells))
            elif len(each.cells) < 2 and not "".join(each.cells).startswith(("+", "-")):
                header = None
        elif is_outside and header is None and table.delimiter == "|":
            raise UserError(
                f"{each.place} looks like a row, but is cut off from the table, as happens when a "
                "cell holds a line break; correct that, or export the table as CSV"
            )
        elif not is_outside or header in (None, names):
            yield each
