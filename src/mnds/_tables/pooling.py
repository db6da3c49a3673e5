"""Several tables as one, with a last column that names each row's file."""

from collections import Counter
from dataclasses import replace

import numpy as np

from mnds._tables import UserError
from mnds._tables.cells import PIECE_ROWS, Cells, NumberCells, TextCells
from mnds._tables.names import key_of
from mnds._tables.notes import Note
from mnds._tables.table import Table

#: A column's name, and how many columns before it have that name.
_Key = tuple[str, int]


def pool(tables: list[Table]) -> Table:
    """Return the tables' rows one after another, with their columns matched by name."""
    first = tables[0]
    names = _all_names(tables)
    place_of = {key: place for place, key in enumerate(names)}
    parts = [_with_columns(table, names) for table in tables]
    file_column = len(names)
    labels = {file_column}
    for table in tables:
        keys = _keys(table)
        labels.update(place_of[keys[column]] for column in table.labels)

    pooled = replace(first, names=list(names.values()), parts=parts, labels=labels)
    pooled.names.append(pooled.free_name("file", "source_"))
    pooled.heading = [pooled.names] if first.heading else []
    pooled.columns = [
        _joined([part.columns[column] for part in parts]) for column in range(file_column + 1)
    ]
    pooled.lines = [line for table in tables for line in table.lines]
    pooled.notes = [_from(table, note) for table in tables for note in table.notes]
    pooled.warnings = [_from(table, note) for table in tables for note in table.warnings]
    pooled.arrow = None
    pooled.spellings = _all_spellings(tables)
    pooled.short_rows = {}
    pooled.is_whole_file = False
    return pooled


def _from(table: Table, note: Note) -> Note:
    return Note(note.kind, f"{table.source}: {note.text}")


def _all_spellings(tables: list[Table]) -> dict[str, str] | None:
    """Return those of all the tables, or None unless all are Markdown."""
    spellings: dict[str, str] = {}
    for table in tables:
        if table.spellings is None:
            return None
        spellings |= table.spellings
    return spellings


def _keys(table: Table) -> list[_Key]:
    seen: Counter[str] = Counter()
    keys = []
    for name in map(key_of, table.names or [""] * len(table.columns)):
        keys.append((name, seen[name]))
        seen[name] += 1
    return keys


def _all_names(tables: list[Table]) -> dict[_Key, str]:
    """Return the name of every column that any table has, as the first to have it spells it."""
    first = tables[0]
    names: dict[_Key, str] = {}
    for table in tables:
        if first.names:
            can_be_matched = bool(table.names)
        else:
            can_be_matched = not table.names and len(table.columns) == len(first.columns)
        if not can_be_matched:
            raise UserError(
                f"{table.source} and {first.source} have different columns; give every file a "
                "header, or none a header and all the same columns"
            )
        for column, key in enumerate(_keys(table)):
            names.setdefault(key, table.names[column] if table.names else "")
    return names


def _with_columns(table: Table, names: dict[_Key, str]) -> Table:
    """Return the table with all of those columns, empty where it lacks one, and its file's name."""
    rows = len(table.lines)
    own = dict(zip(_keys(table), table.columns, strict=True))
    empty = TextCells([""] * rows, stored=lambda: [None] * rows)
    columns = [own.get(key, empty) for key in names]
    columns.append(TextCells([table.source] * rows, stored=lambda: [table.source] * rows))
    return replace(table, columns=columns, names=[*names.values(), ""] if table.names else [])


def _joined(parts: list[Cells]) -> Cells:
    arrays = [cells.array for cells in parts if isinstance(cells, NumberCells)]
    if len(arrays) == len(parts) and len({array.dtype for array in arrays}) == 1:
        return NumberCells(np.ma.concatenate(arrays))  # type: ignore[no-untyped-call]
    joined = TextCells()
    getters = [cells.stored for cells in parts if cells.stored is not None]
    if len(getters) == len(parts):
        joined.stored = lambda: [value for stored in getters for value in stored()]
    for cells in parts:
        for start in range(0, len(cells), PIECE_ROWS):
            joined.append(cells.texts(start, start + PIECE_ROWS))
    return joined
