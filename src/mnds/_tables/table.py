"""A table as it was read."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mnds._tables import UserError

#: Text, or numbers from a binary file, masked where they are missing.
Cells: TypeAlias = list[str] | NDArray[Any]


def as_text(cells: Cells) -> list[str]:
    if isinstance(cells, list):
        return cells
    return ["" if cell is np.ma.masked else str(cell) for cell in cells]


def key_of(name: str) -> str:
    """Names match whatever their case and spacing."""
    return " ".join(name.split()).casefold()


@dataclass
class Table:
    columns: list[Cells]
    names: list[str]  # empty if the columns have none
    heading: list[list[str]]  # the rows above the data that are written back
    lines: Sequence[int]  # of each row in its file
    source: str = ""
    format: str = "text"
    delimiter: str = ","
    decimal: str | None = None
    encoding: str = "utf-8"
    comments: list[str] = field(default_factory=list)  # those before the first row
    labels: set[int] = field(default_factory=set)  # columns known to name the rows
    typed: dict[int, Any] = field(default_factory=dict)  # columns as a binary file held them
    parts: list["Table"] = field(default_factory=list)  # if it is pooled, with the same columns
    notes: list[str] = field(default_factory=list)

    def name(self, column: int) -> str:
        name = " ".join(self.names[column].split()) if self.names else ""
        return name or f"column {column + 1}"

    def place(self, row: int, column: int) -> str:
        for part in self.parts:
            if row < len(part.lines):
                return f"{part.source}: row {part.lines[row]}, {self.name(column)}"
            row -= len(part.lines)
        named = f" ({self.name(column)})" if self.names else ""
        return f"row {self.lines[row]}, column {column + 1}{named}"

    def free_name(self, name: str, prefix: str) -> str:
        while name in map(key_of, self.names):
            name = prefix + name
        return name

    def find(self, lists: Sequence[str], option: str) -> list[int]:
        """The columns in comma-separated lists of names, or of numbers counted from 1."""
        names, found = list(map(key_of, self.names)), []
        for whole in map(key_of, lists):
            for key in [whole] if whole in names else map(str.strip, whole.split(",")):
                if names.count(key) > 1:
                    raise UserError(f"{option}: several columns are named {key!r}; use its number")
                if key in names:
                    found.append(names.index(key))
                elif key.isdecimal() and len(key) < 10 and 1 <= int(key) <= len(self.columns):
                    found.append(int(key) - 1)
                else:
                    known = ", ".join(map(self.name, range(len(self.names))))
                    raise UserError(
                        f"{option}: there is no column {key!r}; use a number from 1 to "
                        f"{len(self.columns)}" + (f" or one of {known}" if known else "")
                    )
        return list(dict.fromkeys(found))
