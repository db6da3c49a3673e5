"""A table and its ranks as a workbook."""

import datetime
import io
import math
from typing import Any, BinaryIO

from mnds._tables import UserError
from mnds._tables.cells import NumberCells
from mnds._tables.output.numbers import TypedColumns, encodable
from mnds._tables.output.ranked import Ranked

_TIMES = {
    datetime.datetime: "yyyy-mm-dd hh:mm:ss",
    datetime.date: "yyyy-mm-dd",
    datetime.time: "hh:mm:ss",
    datetime.timedelta: "[h]:mm:ss",
}
_SHEET_ROWS = 1 << 20
_SHEET_COLUMNS = 1 << 14


def write_workbook(stream: BinaryIO, ranked: Ranked) -> None:
    import xlsxwriter

    rows = range(len(ranked.ranks)) if ranked.rows is None else ranked.rows.tolist()
    heading = list(map(encodable, ranked.heading() or [ranked.distinct_names()]))
    if len(heading) + len(rows) > _SHEET_ROWS or len(ranked.columns()) >= _SHEET_COLUMNS:
        raise UserError("a sheet holds 1,048,576 rows by 16,384 columns; write .parquet or .csv")
    columns = [*_sheet_columns(ranked), ranked.ranks.tolist()]
    body = [[column[row] for column in columns] for row in rows]
    package = io.BytesIO()  # the library seeks in its file, and hides the errors of writing
    with xlsxwriter.Workbook(package, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        formats = {kind: book.add_format({"num_format": code}) for kind, code in _TIMES.items()}
        for row, values in enumerate(heading + body):
            for column, value in enumerate(values):
                _write_cell(sheet, row, column, value, formats)
    stream.write(package.getbuffer())


def _sheet_columns(ranked: Ranked) -> list[list[Any]]:
    typed = TypedColumns(ranked, "{:.15g}".format)  # a spreadsheet keeps 15 digits
    columns = []
    for column, cells in enumerate(ranked.columns()):
        if ranked.table.sheet is not None:
            columns.append(ranked.table.sheet[column])
        elif isinstance(cells, NumberCells):
            columns.append(cells.array.tolist())
        elif ranked.table.arrow is not None:  # which stored them as text or times
            columns.append(cells.texts())
        else:
            columns.append(encodable(typed.values(column)))
    return columns


def _write_cell(sheet: Any, row: int, column: int, value: Any, formats: dict[Any, Any]) -> None:
    if type(value) in formats:
        sheet.write_datetime(row, column, value, formats[type(value)])
    elif _fits_a_cell(value):
        sheet.write(row, column, value)
    elif value and value == value:  # neither empty nor NaN
        was_cut = sheet.write_string(row, column, str(value))
        if was_cut:
            raise UserError("a cell holds 32,767 characters; write .parquet or .csv")


def _fits_a_cell(value: Any) -> bool:
    """Whether a spreadsheet can keep it as a number or a truth value."""
    if type(value) is float:
        return math.isfinite(value)
    return isinstance(value, int) and abs(value) < 1e15
