"""Decoded JSON records as the columns of a table. Nested keys are joined, as in eval.loss."""

import json
from collections.abc import Iterable
from functools import partial
from typing import Any

from mnds._tables import UserError
from mnds._tables.cells import PIECE_ROWS, TextCells
from mnds._tables.table import Table

_MOST_LEVELS = 32
#: Beyond this many columns, a table is refused unless one in so many of its cells is filled.
_MOST_SPARSE_COLUMNS = 1000
_SPARSEST = 20


class Record(list[tuple[str, Any]]):
    """The keys and values of a JSON object, in order."""


class Literal(str):
    """A value that is no string, as JSON. A number keeps the text that it was written in."""

    __slots__ = ()


_MISSING = Literal("")
_LITERALS = {None: _MISSING, True: Literal("true"), False: Literal("false")}


class _Columns:
    """Gathers rows of cells by name, and remembers which cells were strings."""

    def __init__(self) -> None:
        self.cells: dict[str, TextCells] = {}
        self._are_strings: dict[str, bytearray] = {}
        self._rows = 0
        self._filled = 0

    def add(self, rows: list[dict[str, str]]) -> None:
        names = dict.fromkeys(name for row in rows for name in row)
        new = [name for name in names if name not in self.cells]
        self._filled += sum(map(len, rows))
        _refuse_sparse(self._rows + len(rows), len(self.cells) + len(new), self._filled)
        for name in new:
            cells = self.cells[name] = TextCells([""] * self._rows)
            self._are_strings[name] = bytearray(self._rows)
            cells.stored = partial(_stored, cells, self._are_strings[name])
        for name, cells in self.cells.items():
            texts = [row.get(name, _MISSING) for row in rows]
            cells.append(texts)
            self._are_strings[name].extend([type(text) is str for text in texts])
        self._rows += len(rows)


def _refuse_sparse(rows: int, columns: int, filled: int) -> None:
    """With other keys in each record, the cells would grow as the square of the file."""
    if columns > _MOST_SPARSE_COLUMNS and rows * columns > _SPARSEST * filled:
        raise UserError(
            f"the JSON records have over {_MOST_SPARSE_COLUMNS:,} different keys, and each has few "
            "of them; give all records the same keys, and move what differs into a value"
        )


def _stored(cells: TextCells, are_strings: bytearray) -> list[Any]:
    pairs = zip(cells.texts(), are_strings, strict=True)
    return [text if is_string else json.loads(text or "null") for text, is_string in pairs]


def table_of(records: Iterable[tuple[int, Record]]) -> Table:
    """Return the table of the records, each given with the number that messages call it."""
    columns = _Columns()
    lines: list[int] = []
    waiting: list[dict[str, str]] = []
    for line, record in records:
        lines.append(line)
        waiting.append(cells_of(record, line))
        if len(waiting) == PIECE_ROWS:
            columns.add(waiting)
            waiting = []
    if waiting:
        columns.add(waiting)
    if not columns.cells:
        raise UserError("the JSON records are empty; pass some that hold numbers")
    names = list(columns.cells)
    return Table(
        list(columns.cells.values()),
        names,
        [names],
        lines,
        format="json",
        decimal=".",
        is_whole_file=False,
    )


def cells_of(record: Record, row: int) -> dict[str, str]:
    """Return a cell for each value of the record, and of the records within it."""
    cells: dict[str, str] = {}
    _flatten(cells, record, "", 1, row)
    return cells


def too_deep(row: int) -> UserError:
    return UserError(f"row {row}: the JSON is nested over {_MOST_LEVELS} levels deep; flatten it")


def _flatten(cells: dict[str, str], record: Record, prefix: str, level: int, row: int) -> None:
    if level > _MOST_LEVELS:
        raise too_deep(row)
    for key, value in record:
        name = prefix + key
        if name in cells:
            raise UserError(f"row {row} has the JSON key {name[:40]!r} twice; delete one")
        if isinstance(value, str):
            cells[name] = value
        elif isinstance(value, Record):
            _flatten(cells, value, name + ".", level + 1, row)
        elif isinstance(value, list):
            cells[name] = Literal(_as_json(value, level + 1, row))
        else:
            cells[name] = _LITERALS[value]


def _as_json(value: Any, level: int, row: int) -> str:
    """Return the text of a value in a list, which stays one cell."""
    if isinstance(value, Literal):
        return value
    if not isinstance(value, list):
        return json.dumps(value, ensure_ascii=False)
    if level > _MOST_LEVELS:
        raise too_deep(row)
    if not isinstance(value, Record):
        return "[" + ", ".join(_as_json(item, level + 1, row) for item in value) + "]"
    pairs = [
        f"{_as_json(key, level, row)}: {_as_json(item, level + 1, row)}" for key, item in value
    ]
    return "{" + ", ".join(pairs) + "}"
