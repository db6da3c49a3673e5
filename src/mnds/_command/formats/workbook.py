"""The sheets of an Excel or OpenDocument workbook."""

import io
from collections.abc import Iterator, Sequence
from datetime import timedelta
from functools import partial
from typing import Any

from mnds._command import UserError
from mnds._command.assembly import assemble
from mnds._command.formats.choosing import Candidate, candidate, choose
from mnds._command.formats.others import reading_as
from mnds._command.formats.workbook_size import check_workbook
from mnds._command.header import Layout, Row, find_layout, first_rows
from mnds._command.options import Options
from mnds._command.table import Table

_KIND = "an Excel or OpenDocument workbook"
_EXACT_INTEGERS = 1e15  # a sheet shows 15 digits


def read_workbook(data: bytes, options: Options) -> Table:
    with reading_as(_KIND):
        check_workbook(data)
        from python_calamine import CalamineWorkbook

        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = list(map(book.get_sheet_by_name, book.sheet_names))
        candidates = [_candidate(sheet, options, len(data)) for sheet in sheets]
        return choose(candidates, options, "--sheet")


def _candidate(sheet: Any, options: Options, file_size: int) -> Candidate:
    def refuse() -> Table:
        raise UserError(f"sheet {sheet.name!r} has no table; choose another with --sheet")

    start = sheet.to_python(nrows=options.skip + 1000)
    first = first_rows(_rows(sheet, start, options))
    try:
        layout = find_layout(first, options)
    except UserError:  # it is empty, or has only a title
        return Candidate(sheet.name, False, False, refuse)
    return candidate(sheet.name, layout, partial(_read_sheet, sheet, layout, options, file_size))


def _first_line(sheet: Any) -> int:
    return sheet.start[0] + 1 if sheet.start else 1


def _rows(sheet: Any, values: list[list[Any]], options: Options) -> Iterator[Row]:
    for line, row in enumerate(values, _first_line(sheet)):
        if line > options.skip:
            yield line, [_text_of(value, options.decimal or ".") for value in row]


def _read_sheet(sheet: Any, layout: Layout, options: Options, file_size: int) -> Table:
    values = sheet.to_python()
    table = assemble(_rows(sheet, values, options), layout, options, file_size)
    table.decimal = options.decimal or "."
    rows = [values[line - _first_line(sheet)] for line in table.lines]
    for place, column in enumerate(table.columns):
        column.stored = partial(_stored, rows, place)
    return table


def _stored(rows: Sequence[list[Any]], column: int) -> list[Any]:
    """Return a column's values. A sheet has no type for integers, but its readers find them."""
    values = [row[column] for row in rows]
    floats = [value for value in values if type(value) is float]
    if all(value.is_integer() and abs(value) < _EXACT_INTEGERS for value in floats):
        values = [int(value) if type(value) is float else value for value in values]
    return [None if value == "" else value for value in values]


def _text_of(value: Any, mark: str) -> str:
    if isinstance(value, timedelta):
        return str(value).replace(", ", " ").replace(".", mark)
    if type(value) is float:
        return repr(value).removesuffix(".0").replace(".", mark)
    return str(value)
