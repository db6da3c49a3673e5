"""A table and its ranks as Parquet or Feather."""

import json
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime, time
from typing import Any, BinaryIO

import numpy as np

from mnds._command import UserError
from mnds._command.writing.ranked import Ranked
from mnds._command.writing.values import TypedColumns, encodable
from mnds._input.arrow_views import without_views
from mnds._types import Indices

_SPARKS_SCHEMA = b"org.apache.spark.sql.parquet.row.metadata"


def write_parquet(stream: BinaryIO, ranked: Ranked) -> None:
    from pyarrow import parquet

    _write(parquet.write_table, stream, ranked)


def write_feather(stream: BinaryIO, ranked: Ranked) -> None:
    from pyarrow import feather

    _write(feather.write_feather, stream, ranked)


def _write(save: Callable[[Any, BinaryIO], None], stream: BinaryIO, ranked: Ranked) -> None:
    import pyarrow as pa

    try:
        save(_arrow_table(ranked), stream)
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid, pa.ArrowTypeError) as error:
        raise UserError(
            f"a column cannot be written in that format ({error}); write .csv"
        ) from None


def _arrow_table(ranked: Ranked) -> Any:
    """Return the rows that are to be written, with all that an Arrow file said of its columns."""
    import pyarrow as pa

    names = encodable(ranked.distinct_names())
    stored = None if ranked.options.ranks_only else ranked.table.arrow
    if stored is None:
        table = pa.table([*_new_columns(ranked), ranked.ranks], names=names)
        return table if ranked.rows is None else table.take(ranked.rows)

    fields = [
        field.with_name(name).with_type(without_views(field.type))
        for field, name in zip(stored.schema, names, strict=False)
    ]
    columns = [
        column.cast(field.type) for column, field in zip(stored.columns, fields, strict=True)
    ]
    metadata = dict(stored.schema.metadata or {})
    metadata.pop(_SPARKS_SCHEMA, None)  # or Spark would not see the ranks
    table = pa.table(columns, schema=pa.schema(fields, metadata or None))
    pandas = _without_what_is_stale(stored.schema.pandas_metadata, stored)
    levels = len(pandas.get("column_indexes", ())) if pandas else 1
    rank_name = str((names[-1], *[""] * (levels - 1))) if levels > 1 else names[-1]
    table = table.append_column(rank_name, [ranked.ranks])
    if ranked.rows is not None:
        table = table.take(ranked.rows)
    if not pandas:
        return table
    if ranked.rows is not None:
        table = _with_index_of_rows(table, pandas, ranked.rows)
    # pandas casts the labels of the columns to their stored type, and "rank" is no number or date.
    for level in pandas.get("column_indexes", ()):
        if level.get("pandas_type") not in ("unicode", "object"):
            level.update(pandas_type="unicode", numpy_type="object", metadata={"encoding": "UTF-8"})
    return table.replace_schema_metadata(table.schema.metadata | {b"pandas": json.dumps(pandas)})


def _without_what_is_stale(pandas: dict[str, Any] | None, table: Any) -> dict[str, Any] | None:
    """Return pandas' metadata, less what it says of rows and columns that the table lacks.

    A part of a partitioned data set has the metadata of the whole.
    """
    if not pandas:
        return None

    def is_there(index: Any) -> bool:
        if isinstance(index, dict):
            return len(range(index["start"], index["stop"], index["step"])) == len(table)
        return index in table.column_names

    pandas["index_columns"] = list(filter(is_there, pandas.get("index_columns", ())))
    entries = pandas.get("columns", ())
    pandas["columns"] = [each for each in entries if is_there(each.get("field_name", each["name"]))]
    return pandas


def _new_columns(ranked: Ranked) -> list[Any]:
    import pyarrow as pa

    typed = TypedColumns(ranked, repr)
    columns = []
    for column, cells in enumerate(ranked.columns()):
        if cells.array is not None and cells.array.itemsize <= 8:
            columns.append(pa.array(cells.array.astype(cells.array.dtype.newbyteorder("="))))
            continue
        values = encodable(typed.values(column))
        array = _of_one_type(values)
        if array is None:
            texts = encodable(cells.all_texts())
            numbers = typed.objective(column, texts) if column in ranked.objectives else None
            pairs = zip(values, texts, strict=True)
            array = pa.array(numbers or [None if value is None else text for value, text in pairs])
        columns.append(array)
    return columns


def _of_one_type(values: list[Any]) -> Any:
    """Return the values as an array, or None if no one type holds them all as they are."""
    import pyarrow as pa

    kinds = _kinds_of(values)
    if kinds == {date, datetime}:  # a sheet's reader gives a time at midnight as a date
        values = [datetime.combine(each, time()) if type(each) is date else each for each in values]
    elif (len(kinds) > 1 and kinds != {int, float}) or dict in kinds:
        return None
    kind = None if kinds else pa.string()
    with suppress(pa.ArrowException, OverflowError, TypeError, ValueError):
        return pa.array(values, kind)
    if kinds == {int}:  # Arrow tries only signed integers
        with suppress(pa.ArrowException, OverflowError, TypeError):
            return pa.array(values, pa.uint64())
    return None


def _kinds_of(values: list[Any]) -> set[type]:
    """Return the types of the values that are not missing, and of those within lists."""
    kinds = set(map(type, values))
    if list in kinds:
        kinds |= _kinds_of([item for each in values if type(each) is list for item in each])
    return kinds - {list, type(None)}


def _with_index_of_rows(table: Any, pandas: dict[str, Any], rows: Indices) -> Any:
    """Return the table with the labels of its rows, where pandas stored an index as a range.

    A range describes the rows only while all stay in their order. A bare count just starts again.
    `pandas`, the metadata, is changed to suit.
    """
    index = next(iter(pandas.get("index_columns", ())), None)
    if not isinstance(index, dict):
        return table
    pandas["index_columns"] = []
    name = index["name"]
    if (name, index["start"], index["step"]) != (None, 0, 1):
        field = "__index_level_0__" if name in (None, *table.column_names) else str(name)
        table = table.append_column(field, [index["start"] + index["step"] * rows.astype(np.int64)])
        pandas["index_columns"] = [field]
        types = {"pandas_type": "int64", "numpy_type": "int64", "metadata": None}
        pandas["columns"].append({"name": name, "field_name": field, **types})
    return table
