"""JSON records: one on each line, or all in one array. Nested keys are joined, as in eval.loss."""

import json
import re
from collections.abc import Iterator
from typing import Any

from mnds._tables import UserError
from mnds._tables.cells import PIECE_ROWS, TextCells
from mnds._tables.options import Options
from mnds._tables.table import Table
from mnds._tables.unpacking import other_json

_MOST_LEVELS = 32
_LITERALS = {None: "", True: "true", False: "false"}
_ARRAY_START = re.compile(r"\s*\[\s*(?=\{)")
_AFTER_RECORD = re.compile(r"\s*(?:,\s*|(?P<end>\]\s*\Z))")


class _Record(list[tuple[str, Any]]):
    """The keys and values of a JSON object, in order."""


class _Number(str):
    """A number, in the text that it was written in."""

    __slots__ = ()


_DECODER = json.JSONDecoder(
    object_pairs_hook=_Record, parse_float=_Number, parse_int=_Number, parse_constant=_Number
)


def json_table(blocks: list[str], options: Options) -> Table | None:
    """Return the records as a table, or None if the text starts with none."""
    line, text = next(_filled_lines(blocks, options.skip), (0, ""))
    first = _decoded(text, line) if text.lstrip().startswith("{") else None
    if first is not None:
        table = _table_of(_records_in_lines(blocks, options.skip))
        if len(table.lines) == 1 and all(isinstance(value, list) for _, value in first):
            raise other_json()  # a whole table, by its columns or its index
        return table
    start = _ARRAY_START.match(blocks[0])
    if start is not None:
        return _table_of(_records_in_array("".join(blocks), start.end()))
    return None


def _table_of(records: Iterator[tuple[int, _Record]]) -> Table:
    columns: dict[str, TextCells] = {}
    lines: list[int] = []
    waiting: list[dict[str, str]] = []
    for line, record in records:
        lines.append(line)
        waiting.append({})
        _flatten(waiting[-1], record, "", 1, line)
        if len(waiting) == PIECE_ROWS:
            _append(columns, waiting, len(lines))
    _append(columns, waiting, len(lines))
    if not columns:
        raise UserError("the JSON records are empty; pass some that hold numbers")
    names = list(columns)
    return Table(
        list(columns.values()),
        names,
        [names],
        lines,
        format="json",
        decimal=".",
        is_whole_file=False,
    )


def _records_in_lines(blocks: list[str], skip: int) -> Iterator[tuple[int, _Record]]:
    for line, text in _filled_lines(blocks, skip):
        record = _decoded(text, line)
        if record is None:
            raise UserError(
                f"row {line} is not one JSON object, as the first is; correct or delete it"
            )
        yield line, record


def _records_in_array(text: str, place: int) -> Iterator[tuple[int, _Record]]:
    """Yield each record from that place on, with its number."""
    for row in range(1, len(text)):
        try:
            record, end = _DECODER.raw_decode(text, place)
        except RecursionError:
            raise _too_deep(row) from None
        except ValueError as error:
            raise UserError(f"the JSON is broken ({error}); correct it") from None
        after = _AFTER_RECORD.match(text, end)
        if not isinstance(record, _Record) or after is None:
            raise UserError(f"the JSON is no array of records from item {row} on; correct it")
        yield row, record
        if after["end"]:
            return
        place = after.end()


def _filled_lines(blocks: list[str], skip: int) -> Iterator[tuple[int, str]]:
    line = 0
    for block in blocks:
        for text in re.split(r"\r\n?|\n", block.removesuffix("\n").removesuffix("\r")):
            line += 1
            if line > skip and text.strip():
                yield line, text


def _decoded(text: str, line: int) -> _Record | None:
    try:
        value = _DECODER.decode(text)
    except RecursionError:
        raise _too_deep(line) from None
    except ValueError:
        return None
    return value if isinstance(value, _Record) else None


def _too_deep(row: int) -> UserError:
    return UserError(f"row {row}: the JSON is nested over {_MOST_LEVELS} levels deep; flatten it")


def _flatten(cells: dict[str, str], record: _Record, prefix: str, level: int, row: int) -> None:
    """Add a cell for each value of the record, and of the records within it."""
    if level > _MOST_LEVELS:
        raise _too_deep(row)
    for key, value in record:
        name = prefix + key
        if name in cells:
            raise UserError(f"row {row} has the JSON key {name[:40]!r} twice; delete one")
        if isinstance(value, str):
            cells[name] = value
        elif isinstance(value, _Record):
            _flatten(cells, value, name + ".", level + 1, row)
        elif isinstance(value, list):
            cells[name] = _as_json(value, level + 1, row)
        else:
            cells[name] = _LITERALS[value]


def _as_json(value: Any, level: int, row: int) -> str:
    """Return the text of a value in a list, which stays one cell."""
    if isinstance(value, _Number):
        return value
    if not isinstance(value, list):
        return json.dumps(value, ensure_ascii=False)
    if level > _MOST_LEVELS:
        raise _too_deep(row)
    if not isinstance(value, _Record):
        return "[" + ", ".join(_as_json(item, level + 1, row) for item in value) + "]"
    pairs = [
        f"{_as_json(key, level, row)}: {_as_json(item, level + 1, row)}" for key, item in value
    ]
    return "{" + ", ".join(pairs) + "}"


def _append(columns: dict[str, TextCells], records: list[dict[str, str]], rows: int) -> None:
    """Move the records to the columns, which then have `rows` cells each."""
    if not records:
        return
    for key in dict.fromkeys(key for record in records for key in record):
        if key not in columns:
            columns[key] = TextCells([""] * (rows - len(records)))
    for key, cells in columns.items():
        cells.append([record.get(key, "") for record in records])
    records.clear()
