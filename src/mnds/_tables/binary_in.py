"""Read .npy, Parquet, Feather and workbooks, each through its library."""

import argparse
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from itertools import islice
from typing import Any

import numpy as np

from mnds._extras import MissingExtra, needing
from mnds._tables import UserError
from mnds._tables.formats import check_unpacked_size
from mnds._tables.grid import assemble
from mnds._tables.records import SAMPLE, Record, is_blank
from mnds._tables.table import Cells, Table, key_of


@contextmanager
def _reading(kind: str) -> Iterator[None]:
    try:
        with needing("tables"):
            yield
    except MissingExtra as error:
        raise UserError(f"the file is {kind}, and {error}") from None
    except (UserError, MemoryError, KeyboardInterrupt):
        raise
    except BaseException as error:  # damage shows in many ways, a Rust panic among them
        raise UserError(f"cannot read the file as {kind} ({error}); save it again") from None


def read_npy(data: bytes) -> Table:
    with _reading("a .npy array"):
        stored = np.load(io.BytesIO(data), allow_pickle=False)
    names = list(stored.dtype.names or ())
    columns = [stored[name] for name in names] or list(stored.T if stored.ndim == 2 else ())
    if not columns or any(column.ndim != 1 for column in columns):
        raise UserError(f"the array has shape {stored.shape}; save N rows by M objectives")
    return Table(columns, names, [names] if names else [], range(1, len(stored) + 1))


def read_arrow(data: bytes, kind: str) -> Table:
    with _reading(kind.capitalize()):
        import pyarrow as pa
        from pyarrow import dataset, feather, parquet

        buffer = pa.py_buffer(data)
        if kind == "parquet":
            file = parquet.ParquetFile(buffer)
            groups = map(file.metadata.row_group, range(file.num_row_groups))
            sizes = (max(g.total_byte_size, g.num_rows * g.num_columns) for g in groups)
            check_unpacked_size(sum(sizes), len(data))
            stored = file.read()
        elif data.startswith(b"ARROW1"):
            fragment = dataset.IpcFileFormat().make_fragment(buffer)
            check_unpacked_size(fragment.count_rows() * len(fragment.physical_schema), len(data))
            stored = feather.read_table(buffer)
        else:
            first = data.startswith(b"FEA1")
            stored = feather.read_table(buffer) if first else pa.ipc.open_stream(buffer).read_all()
        stored.validate(full=True)
        names, index = (
            stored.column_names,
            (stored.schema.pandas_metadata or {}).get("index_columns", ()),
        )
        columns = [_arrow_cells(column) for column in stored.columns]
    if not columns:
        raise UserError("the table has no columns; save one that has")
    table = Table(columns, names, [names], range(1, len(stored) + 1))
    table.labels = {j for j, name in enumerate(names) if name in index}
    table.typed = dict(enumerate(stored.columns))
    return table


def _arrow_cells(column: Any) -> Cells:
    import pyarrow as pa

    kind, unit = column.type, ""
    if pa.types.is_integer(kind) or pa.types.is_floating(kind):
        if not column.null_count:
            return np.asarray(column)
        column = column.cast(pa.float32()) if kind == pa.float16() else column
        return np.ma.array(np.asarray(column.fill_null(0)), mask=np.asarray(column.is_null()))
    if pa.types.is_duration(kind):
        column, unit = column.cast(pa.int64()), f" {kind.unit}"
    elif pa.types.is_temporal(kind):
        column = column.cast(pa.string())
    return ["" if value is None else f"{value}{unit}" for value in column.to_pylist()]


def _check_zip(data: bytes) -> None:
    """The library makes room for every cell up to the farthest, so that is what counts."""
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
    for name in filter(re.compile(r"xl/worksheets/[^/]+\.xml").fullmatch, names):
        cells = re.findall(rb'<c r="([A-Z]+)(\d+)"[^>/]*>', package.read(name))
        width = max((int(letters, 36) for letters in {each for each, _ in cells}), default=0)
        check_unpacked_size(width * max((int(row) for _, row in cells), default=0), len(data))


def _sheet(book: Any, wanted: str | None) -> Any:
    names = book.sheet_names
    if wanted is None:
        sheets = map(book.get_sheet_by_name, names)
        return next((sheet for sheet in sheets if sheet.height), book.get_sheet_by_index(0))
    keys = [*map(key_of, names), *(str(place + 1) for place in range(len(names)))]
    if key_of(wanted) not in keys:
        raise UserError(f"--sheet: there is no sheet {wanted!r}; use one of {', '.join(names)}")
    return book.get_sheet_by_index(keys.index(key_of(wanted)) % len(names))


def _sheet_text(value: Any, mark: str) -> str:
    if isinstance(value, timedelta):
        return str(value).replace(", ", " ").replace(".", mark)
    return repr(value).removesuffix(".0").replace(".", mark) if type(value) is float else str(value)


def read_workbook(data: bytes, options: argparse.Namespace, keep_blank: bool) -> Table:
    with _reading("an Excel or OpenDocument workbook"):
        if data.startswith(b"PK"):
            _check_zip(data)
        from python_calamine import CalamineWorkbook

        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheet = _sheet(book, options.sheet)
        values = dict(enumerate(sheet.to_python(), sheet.start[0] + 1 if sheet.start else 1))
    mark = options.decimal or "."
    rows = [
        Record(line, [_sheet_text(value, mark) for value in row])
        for line, row in values.items()
        if line > options.skip and row
    ]
    first_rows = list(islice((row for row in rows if not is_blank(row.cells)), SAMPLE))
    if not first_rows:
        raise UserError(f"sheet {sheet.name!r} has no rows; choose another with --sheet")
    table = assemble(first_rows, rows, options, keep_blank, "")
    table.decimal = mark
    table.typed = {j: [values[line][j] for line in table.lines] for j in range(len(table.columns))}
    if options.sheet is None and len(book.sheet_names) > 1:
        table.notes.append(f"read sheet {sheet.name!r}; --sheet chooses another")
    return table
