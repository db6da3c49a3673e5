"""Parquet and Feather. A column stays Arrow's until its text is wanted."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from mnds._command import UserError
from mnds._command.formats.npy import array_column
from mnds._command.formats.others import reading_as
from mnds._command.limits import check_shape, check_size
from mnds._command.options import Options
from mnds._command.table import Column, Table

#: The first bytes of a frame of Zstandard and of LZ4, as little-endian numbers.
_FRAMES = (0xFD2FB528, 0x184D2204)


def read_parquet(data: bytes, _: Options) -> Table:
    return _table_of(data, "Parquet", _load_parquet)


def read_feather(data: bytes, _: Options) -> Table:
    return _table_of(data, "Feather", _load_feather)


def _table_of(data: bytes, kind: str, load: Callable[[bytes], Any]) -> Table:
    with reading_as(kind):
        stored = load(data)
        check_shape(stored.num_rows, stored.num_columns, len(data))
        stored.validate(full=True)
        _check_expanded_size(stored, len(data))
        names = stored.column_names
        columns = [_column_of(column, kind) for column in stored.columns]
    if not columns:
        raise UserError("the table has no columns; save one that has")
    return Table(columns, names, [names], range(1, len(stored) + 1), decimal=".", arrow=stored)


def _load_parquet(data: bytes) -> Any:
    import pyarrow as pa
    from pyarrow import parquet

    file = parquet.ParquetFile(pa.py_buffer(data))
    groups = list(map(file.metadata.row_group, range(file.num_row_groups)))
    check_size(sum(group.total_byte_size for group in groups), len(data))
    check_shape(sum(group.num_rows for group in groups), file.metadata.num_columns, len(data))
    file.scan_contents()  # which keeps nothing, and raises where `column` would end the process
    chunks = [group.column(place) for group in groups for place in range(group.num_columns)]
    check_size(sum(max(c.total_uncompressed_size, 8 * c.num_values) for c in chunks), len(data))
    # Strings are first read as the dictionaries that they are stored as, to learn their size.
    strings = {c.path_in_schema for c in chunks if c.physical_type == "BYTE_ARRAY"}
    with suppress(pa.ArrowNotImplementedError, OSError):  # some encodings have no dictionary
        packed = parquet.ParquetFile(pa.py_buffer(data), read_dictionary=list(strings))
        _check_expanded_size(packed.read(list(strings)), len(data))
    return file.read()


def _load_feather(data: bytes) -> Any:
    import pyarrow as pa
    from pyarrow import feather

    # A compressed buffer starts on a word, and the word before it is its unpacked size.
    words = np.frombuffer(data, "<u8", len(data) // 8)
    sizes = words[:-1][np.isin(words[1:] & 0xFFFFFFFF, _FRAMES)]
    check_size(int(sizes[sizes < 1 << 40].sum()), len(data))
    if data.startswith((b"ARROW1", b"FEA1")):
        return feather.read_table(pa.py_buffer(data))
    return pa.ipc.open_stream(pa.py_buffer(data)).read_all()


def _check_expanded_size(table: Any, file_size: int) -> None:
    chunks = [chunk for column in table.columns for chunk in column.chunks]
    check_size(sum(map(_expanded_size, chunks)), file_size)


def _expanded_size(array: Any) -> int:
    """Return the bytes that an array takes once each row has a copy of its string."""
    import pyarrow as pa

    if pa.types.is_dictionary(array.type):
        lengths = _lengths(array.dictionary)
        return int(lengths[np.asarray(array.indices.drop_null())].sum())
    if pa.types.is_struct(array.type):
        return sum(map(_expanded_size, array.flatten()))
    if array.type.num_fields == 1:  # a list or a map
        return _expanded_size(array.values)
    return int(_lengths(array).sum())


def _lengths(array: Any) -> Any:
    """Return the bytes of each value, which are 8 for all but strings."""
    import pyarrow as pa

    kind = str(array.type).removeprefix("large_")
    if kind in ("string_view", "binary_view") and len(array):  # each view starts with its length
        return np.frombuffer(array.buffers()[1], "<u4")[4 * array.offset :: 4][: len(array)]
    if kind in ("string", "binary"):
        from pyarrow import compute

        return np.asarray(compute.binary_length(array).fill_null(0).cast(pa.int64()))
    return np.broadcast_to(8, len(array))


def _column_of(column: Any, format_name: str) -> Column:
    import pyarrow as pa

    kind = column.type
    if pa.types.is_integer(kind) or pa.types.is_floating(kind):
        if not column.null_count:
            return array_column(np.asarray(column))
        if kind == pa.float16():
            column = column.cast(pa.float32())
        is_null = np.asarray(column.is_null())
        return array_column(np.ma.array(np.asarray(column.fill_null(0)), mask=is_null))

    def texts(start: int, stop: int) -> list[str]:
        with reading_as(format_name):
            shown, unit = column.slice(start, stop - start), ""
            if pa.types.is_duration(kind):
                shown, unit = shown.cast(pa.int64()), f" {kind.unit}"
            elif pa.types.is_temporal(kind):
                with suppress(pa.ArrowException):  # as for an interval, which Arrow cannot spell
                    shown = shown.cast(pa.string())
            return ["" if value is None else f"{value}{unit}" for value in shown.to_pylist()]

    def stored() -> list[Any]:
        if getattr(kind, "unit", None) == "ns":  # Python's times would lose the nanoseconds
            whole = np.asarray(column.cast(pa.int64()).drop_null())
            if (whole % 1000).any():
                raise ValueError("Python has no such value")
        return list(column.to_pylist())

    return Column(len(column), texts, stored=stored)
