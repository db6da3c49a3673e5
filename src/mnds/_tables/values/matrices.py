"""Several columns as the matrices that mnds ranks."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mnds._tables import UserError
from mnds._tables.notes import Note
from mnds._tables.table import Table
from mnds._tables.values.reader import ColumnReader
from mnds._types import Floats, Mask


class Numbers(NamedTuple):
    ordered: Floats  # compare exactly as the cells do
    nearest: Floats
    names: list[str]  # with their units
    notes: list[Note]


def read_numbers(
    reader: ColumnReader,
    columns: Sequence[int],
    mend_missing: str | None,
    sizes_matter: bool = False,
    wanted: Mask | None = None,
) -> Numbers:
    """Return the columns. A missing value is NaN, or an error if its mend is given.

    A row that is not `wanted` may lack values.
    """
    table = reader.table
    ordered = nearest = np.empty((len(table.lines), len(columns)), order="F")
    names = []
    notes: list[Note] = []
    for place, column in enumerate(columns):
        values = reader.values(column, sizes_matter)
        if ordered is nearest and values.ordered is not values.nearest:
            ordered = nearest.copy(order="F")
        ordered[:, place] = values.ordered
        nearest[:, place] = values.nearest
        name = table.name(column)
        names.append(f"{name} (in {values.unit})" if values.unit else name)
        notes += values.notes
    if mend_missing is not None:
        refuse_missing(table, columns, nearest, mend_missing, wanted)
    return Numbers(ordered, nearest, names, notes)


def refuse_missing(
    table: Table, columns: Sequence[int], matrix: Floats, mend: str, wanted: Mask | None
) -> None:
    """Raise if one of the wanted rows has NaN. The matrix holds those columns of the table."""
    is_missing = np.isnan(matrix)
    if wanted is not None:
        is_missing &= wanted[:, None]
    if not is_missing.any():
        return
    row = int(is_missing.any(axis=1).argmax())
    column = columns[int(is_missing[row].argmax())]
    cause = "the value is missing"
    cells = table.short_rows.get(table.lines[row])
    if cells is not None and cells <= column:
        cause = f"the value is missing, as the row has only {cells} cells"
    raise UserError(f"{table.place(row, column)}: {cause}; {mend}")
