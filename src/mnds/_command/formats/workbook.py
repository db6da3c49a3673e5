"""The sheets of an Excel or OpenDocument workbook."""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from datetime import timedelta
from functools import partial
from typing import Any

from mnds._command import UserError
from mnds._command.assembly import assemble
from mnds._command.formats.choosing import Candidate, candidate, choose
from mnds._command.formats.others import reading_as
from mnds._command.header import Layout, Row, find_layout, first_rows
from mnds._command.limits import check_shape, check_size
from mnds._command.options import Options
from mnds._command.table import Table

_KIND = "an Excel or OpenDocument workbook"
_EXACT_INTEGERS = 1e15  # a sheet shows 15 digits
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d+)"[^>/]*>')
_SHARED_STRING = re.compile(rb"""\bt=["']s["'][^<]*<(?:\w+:)?v>(\d{1,9})<""")


def read_workbook(data: bytes, options: Options) -> Table:
    with reading_as(_KIND):
        if data.startswith(b"PK"):
            _check_zip(data)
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


def _check_zip(data: bytes) -> None:
    """Raise unless it is a workbook of a size that can be read."""
    try:
        package = zipfile.ZipFile(io.BytesIO(data))
    except zipfile.BadZipFile:
        raise UserError("the file is a damaged workbook or ZIP archive; save it as CSV") from None
    names = package.namelist()
    if not any(name.startswith("xl/") or name == "content.xml" for name in names):
        if all(name.endswith(".npy") for name in names):
            raise UserError("the file is a .npz archive; save one of its arrays with numpy.save")
        raise UserError("the file is a ZIP archive, but no workbook; unpack it first")
    check_size(sum(entry.file_size for entry in package.infolist()), len(data))

    # The library makes room for every cell up to the farthest, and copies each shared string.
    shared = package.read("xl/sharedStrings.xml") if "xl/sharedStrings.xml" in names else b""
    lengths = dict(enumerate(map(len, re.split(rb"<(?:\w+:)?si\b", shared)[1:])))
    copied = 0
    for name in filter(re.compile(r"xl/worksheets/[^/]+\.xml").fullmatch, names):
        sheet = package.read(name)
        cells = _FILLED_CELL.findall(sheet)
        width = max(map(_column_number, {letters for letters, _ in cells}), default=0)
        check_shape(max((int(row) for _, row in cells), default=0), width, len(data))
        copied += sum(lengths.get(int(number), 0) for number in _SHARED_STRING.findall(sheet))
    check_size(copied, len(data))


def _column_number(letters: bytes) -> int:
    """Return 1 for A, and 27 for AA."""
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1]))
