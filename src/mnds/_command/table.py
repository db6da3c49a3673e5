"""A table as it was read: its cells as text, and any types that its format gave them."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds._command import UserError
from mnds._command.cells import Kind, read_cell
from mnds._command.names import (
    column_numbered,
    key_of,
    keys_in,
    option,
    plain_name,
    shortened,
    split_condition,
)
from mnds._types import Indices, Mask

#: Cells are handled this many rows at a time, so that few are Python objects at once.
PIECE_ROWS = 4096
_CELLS_SAMPLED = 200
_DECIMAL = re.compile(r"-?\d+(\.\d+)?(e[-+]\d+)?")


@dataclass
class Column:
    rows: int
    texts: Callable[[int, int], list[str]]  # the cells from one row up to another
    array: NDArray[Any] | None = None  # its numbers, if the format has a type for them
    stored: Callable[[], list[Any]] | None = None  # its values, if the format has types

    def pieces(self) -> Iterator[list[str]]:
        for start in range(0, self.rows, PIECE_ROWS):
            yield self.texts(start, min(start + PIECE_ROWS, self.rows))

    def all_texts(self) -> list[str]:
        return [cell for piece in self.pieces() for cell in piece]

    def text(self, row: int) -> str:
        return self.texts(row, row + 1)[0]

    def first_rows(self, wanted: Mask) -> dict[str, int]:
        """Return each distinct cell of the wanted rows, with the first of them that has it."""
        found: dict[str, int] = {}
        rows: Indices = np.flatnonzero(wanted)
        for some in np.split(rows, np.flatnonzero(np.diff(rows // PIECE_ROWS)) + 1):
            if len(some):
                cells = self.texts(some[0], some[-1] + 1)
                for row, place in zip(some.tolist(), (some - some[0]).tolist(), strict=True):
                    found.setdefault(cells[place], row)
        return found

    def where(self, test: Callable[[str], bool]) -> Mask:
        """Return which cells pass the test."""
        passes: list[bool] = []
        for piece in self.pieces():
            verdicts = {cell: test(cell) for cell in set(piece)}
            passes += map(verdicts.__getitem__, piece)
        return np.array(passes, bool)

    def sample(self) -> list[str]:
        """Return its first cells that are not empty."""
        for piece in self.pieces():
            filled = [cell for cell in piece if cell.strip()]
            if filled:
                return filled[:_CELLS_SAMPLED]
        return []

    def holds_numbers(self) -> bool:
        """Whether at least half of its first values are numbers or amounts."""
        sample = self.sample()
        if all(map(_DECIMAL.fullmatch, sample)):  # which spares a wide table most of the work
            return bool(sample)
        values = [cell for cell in map(read_cell, sample) if cell.kind is not Kind.MISSING]
        return 2 * sum(cell.is_numeric for cell in values) >= len(values) > 0


class PackedTexts:
    """Cells as one string for each PIECE_ROWS, which takes a fifth of the memory of lists."""

    def __init__(self) -> None:
        self._pieces: list[str | list[str]] = []
        self.rows = 0

    def append(self, cells: Sequence[str]) -> None:
        """Add a piece. Every piece but the last must be whole."""
        joined = "\0".join(cells)
        self._pieces.append(joined if joined.count("\0") == len(cells) - 1 else list(cells))
        self.rows += len(cells)

    def texts(self, start: int, stop: int) -> list[str]:
        cells: list[str] = []
        for piece in self._pieces[start // PIECE_ROWS : (stop - 1) // PIECE_ROWS + 1]:
            cells += piece.split("\0") if isinstance(piece, str) else piece
        return cells[start % PIECE_ROWS :][: stop - start]

    def column(self) -> Column:
        return Column(self.rows, self.texts)


def columns_by_key(names: list[str], levels: list[list[str]]) -> dict[str, list[int]]:
    """Return the columns that each key names. A cell of any row of the header will do as a name."""
    found: dict[str, list[int]] = {}
    for row in [names, *levels]:
        in_row: dict[str, list[int]] = {}
        for column, name in enumerate(row):
            in_row.setdefault(key_of(name), []).append(column)
        found = in_row | found
    return found


@dataclass
class Table:
    columns: list[Column]
    names: list[str]  # empty if the columns have none
    heading: list[list[str]]  # the rows above the data, which are written back
    lines: Sequence[int]  # of each row in its file
    source: str = ""
    delimiter: str = ","
    decimal: str | None = None  # None if its cells must tell
    encoding: str = "utf-8"
    levels: list[list[str]] = field(default_factory=list)  # the rows of a header that has several
    units: list[str] = field(default_factory=list)  # the header's row of them, if it has one
    short_rows: dict[int, int] = field(default_factory=dict)  # by row: the cells that it had
    arrow: Any = None  # the table as a Parquet or Feather file held it
    #: How a Markdown file wrote the cells that had escapes, by their text; None for other files.
    spellings: dict[str, str] | None = None
    parts: list["Table"] = field(default_factory=list)  # if it is pooled, with the same columns

    def name(self, column: int) -> str:
        """Return what messages call a column."""
        return (plain_name(self.names[column]) if self.names else "") or f"column {column + 1}"

    def row_name(self, row: int) -> str:
        """Return what messages call a row."""
        for part in self.parts:
            if row < len(part.lines):
                return f"row {part.lines[row]} of {part.source}"
            row -= len(part.lines)
        return f"row {self.lines[row]}"

    def place(self, row: int, column: int) -> str:
        """Return what messages call a cell."""
        place = f"{self.row_name(row)}, column {column + 1}"
        return f"{place} ({self.name(column)})" if self.names else place

    def free_name(self, name: str, prefix: str) -> str:
        """Return `name`, prefixed as often as it takes to differ from every column's."""
        taken = set(map(key_of, self.names))
        while name in taken:
            name = prefix + name
        return name

    @cached_property
    def by_key(self) -> dict[str, list[int]]:
        return columns_by_key(self.names, self.levels)

    def find(self, lists: Sequence[str], flag: str) -> list[int]:
        """Return the columns in comma-separated lists of names, or of numbers counted from 1."""
        found = [self.one_column(key, flag) for key in keys_in(lists, self.by_key)]
        return list(dict.fromkeys(found))

    def one_column(self, key: str, flag: str) -> int:
        """Return the column that has this name or number, or raise."""
        so_named = self.by_key.get(key, [])
        if len(so_named) > 1:
            choices = " or ".join(map(self.reference, so_named[:8]))
            raise UserError(f"{flag}: several columns are named {key!r}; use {choices}")
        column = so_named[0] if so_named else column_numbered(key, len(self.columns))
        if column is not None:
            return column
        mend = f"use a number from 1 to {len(self.columns)}"
        if self.names:
            mend += " or one of " + shortened(list(map(self.name, range(len(self.names)))), 100)
        raise UserError(f"{flag}: there is no column {key!r}; {mend}")

    def reference(self, column: int) -> str:
        """Return what an option can call a column: its name, or its number if that is in doubt."""
        split = split_condition(self.name(column) + "=", self.by_key)
        is_clear = split is not None and self.by_key.get(split[0]) == [column]
        return self.name(column) if is_clear else str(column + 1)

    def naming(self, flag: str, columns: Sequence[int]) -> str:
        """Return the option with a list of these columns, ready to paste."""
        return option(flag, ",".join(map(self.reference, columns)))

    def requiring(self, column: int, sign: str, value: str = "") -> str:
        """Return the --require that compares that column with a value, ready to paste."""
        if value.startswith(("<", ">", "=", "'", '"')):  # which would be taken for syntax
            value = f'"{value}"'
        return option("--require", self.reference(column) + sign + value)
