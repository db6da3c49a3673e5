"""A table and its ranks as Parquet or Feather."""

import json
from collections.abc import Callable
from typing import Any, BinaryIO

import numpy as np

from mnds._input import without_views
from mnds._tables import UserError
from mnds._tables.cells import NumberCells
from mnds._tables.output.numbers import TypedColumns, encodable
from mnds._tables.output.ranked import Ranked
from mnds._types import Indices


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
    stored = None if ranked.ranks_only else ranked.table.arrow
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
    table = pa.table(columns, schema=pa.schema(fields, stored.schema.metadata))
    pandas = stored.schema.pandas_metadata
    levels = len(pandas.get("column_indexes", ())) if pandas else 1
    rank_name = str((names[-1], *[""] * (levels - 1))) if levels > 1 else names[-1]
    table = table.append_column(rank_name, [ranked.ranks])
    if ranked.rows is None:
        return table
    table = table.take(ranked.rows)
    return _with_index_of_rows(table, pandas, ranked.rows) if pandas else table


def _new_columns(ranked: Ranked) -> list[Any]:
    import pyarrow as pa

    typed = TypedColumns(ranked, repr)
    columns = []
    for column, cells in enumerate(ranked.columns()):
        if isinstance(cells, NumberCells) and cells.array.itemsize <= 8:
            columns.append(pa.array(cells.array.astype(cells.array.dtype.newbyteorder("="))))
        else:
            columns.append(pa.array(encodable(typed.values(column))))
    return columns


def _with_index_of_rows(table: Any, pandas: dict[str, Any], rows: Indices) -> Any:
    """Return the table with the labels of its rows, where pandas stored an index as a range.

    A range describes the rows only while all stay in their order. A bare count just starts again.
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
    return table.replace_schema_metadata(table.schema.metadata | {b"pandas": json.dumps(pandas)})
