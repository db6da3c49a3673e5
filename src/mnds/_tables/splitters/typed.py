"""Files whose columns have types of their own: .npy, Parquet and Feather."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds._extras import MissingExtra, needing
from mnds._tables import UserError
from mnds._tables.cells import Cells, NumberCells, TextCells
from mnds._tables.table import Table
from mnds._tables.unpacking import check_unpacked_size


@contextmanager
def reading_as(kind: str) -> Iterator[None]:
    """Turn whatever a library raises over a file into a one-line message."""
    try:
        with needing("tables"):
            yield
    except MissingExtra as error:
        raise UserError(f"the file is {kind}, and {error}") from None
    except (UserError, MemoryError, KeyboardInterrupt):
        raise
    except BaseException as error:  # damage shows in many ways, a Rust panic among them
        raise UserError(f"cannot read the file as {kind} ({error}); save it again") from None


def read_npy(file: io.BytesIO, *_: object) -> Table:
    with reading_as("a .npy array"):
        stored = np.load(file, allow_pickle=False)
    names = list(stored.dtype.names or ())
    arrays = [stored[name] for name in names]
    if not names and stored.ndim == 2:
        arrays = list(stored.T)
    if not arrays or any(array.ndim != 1 for array in arrays):
        raise UserError(f"the array has shape {stored.shape}; save N rows by M objectives")
    heading = [names] if names else []
    lines = range(1, len(stored) + 1)
    return Table(list(map(_npy_cells, arrays)), names, heading, lines, format="npy", decimal=".")


def _npy_cells(array: NDArray[Any]) -> Cells:
    if array.dtype.kind in "biuf":
        return NumberCells(array)
    with reading_as("a .npy array"):
        stored = array.tolist if array.dtype.kind == "U" else None
        return TextCells([str(cell) for cell in array], stored)


def read_parquet(file: io.BytesIO, *_: object) -> Table:
    return _arrow_table(file.getvalue(), "parquet", _load_parquet)


def read_feather(file: io.BytesIO, *_: object) -> Table:
    return _arrow_table(file.getvalue(), "feather", _load_feather)


def _arrow_table(data: bytes, kind: str, load: Callable[[bytes], Any]) -> Table:
    with reading_as(kind.capitalize()):
        stored = load(data)
        stored.validate(full=True)
        names = stored.column_names
        index = (stored.schema.pandas_metadata or {}).get("index_columns", ())
        columns = [_arrow_cells(column) for column in stored.columns]
    if not columns:
        raise UserError("the table has no columns; save one that has")
    table = Table(columns, names, [names], range(1, len(stored) + 1), format=kind)
    table.labels = {column for column, name in enumerate(names) if name in index}
    table.arrow = stored
    return table


def _load_parquet(data: bytes) -> Any:
    import pyarrow as pa
    from pyarrow import parquet

    file = parquet.ParquetFile(pa.py_buffer(data))
    size = 0
    for group in map(file.metadata.row_group, range(file.num_row_groups)):
        size += max(group.total_byte_size, group.num_rows * group.num_columns)
    check_unpacked_size(size, len(data))
    return file.read()


def _load_feather(data: bytes) -> Any:
    import pyarrow as pa
    from pyarrow import dataset, feather

    buffer = pa.py_buffer(data)
    if data.startswith(b"ARROW1"):
        fragment = dataset.IpcFileFormat().make_fragment(buffer)
        check_unpacked_size(fragment.count_rows() * len(fragment.physical_schema), len(data))
    elif not data.startswith(b"FEA1"):
        return pa.ipc.open_stream(buffer).read_all()
    return feather.read_table(buffer)


def _arrow_cells(column: Any) -> Cells:
    import pyarrow as pa

    kind = column.type
    if pa.types.is_integer(kind) or pa.types.is_floating(kind):
        if not column.null_count:
            return NumberCells(np.asarray(column))
        if kind == pa.float16():
            column = column.cast(pa.float32())
        values = np.asarray(column.fill_null(0))
        return NumberCells(np.ma.array(values, mask=np.asarray(column.is_null())))
    shown = column
    unit = ""
    if pa.types.is_duration(kind):
        shown = column.cast(pa.int64())
        unit = f" {kind.unit}"
    elif pa.types.is_temporal(kind):
        with suppress(pa.ArrowException):  # as for an interval, which Arrow cannot spell
            shown = column.cast(pa.string())
    texts = ["" if value is None else f"{value}{unit}" for value in shown.to_pylist()]
    return TextCells(texts, column.to_pylist)
