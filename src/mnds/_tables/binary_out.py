"""A Table and its ranks as Parquet, Feather or a workbook, with numbers stored as numbers."""

import datetime
import math
import re
from collections.abc import Collection
from typing import Any, BinaryIO

import numpy as np

from mnds._tables import UserError
from mnds._tables.guesses.columns import is_numeric
from mnds._tables.table import as_text
from mnds._tables.text_out import Ranked
from mnds._tables.values import values_of, without

_CODE = re.compile(r"\s*(0\d|\+)")  # such as 007, which a number would not keep
_TIMES = {
    datetime.datetime: "yyyy-mm-dd hh:mm:ss",
    datetime.date: "yyyy-mm-dd",
    datetime.time: "hh:mm:ss",
    datetime.timedelta: "[h]:mm:ss",
}


def _inferred(ranked: Ranked, j: int, missing: Collection[str]) -> list[Any]:
    """A text column as numbers if that loses nothing, with None where they are missing."""
    cells = as_text(ranked.table.columns[j])
    if not is_numeric(without(cells, missing)) or any(map(_CODE.match, cells)):
        return cells
    try:
        _, values, unit = values_of(ranked.table, j, missing, sizes_matter=True)
    except UserError:
        return cells
    whole = all(re.fullmatch(r"\s*-?\d{1,19}\s*|\D*", cell) for cell in cells)
    if unit or (not whole and j not in ranked.numeric and len(set(values)) < len(set(cells))):
        return cells  # the unit would be lost, or versions such as 1.1 and 1.10 would merge
    numbers = [None if math.isnan(value) else value for value in values.tolist()]
    if whole and not np.isinf(values).any():
        exact = [None if n is None else int(cell) for n, cell in zip(numbers, cells, strict=True)]
        return exact if all(abs(number or 0) < 2**63 for number in exact) else cells
    return cells if any(re.fullmatch(r"\s*-?\d{16,}\s*", cell) for cell in cells) else numbers


def _names(ranked: Ranked) -> list[str]:
    """All different."""
    names: list[str] = []
    for j in range(0 if ranked.ranks_only else len(ranked.table.columns)):
        name = ranked.table.names[j] if ranked.table.names else ""
        name = name or ("index" if j == 0 and ranked.table.heading else f"column {j + 1}")
        while name in names:
            name += f"_{j + 1}"
        names.append(name)
    return [*names, ranked.rank_name]


def write_arrow(stream: BinaryIO, ranked: Ranked, kind: str, missing: Collection[str]) -> None:
    import pyarrow as pa
    from pyarrow import feather, parquet

    columns = []
    for j, cells in enumerate([] if ranked.ranks_only else ranked.table.columns):
        if isinstance(stored := ranked.table.typed.get(j), pa.ChunkedArray):
            columns.append(stored)
        elif not isinstance(cells, list) and cells.dtype.kind in "biuf" and cells.itemsize <= 8:
            columns.append(pa.array(cells.astype(cells.dtype.newbyteorder("="))))
        else:
            columns.append(pa.array(_inferred(ranked, j, missing)))
    table = pa.table([*columns, ranked.ranks], names=_names(ranked))
    table = table if ranked.rows is None else table.take(ranked.rows)
    (parquet.write_table if kind == "parquet" else feather.write_feather)(table, stream)


def _sheet_values(ranked: Ranked, j: int, missing: Collection[str]) -> list[Any]:
    stored, cells = ranked.table.typed.get(j), ranked.table.columns[j]
    if isinstance(stored, list):
        return stored
    if not isinstance(cells, list):
        return cells.tolist() if cells.dtype.kind in "biuf" else as_text(cells)
    return _inferred(ranked, j, missing) if stored is None else cells


def write_workbook(stream: BinaryIO, ranked: Ranked, missing: Collection[str]) -> None:
    import xlsxwriter

    table = ranked.table
    places = range(0 if ranked.ranks_only else len(table.columns))
    columns = [*(_sheet_values(ranked, j, missing) for j in places), ranked.ranks.tolist()]
    rows = range(len(ranked.ranks)) if ranked.rows is None else ranked.rows.tolist()
    heading = [[*row, "" if i else ranked.rank_name] for i, row in enumerate(table.heading)]
    heading = heading if heading and not ranked.ranks_only else [_names(ranked)]
    if len(heading) + len(rows) > 1 << 20 or len(columns) > 1 << 14:
        raise UserError("a sheet holds 1,048,576 rows by 16,384 columns; write .parquet or .csv")
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        formats = {kind: book.add_format({"num_format": code}) for kind, code in _TIMES.items()}
        for i, values in enumerate(
            [*heading, *([column[row] for column in columns] for row in rows)]
        ):
            for j, value in enumerate(values):
                if type(value) in formats:
                    sheet.write_datetime(i, j, value, formats[type(value)])
                elif _fits_a_cell(value):
                    sheet.write(i, j, value)
                elif value and value == value and sheet.write_string(i, j, str(value)):
                    raise UserError("a cell holds 32,767 characters; write .parquet or .csv")


def _fits_a_cell(value: Any) -> bool:
    """As a number or a truth value. A spreadsheet keeps 15 digits."""
    return (
        math.isfinite(value)
        if type(value) is float
        else isinstance(value, int) and abs(value) < 1e15
    )
