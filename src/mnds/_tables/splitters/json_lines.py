"""JSON Lines: one flat record on each line."""

import json
import re
from collections.abc import Iterator
from typing import Any

from mnds._tables import UserError
from mnds._tables.cells import PIECE_ROWS, TextCells
from mnds._tables.options import Options
from mnds._tables.table import Table

_FLATTEN = "flatten it, as pandas.json_normalize does, and export it as CSV"
_LITERALS = {None: "", True: "true", False: "false"}


class _Record(list[tuple[str, Any]]):
    """The keys and values of a JSON object, in order."""


#: Numbers keep the text that they were written in.
_DECODER = json.JSONDecoder(
    object_pairs_hook=_Record, parse_float=str, parse_int=str, parse_constant=str
)


def json_lines_table(blocks: list[str], options: Options) -> Table | None:
    """Return the records as a table, or None if the first line is no JSON object."""
    _, first = next(_filled_lines(blocks, options.skip), (0, ""))
    if not first.lstrip().startswith("{") or _decoded(first) is None:
        return None
    columns: dict[str, TextCells] = {}
    lines: list[int] = []
    records: list[dict[str, str]] = []
    for line, text in _filled_lines(blocks, options.skip):
        lines.append(line)
        records.append(_flat_record(text, line))
        if len(records) == PIECE_ROWS:
            _append(columns, records, len(lines))
    _append(columns, records, len(lines))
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


def _filled_lines(blocks: list[str], skip: int) -> Iterator[tuple[int, str]]:
    line = 0
    for block in blocks:
        for text in re.split(r"\r\n?|\n", block.removesuffix("\n").removesuffix("\r")):
            line += 1
            if line > skip and text.strip():
                yield line, text


def _decoded(text: str) -> _Record | None:
    try:
        value = _DECODER.decode(text)
    except (ValueError, RecursionError):
        return None
    return value if isinstance(value, _Record) else None


def _flat_record(text: str, line: int) -> dict[str, str]:
    pairs = _decoded(text)
    if pairs is None:
        raise UserError(f"row {line} is not one JSON object, as the first is; correct or delete it")
    record = {}
    for key, value in pairs:
        if isinstance(value, list):
            raise UserError(f"row {line}: the JSON under {key[:40]!r} is nested; {_FLATTEN}")
        if key in record:
            raise UserError(f"row {line} has the JSON key {key[:40]!r} twice; delete one")
        record[key] = value if isinstance(value, str) else _LITERALS[value]
    return record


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
