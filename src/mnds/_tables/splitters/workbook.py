"""One sheet of an Excel or OpenDocument workbook."""

import io
import re
import zipfile
from collections.abc import Sequence
from datetime import timedelta
from typing import Any, NamedTuple

from mnds._tables import UserError
from mnds._tables.grid import Grid, Row, first_rows_of
from mnds._tables.names import has_named_columns, key_of
from mnds._tables.options import Options
from mnds._tables.splitters.typed import reading_as
from mnds._tables.unpacking import check_unpacked_size

_EXACT_INTEGERS = 1e15  # a sheet shows 15 digits
_ROWS_SEARCHED = 200  # for the names of columns


class Sheet(NamedTuple):
    name: str
    others: list[str]  # the names of the sheets that the user may have meant instead
    grid: Grid
    values: dict[int, list[Any]]  # by line, as the workbook held them

    def stored(self, column: int, lines: Sequence[int]) -> list[Any]:
        """Return a column's values. A sheet has no type for integers, but its readers find them."""
        values = [self.values[line][column] for line in lines]
        floats = [value for value in values if type(value) is float]
        if all(value.is_integer() and abs(value) < _EXACT_INTEGERS for value in floats):
            values = [int(value) if type(value) is float else value for value in values]
        return [None if value == "" else value for value in values]


def read_sheet(data: bytes, options: Options) -> Sheet:
    """Return the sheet that the user names, or else the first with their columns or any."""
    with reading_as("an Excel or OpenDocument workbook"):
        if data.startswith(b"PK"):
            _check_zip(data)
        from python_calamine import CalamineWorkbook

        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        if options.sheet is None:
            sheet = _likeliest_sheet(book, options)
        else:
            sheet = _named_sheet(book, options.sheet)
        first_line = sheet.start[0] + 1 if sheet.start else 1
        values = dict(enumerate(sheet.to_python(), first_line))
    mark = options.decimal or "."
    rows = [
        Row(line, [_text_of(value, mark) for value in row])
        for line, row in values.items()
        if line > options.skip and row
    ]
    first_rows = list(first_rows_of(rows))
    if not first_rows:
        raise UserError(f"sheet {sheet.name!r} has no rows; choose another with --sheet")
    others = []
    if options.sheet is None:
        others = [name for name in book.sheet_names if name != sheet.name]
    return Sheet(sheet.name, others, Grid(rows, first_rows, is_whole_file=False), values)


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
    check_unpacked_size(sum(entry.file_size for entry in package.infolist()), len(data))
    # The library makes room for every cell up to the farthest, so that is what counts.
    for name in filter(re.compile(r"xl/worksheets/[^/]+\.xml").fullmatch, names):
        cells = re.findall(rb'<c r="([A-Z]+)(\d+)"[^>/]*>', package.read(name))
        width = max((int(letters, 36) for letters in {each for each, _ in cells}), default=0)
        check_unpacked_size(width * max((int(row) for _, row in cells), default=0), len(data))


def _likeliest_sheet(book: Any, options: Options) -> Any:
    first_filled = None
    for sheet in map(book.get_sheet_by_name, book.sheet_names):
        if not sheet.height:
            continue
        rows = sheet.to_python(nrows=_ROWS_SEARCHED)
        if any(has_named_columns([_text_of(cell, ".") for cell in row], options) for row in rows):
            return sheet
        if first_filled is None:
            first_filled = sheet
    return book.get_sheet_by_index(0) if first_filled is None else first_filled


def _named_sheet(book: Any, wanted: str) -> Any:
    names = book.sheet_names
    place_of = {str(place + 1): place for place in range(len(names))}
    place_of |= {key_of(name): place for place, name in enumerate(names)}
    if key_of(wanted) not in place_of:
        raise UserError(f"--sheet: there is no sheet {wanted!r}; use one of {', '.join(names)}")
    return book.get_sheet_by_index(place_of[key_of(wanted)])


def _text_of(value: Any, mark: str) -> str:
    if isinstance(value, timedelta):
        return str(value).replace(", ", " ").replace(".", mark)
    if type(value) is float:
        return repr(value).removesuffix(".0").replace(".", mark)
    return str(value)
