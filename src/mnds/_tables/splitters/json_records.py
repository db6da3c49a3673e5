"""JSON records: one on each line, or all in one array, which an object may hold.

Nested keys are joined, as in eval.loss.
"""

import json
import re
from collections.abc import Iterator
from itertools import dropwhile
from typing import Any

from mnds._tables import UserError
from mnds._tables.cells import PIECE_ROWS, TextCells
from mnds._tables.guesses.languages import other_json
from mnds._tables.names import shortened
from mnds._tables.notes import Note
from mnds._tables.options import Options
from mnds._tables.table import Table

_MOST_LEVELS = 32
_LITERALS = {None: "", True: "true", False: "false"}
_LINE_END = re.compile(r"\r\n?|\n")
_ARRAY_START = re.compile(r"\s*\[\s*(?=\{)")
_OBJECT_START = re.compile(r'\s*\{\s*"')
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
    skip = 0 if _ARRAY_START.match(blocks[0]) else options.skip  # an array is read whole
    lines = _filled_lines(blocks, skip)
    if options.comments is not False:
        lines = dropwhile(lambda numbered: numbered[1].lstrip().startswith(("//", "#")), lines)
    line, text = next(lines, (0, ""))
    if not text.lstrip().startswith(("{", "[")):
        return None
    if next(lines, None) is not None and _decoded(text, line) is not None:
        return _table_of(_records_in_lines(blocks, line - 1))
    # The lines that are skipped stay, empty, so that the decoder's errors count them.
    whole = "\n" * (line - 1) + _after_lines("".join(blocks), line - 1)
    start = _ARRAY_START.match(whole)
    if start is not None:
        return _table_of(_records_in_array(whole, start.end()))
    lone = _decoded(whole, line, must_be_sound=_OBJECT_START.match(whole) is not None)
    if lone is None:
        return None
    return _table_in_object(lone, line, is_one_line=whole.strip() == text.strip())


def _after_lines(text: str, count: int) -> str:
    return _LINE_END.split(text, maxsplit=count)[-1] if count else text


def _table_in_object(lone: _Record, line: int, is_one_line: bool) -> Table:
    """Return the object's one array of records, or else the object itself as a row."""
    arrays = _outermost_arrays(lone)
    if len(arrays) > 1:
        raise UserError(
            f"the JSON holds several arrays of records ({shortened(list(arrays))}); "
            "save the one that you want by itself"
        )
    if arrays:
        ((key, records),) = arrays.items()
        table = _table_of(enumerate(records, 1))
        text = f"read the records under {key!r}, and nothing else in the JSON"
        table.notes.append(Note("records", text))
        return table
    if not is_one_line or (lone and all(isinstance(value, list) for _, value in lone)):
        raise other_json()  # a whole table, by its columns or its index
    return _table_of(iter([(line, lone)]))


def _outermost_arrays(lone: _Record) -> dict[str, list[_Record]]:
    """Return, by their keys, the arrays of records at the first level that has any."""
    level = list(lone)
    while level:
        arrays = {key: value for key, value in level if _is_array_of_records(value)}
        if arrays:
            return arrays
        objects = [(key, value) for key, value in level if isinstance(value, _Record)]
        level = [(f"{key}.{inner}", value) for key, record in objects for inner, value in record]
    return {}


def _is_array_of_records(value: Any) -> bool:
    return type(value) is list and set(map(type, value)) == {_Record}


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
            raise _broken(error) from None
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
        for text in _LINE_END.split(block.removesuffix("\n").removesuffix("\r")):
            line += 1
            if line > skip and text.strip():
                yield line, text


def _decoded(text: str, line: int, must_be_sound: bool = False) -> _Record | None:
    try:
        value = _DECODER.decode(text)
    except RecursionError:
        raise _too_deep(line) from None
    except ValueError as error:
        if must_be_sound:
            raise _broken(error) from None
        return None
    return value if isinstance(value, _Record) else None


def _broken(error: ValueError) -> UserError:
    return UserError(f"the JSON is broken ({error}); correct it")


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
