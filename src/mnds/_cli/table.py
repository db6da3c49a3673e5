"""A table as it was read, and its objectives as numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds._cli import UserError, numbers
from mnds._types import Floats


@dataclass
class Table:
    columns: list[list[str] | NDArray[Any]]
    names: list[str]  # empty if the columns have none
    has_header: bool
    lines: Sequence[int]  # of each row in the file
    delimiter: str = ","
    decimal: str | None = None
    encoding: str = "utf-8"
    notes: list[str] = field(default_factory=list)

    def name(self, column: int) -> str:
        name = " ".join(self.names[column].split()) if self.names else ""
        return name or f"column {column + 1}"

    def place(self, row: int, column: int) -> str:
        named = f" ({self.name(column)})" if self.names else ""
        return f"row {self.lines[row]}, column {column + 1}{named}"

    def find(self, wanted: str, option: str) -> list[int]:
        """The columns in a comma-separated list of names, or of numbers counted from 1."""
        names = [" ".join(name.split()).casefold() for name in self.names]
        whole = " ".join(wanted.split()).casefold()
        found = []
        for key in [whole] if whole in names else map(str.strip, whole.split(",")):
            if names.count(key) > 1:
                raise UserError(f"{option}: several columns are named {key!r}; use its number")
            if key in names:
                found.append(names.index(key))
            elif key.isdecimal() and 1 <= int(key) <= len(self.columns):
                found.append(int(key) - 1)
            else:
                known = ", ".join(map(self.name, range(len(self.names))))
                raise UserError(
                    f"{option}: there is no column {key!r}; use a number from 1 to "
                    f"{len(self.columns)}" + (f" or one of {known}" if known else "")
                )
        return list(dict.fromkeys(found))

    def numeric_columns(self) -> list[int]:
        found = [
            j
            for j, cells in enumerate(self.columns)
            if (
                numbers.is_numeric(cells) if isinstance(cells, list) else cells.dtype.kind in "biuf"
            )
        ]
        if not found and self.lines:
            raise UserError(
                "no column is numeric; check --delimiter, or name some with --objectives"
            )
        return found

    def _decimal_mark(self, column: int, cells: list[str], others: list[int]) -> str:
        joined = "".join(cells)
        # A lone point is taken for thousands only where decimal commas are usual.
        separators = ".," if self.delimiter == ";" else ","
        if self.decimal or not any(separator in joined for separator in separators):
            return self.decimal or "."
        for j in [column, *others]:
            if isinstance(other := self.columns[j], list) and (mark := numbers.evident_mark(other)):
                return mark
        if (row := numbers.doubtful_row(cells, separators)) is not None:
            raise UserError(
                f"{self.place(row, column)}: {cells[row]!r} may have a decimal mark or a "
                "thousands separator; pass --decimal . or --decimal ,"
            )
        return "," if "," in joined and self.delimiter != "," else "."

    def objectives(self, chosen: list[int], mend_missing: str | None) -> tuple[Floats, Floats]:
        """Return a matrix that compares exactly as the columns do, and their values.

        A missing value is an error that advises `mend_missing`, or NaN if that is None.
        """
        ordered, values = np.empty((2, len(chosen), len(self.lines)))
        for j, column in enumerate(chosen):
            cells = self.columns[column]
            try:
                if isinstance(cells, list):
                    ordered[j], values[j] = numbers.parse(
                        cells, self._decimal_mark(column, cells, chosen)
                    )
                elif cells.dtype.kind in "biuf":
                    values[j] = cells
                    exact = cells.dtype.kind == "f" and cells.itemsize <= 8
                    ordered[j] = cells if exact else np.unique(cells, return_inverse=True)[1]
                    ordered[j, np.isnan(values[j])] = np.nan
                else:
                    raise UserError(f"{self.name(column)} holds {cells.dtype}, not real numbers")
            except numbers.BadCell as bad:
                raise UserError(f"{self.place(bad.row, column)}: {bad}") from None
        if mend_missing and (missing := np.isnan(values.T)).any():
            row, j = divmod(int(missing.argmax()), len(chosen))
            raise UserError(f"{self.place(row, chosen[j])}: the value is missing; {mend_missing}")
        return ordered.T, values.T
