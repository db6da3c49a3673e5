"""JSON records: one on each line, or all in one array, which an object may hold."""

import json
import re
from collections.abc import Iterator
from itertools import dropwhile

from mnds._tables import UserError
from mnds._tables.options import Options
from mnds._tables.splitters.json_cells import Literal, Record, table_of, too_deep
from mnds._tables.splitters.json_object import table_in_object
from mnds._tables.table import Table

_LINE_END = re.compile(r"\r\n?|\n")
_ARRAY_START = re.compile(r"\s*\[\s*(?=\{)")
_OBJECT_START = re.compile(r'\s*\{\s*"')
_AFTER_RECORD = re.compile(r"\s*(?:,\s*|(?P<end>\]\s*\Z))")
_DECODER = json.JSONDecoder(
    object_pairs_hook=Record, parse_float=Literal, parse_int=Literal, parse_constant=Literal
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
        return table_of(_records_in_lines(blocks, line - 1))
    # The lines that are skipped stay, empty, so that the decoder's errors count them.
    whole = "\n" * (line - 1) + _after_lines("".join(blocks), line - 1)
    start = _ARRAY_START.match(whole)
    if start is not None:
        return table_of(_records_in_array(whole, start.end()))
    lone = _decoded(whole, line, must_be_sound=_OBJECT_START.match(whole) is not None)
    if lone is None:
        return None
    return table_in_object(lone, line, whole.strip() == text.strip(), options)


def _after_lines(text: str, count: int) -> str:
    return _LINE_END.split(text, maxsplit=count)[-1] if count else text


def _records_in_lines(blocks: list[str], skip: int) -> Iterator[tuple[int, Record]]:
    for line, text in _filled_lines(blocks, skip):
        record = _decoded(text, line)
        if record is None:
            raise UserError(
                f"row {line} is not one JSON object, as the first is; correct or delete it"
            )
        yield line, record


def _records_in_array(text: str, place: int) -> Iterator[tuple[int, Record]]:
    """Yield each record from that place on, with its number."""
    for row in range(1, len(text)):
        try:
            record, end = _DECODER.raw_decode(text, place)
        except RecursionError:
            raise too_deep(row) from None
        except ValueError as error:
            raise _broken(error) from None
        after = _AFTER_RECORD.match(text, end)
        if not isinstance(record, Record) or after is None:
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


def _decoded(text: str, line: int, must_be_sound: bool = False) -> Record | None:
    try:
        value = _DECODER.decode(text)
    except RecursionError:
        raise too_deep(line) from None
    except ValueError as error:
        if must_be_sound:
            raise _broken(error) from None
        return None
    return value if isinstance(value, Record) else None


def _broken(error: ValueError) -> UserError:
    return UserError(f"the JSON is broken ({error}); correct it")
