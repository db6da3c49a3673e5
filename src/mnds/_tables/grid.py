"""What every splitter gives: rows of cells, of which nothing is known yet."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from mnds._tables.notes import Note

#: So many rows are enough to tell a file's layout; fewer do if they are long.
_SAMPLED_ROWS = 200
_LEAST_SAMPLED_ROWS = 25
_SAMPLED_CELLS = 20_000


class Row(NamedTuple):
    line: int
    cells: list[str]
    text: str = ""  # of that line, if the file is delimited text


class FullRows(NamedTuple):
    """Rows on consecutive lines, none of them blank, that all have the table's width."""

    lines: range
    cells: list[str]  # row after row


class Reason(Enum):
    """Why a line or a record was not taken as a row."""

    TITLE = auto()
    COMMENT = auto()
    OUTSIDE = auto()  # of the table that was chosen, in a text
    OTHER_RECORD = auto()  # likewise, in JSON


class PassedOver(NamedTuple):
    place: str  # as messages call it
    cells: list[str]
    reason: Reason
    line: int = 0


def passed_over(row: Row, reason: Reason) -> PassedOver:
    return PassedOver(f"row {row.line}", row.cells, reason, row.line)


@dataclass
class Grid:
    """This one holds all of its rows. A splitter may make them as they are asked for instead."""

    rows: list[Row]
    first_rows: list[Row]  # none of them blank
    delimiter: str = ","
    is_delimiter_guessed: bool = False
    starts_with_header: bool = False  # the format says so
    comments: list[str] = field(default_factory=list)  # those before the first row
    is_whole_file: bool = True  # known once all the rows have been asked for
    passed_over: list[PassedOver] = field(default_factory=list)  # known then too
    notes: list[Note] = field(default_factory=list)

    def rows_after(self, line: int, width: int) -> Iterator[Row | FullRows]:
        """Yield the rows after that line. This may be asked only once."""
        return (row for row in self.rows if row.line > line)


def is_blank(cells: list[str]) -> bool:
    return not (cells[0].strip() or "".join(cells).strip())


def first_rows_of(rows: Iterable[Row]) -> Iterator[Row]:
    """Yield the first rows that hold anything."""
    count = 0
    cells = 0
    for row in rows:
        if is_blank(row.cells):
            continue
        yield row
        count += 1
        cells += len(row.cells) + len(row.text) // 20
        if count == _SAMPLED_ROWS or (count >= _LEAST_SAMPLED_ROWS and cells > _SAMPLED_CELLS):
            return
