"""A table as it was read."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from mnds._tables import UserError
from mnds._tables.cells import Cells
from mnds._tables.grid import PassedOver
from mnds._tables.names import key_of, keys_in, plain_name
from mnds._tables.notes import Note

_NAMES_SHOWN = 100


@dataclass
class Table:
    columns: list[Cells]
    names: list[str]  # empty if the columns have none
    heading: list[list[str]]  # the rows above the data that are written back
    lines: Sequence[int]  # of each row in its file
    source: str = ""
    format: str = "text"
    delimiter: str = ","
    decimal: str | None = None  # None if each column must tell
    encoding: str = "utf-8"
    comments: list[str] = field(default_factory=list)  # those before the first row
    is_whole_file: bool = True  # or else writing it back would lose titles, comments or sheets
    short_rows: dict[int, int] = field(default_factory=dict)  # line: the cells that it had
    labels: set[int] = field(default_factory=set)  # columns known to name the rows
    arrow: Any = None  # the table as a Parquet or Feather file held it
    #: How a Markdown file wrote the cells that had escapes, by their text; None for other files.
    spellings: dict[str, str] | None = None
    parts: list["Table"] = field(default_factory=list)  # if it is pooled, with the same columns
    #: Whatever the file holds besides its rows and its heading, unless an option excuses it.
    passed_over: list[PassedOver] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    warnings: list[Note] = field(default_factory=list)
    elsewhere: str = ""  # for errors: where else in the file the table may be

    def name(self, column: int) -> str:
        """Return what messages call a column."""
        name = plain_name(self.names[column]) if self.names else ""
        return name or f"column {column + 1}"

    def row_name(self, row: int) -> str:
        """Return what messages call a row."""
        for part in self.parts:
            if row < len(part.lines):
                return f"row {part.lines[row]} of {part.source}"
            row -= len(part.lines)
        return f"row {self.lines[row]}"

    def place(self, row: int, column: int) -> str:
        """Return what messages call a cell."""
        for part in self.parts:
            if row < len(part.lines):
                return f"{part.source}: row {part.lines[row]}, {self.name(column)}"
            row -= len(part.lines)
        place = f"row {self.lines[row]}, column {column + 1}"
        return f"{place} ({self.name(column)})" if self.names else place

    def free_name(self, name: str, prefix: str) -> str:
        """Return `name`, prefixed as often as it takes to differ from every column's."""
        taken = set(map(key_of, self.names))
        while name in taken:
            name = prefix + name
        return name

    def find(self, lists: Sequence[str], option: str) -> list[int]:
        """Return the columns in comma-separated lists of names, or of numbers counted from 1."""
        columns_named = self.columns_by_key
        keys = [key for listed in lists for key in keys_in(listed, columns_named)]
        found = [self.one_column(key, columns_named.get(key, []), option) for key in keys]
        return list(dict.fromkeys(found))

    @cached_property
    def columns_by_key(self) -> dict[str, list[int]]:
        """The columns that bear each name. It is kept, since every piece of advice needs it."""
        columns_named: dict[str, list[int]] = {}
        for column, name in enumerate(self.names):
            columns_named.setdefault(key_of(name), []).append(column)
        return columns_named

    def one_column(self, key: str, so_named: list[int], option: str) -> int:
        """Return the column that has this name or number, or raise."""
        if len(so_named) > 1:
            raise UserError(f"{option}: several columns are named {key!r}; use its number")
        if so_named:
            return so_named[0]
        if key.isdecimal() and len(key) < 10 and 1 <= int(key) <= len(self.columns):
            return int(key) - 1
        mend = f"use a number from 1 to {len(self.columns)}"
        if self.names:
            shown = range(min(len(self.names), _NAMES_SHOWN))
            mend += " or one of " + ", ".join(map(self.name, shown))
        raise UserError(f"{option}: there is no column {key!r}; {mend}{self.elsewhere}")
