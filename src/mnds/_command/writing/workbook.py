"""A table and its ranks as a workbook."""

import datetime
import io
import math
from decimal import Decimal
from typing import Any, BinaryIO

from mnds._command import UserError
from mnds._command.writing.ranked import Ranked
from mnds._command.writing.values import TypedColumns, encodable

_TIMES = {
    datetime.datetime: "yyyy-mm-dd hh:mm:ss",
    datetime.date: "yyyy-mm-dd",
    datetime.time: "hh:mm:ss",
    datetime.timedelta: "[h]:mm:ss",
}
_LARGEST_INTEGER = 10**15  # from here, a spreadsheet shows zeros for the last digits
_FIRST_YEAR = 1901  # spreadsheets count days from 1900, and wrongly take it for a leap year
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
    """Return each column's values, with its text for any that a cell cannot hold."""
    typed = TypedColumns(ranked, "{:.15g}".format)  # a spreadsheet shows 15 digits
    columns = []
    for column, cells in enumerate(ranked.columns()):
        values = typed.values(column)
        is_duration = any(isinstance(value, datetime.timedelta) for value in values)
        if is_duration and not all(map(_fits_a_cell, values)):
            values = list(cells.all_texts())  # so that all have one spelling
        elif not all(map(_fits_a_cell, values)):
            pairs = zip(values, cells.all_texts(), strict=True)
            values = [value if _fits_a_cell(value) else text for value, text in pairs]
        columns.append(encodable(values))
    return columns


def _fits_a_cell(value: Any) -> bool:
    if isinstance(value, float):
        return not math.isinf(value)
    if isinstance(value, int):
        return abs(value) < _LARGEST_INTEGER
    if isinstance(value, Decimal):
        return value.is_finite() and Decimal(repr(float(value))) == value
    if getattr(value, "microsecond", getattr(value, "microseconds", 0)) % 1000:
        return False  # a sheet holds times to a millisecond
    if isinstance(value, datetime.timedelta):
        return value >= datetime.timedelta(0)
    if isinstance(value, datetime.date | datetime.time):
        is_too_early = isinstance(value, datetime.date) and value.year < _FIRST_YEAR
        return getattr(value, "tzinfo", None) is None and not is_too_early
    return value is None or isinstance(value, str)


class _AllDigits(float):
    """The library writes 16 digits, which changes many floats, and makes the largest infinite."""

    def __format__(self, _: str) -> str:
        return repr(float(self))


def _write_cell(sheet: Any, row: int, column: int, value: Any, formats: dict[Any, Any]) -> None:
    if value is None or value == "" or value != value:
        return
    if isinstance(value, str):
        was_cut = sheet.write_string(row, column, value)
        if was_cut:
            raise UserError("a cell holds 32,767 characters; write .parquet or .csv")
    elif isinstance(value, int):
        sheet.write(row, column, value)
    elif isinstance(value, float | Decimal):
        sheet.write_number(row, column, _AllDigits(value))
    else:
        kind = next(kind for kind in _TIMES if isinstance(value, kind))
        sheet.write_datetime(row, column, value, formats[kind])
