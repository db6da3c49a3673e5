"""JSON records: one on each line, or in arrays. Nested keys are joined, as in eval.loss."""

import json
import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from typing import Any

from mnds._command import UserError
from mnds._command.formats.choosing import Candidate
from mnds._command.formats.others import EXPORT
from mnds._command.header import named_objectives
from mnds._command.limits import check_shape
from mnds._command.options import Options
from mnds._command.table import PIECE_ROWS, PackedTexts, Table, columns_by_key

_MOST_LEVELS = 32
_LONGEST_NAME = 1000
_COMMENTS = re.compile(r"(?:\s*+(?://|#)[^\r\n]*+)*+\s*+")
_START = re.compile(r'\{\s*["}]|\[\s*(\{|\[[^\[\]]*\],)')
_LINE = re.compile(r"[^\r\n]*+(?:\r\n?|\n|\Z)")


class _Record(list[tuple[str, Any]]):
    """The keys and values of a JSON object, in order."""


class _Literal(str):
    """A value that is no string, as JSON. A number keeps the text that it was written in."""

    __slots__ = ()


_MISSING = _Literal("")
_LITERALS = {None: _MISSING, True: _Literal("true"), False: _Literal("false")}
_DECODER = json.JSONDecoder(
    object_pairs_hook=_Record, parse_float=_Literal, parse_int=_Literal, parse_constant=_Literal
)
_TOO_DEEP = f"the JSON is nested over {_MOST_LEVELS} levels deep; flatten it"


def json_candidates(text: str, options: Options) -> list[Candidate]:
    """Return the tables in the text, or none if it is no JSON. Comments may come first."""
    start = _COMMENTS.match(text).end()  # type: ignore[union-attr]
    if not _START.match(text, start):
        return []
    try:
        value, end = _DECODER.raw_decode(text, start)
    except RecursionError:
        raise UserError(_TOO_DEEP) from None
    except ValueError as error:
        raise UserError(f"the JSON is broken ({error}); correct it") from None
    arrays = dict(_arrays_in(value, "", 1))
    if not re.compile(r"\s*+\Z").match(text, end):
        read = partial(_table_of, _records_in_lines(text, start), len(text))
        return [Candidate("", True, True, read)]

    found = [_candidate(name, items, len(text), options) for name, items in arrays.items()]
    is_row = isinstance(value, _Record) and not all(type(each) is list for _, each in value)
    if is_row and not any(each.has_names for each in found):
        lone = _candidate("", [value], len(text), options)
        found = [lone] if lone.has_names or (not found and "\n" not in text[start:end]) else found
    if not found:
        raise UserError(f"the file is JSON, but no list of records; {EXPORT}")
    return found


def _arrays_in(value: Any, path: str, level: int) -> Iterator[tuple[str, list[Any]]]:
    """Yield each array of records that is in no other array, with its keys."""
    if isinstance(value, _Record) and level <= _MOST_LEVELS:
        for key, inner in value:
            if isinstance(inner, list):
                yield from _arrays_in(
                    inner, _checked_name(f"{path}.{key}" if path else key), level + 1
                )
    elif isinstance(value, list) and _Record in map(type, value):
        yield path, value


def _candidate(name: str, items: list[Any], file_size: int, options: Options) -> Candidate:
    records = ((row, item) for row, item in enumerate(items, 1) if isinstance(item, _Record))
    names: dict[str, str] = {}
    has_names = False
    while not has_names and (some := list(islice(records, PIECE_ROWS if names else 1))):
        for row, record in some:
            names |= _cells_of(record, row)
        check_shape(0, len(names), file_size)
        keys = columns_by_key(list(names), [])
        has_names = named_objectives(keys, len(names), options) is not None
    return Candidate(name, has_names, True, partial(_table_of, enumerate(items, 1), file_size))


def _records_in_lines(text: str, start: int) -> Iterator[tuple[int, Any]]:
    for number, line in enumerate(_LINE.finditer(text, start), text.count("\n", 0, start) + 1):
        if line[0].strip():
            try:
                yield number, _DECODER.decode(line[0])
            except RecursionError:
                raise UserError(f"row {number}: {_TOO_DEEP}") from None
            except ValueError:
                yield number, None


def _table_of(records: Iterable[tuple[int, Any]], file_size: int) -> Table:
    """Return the table of the records, each given with the number that messages call it."""
    columns: dict[str, tuple[PackedTexts, bytearray]] = {}  # the cells, and which are strings
    lines: list[int] = []
    records = iter(records)
    while piece := list(islice(records, PIECE_ROWS)):
        rows = [_cells_of(record, line) for line, record in piece]
        new = dict.fromkeys(name for row in rows for name in row if name not in columns)
        check_shape(len(lines) + len(rows), len(columns) + len(new), file_size)
        for name in new:
            columns[name] = PackedTexts(), bytearray(len(lines))
            for _ in range(0, len(lines), PIECE_ROWS):
                columns[name][0].append([""] * PIECE_ROWS)
        for name, (cells, are_strings) in columns.items():
            texts = [row.get(name, _MISSING) for row in rows]
            cells.append(texts)
            are_strings.extend([type(text) is str for text in texts])
        lines += [line for line, _ in piece]
    if not columns:
        raise UserError("the JSON records are empty; pass some that hold numbers")
    table = Table([], list(columns), [list(columns)], lines, decimal=".")
    for cells, are_strings in columns.values():
        table.columns.append(cells.column())
        table.columns[-1].stored = partial(_stored, cells, are_strings)
    return table


def _stored(cells: PackedTexts, are_strings: bytearray) -> list[Any]:
    pairs = zip(cells.texts(0, cells.rows), are_strings, strict=True)
    return [text if is_string else json.loads(text or "null") for text, is_string in pairs]


def _checked_name(name: str) -> str:
    if len(name) > _LONGEST_NAME:
        raise UserError(f"a JSON key is past the limit of {_LONGEST_NAME:,} characters; shorten it")
    return name


def _cells_of(record: Any, row: int) -> dict[str, str]:
    """Return a cell for each value of the record, and of the records within it."""
    if not isinstance(record, _Record):
        raise UserError(
            f"row {row} is not one JSON object, as the others are; correct or delete it"
        )
    cells: dict[str, str] = {}

    def flatten(record: _Record, prefix: str, level: int) -> None:
        if level > _MOST_LEVELS:
            raise UserError(f"row {row}: {_TOO_DEEP}")
        for key, value in record:
            name = _checked_name(prefix + key)
            if name in cells:
                raise UserError(f"row {row} has the JSON key {name[:40]!r} twice; delete one")
            if isinstance(value, str):
                cells[name] = value
            elif isinstance(value, _Record):
                flatten(value, name + ".", level + 1)
            elif isinstance(value, list):
                cells[name] = _Literal(_as_json(value, level + 1))
            else:
                cells[name] = _LITERALS[value]

    flatten(record, "", 1)
    return cells


def _as_json(value: Any, level: int) -> str:
    """Return the text of a value in a list, which stays one cell."""
    if not isinstance(value, list):
        return value if isinstance(value, _Literal) else json.dumps(value, ensure_ascii=False)
    if level > _MOST_LEVELS:
        raise UserError(_TOO_DEEP)
    if not isinstance(value, _Record):
        return "[" + ", ".join(_as_json(item, level + 1) for item in value) + "]"
    pairs = [f"{_as_json(key, level)}: {_as_json(item, level + 1)}" for key, item in value]
    return "{" + ", ".join(pairs) + "}"
