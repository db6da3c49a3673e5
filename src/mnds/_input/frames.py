"""Column-wise tables of any library, known by what they can do and never imported."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mnds._types import Table

_UNNAMED_INDEX = re.compile(r"__index_level_\d+__")
_FLOATS = {np.dtype(np.float64), np.dtype(np.float32)}
_POLARS = {"Float64", "Float32"}


class Frame(NamedTuple):
    """The columns are still their library's. An index that is stored as one is left out."""

    names: list[Any]
    columns: list[Any]
    rows: int

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, len(self.columns)


def unwrapped(table: Table) -> Table:
    """What a narwhals object stands for."""
    return table.to_native() if hasattr(type(table), "to_native") else table


def _stored_names(table: Table) -> list[Any] | None:
    if isinstance(table, np.ndarray):
        return list(table.dtype.names) if table.dtype.names and table.ndim == 1 else None
    if hasattr(type(table), "__len__"):  # a lazy frame has none
        for attribute in ("column_names", "colnames", "columns"):
            if hasattr(type(table), attribute):
                return list(getattr(table, attribute))
    return None


def _stored_index(table: Table) -> list[Any]:
    """What Arrow noted of a pandas index: each level's column, or its range."""
    schema = table.schema if hasattr(type(table), "schema") else None
    return list((getattr(schema, "pandas_metadata", None) or {}).get("index_columns", ()))


def _objective_places(table: Table, names: list[Any]) -> list[int]:
    index = _stored_index(table)
    return [
        j
        for j, name in enumerate(names)
        if not isinstance(name, str) or not (name in index or _UNNAMED_INDEX.fullmatch(name))
    ]


def as_frame(table: Table) -> Frame | None:
    table = unwrapped(table)
    if (names := _stored_names(table)) is None:
        return None
    if hasattr(type(table), "iloc"):  # only these two allow a name twice
        columns = [column for _, column in table.items()]
    elif hasattr(type(table), "column"):
        columns = [table.column(j) for j in range(len(names))]
    else:
        columns = [table[name] for name in names]
    places = _objective_places(table, names)
    return Frame([names[j] for j in places], [columns[j] for j in places], len(table))


def plain_frame(table: Table) -> NDArray[Any] | None:
    """Quickly, if every column of a pandas or polars frame holds floats. Nulls become NaN."""
    kind = type(table)
    if hasattr(kind, "iloc") and table.ndim == 2:
        # The public `dtypes` builds a Series, which takes as long as ranking 1,000 rows.
        listed = getattr(getattr(table, "_mgr", None), "get_dtypes", None)
        if _FLOATS.issuperset(listed() if listed else table.dtypes):
            return table.to_numpy() if _all_objectives(table.columns.values) else None
    elif hasattr(kind, "get_columns") and {type(t).__name__ for t in table.dtypes} <= _POLARS:
        columns = [column.to_numpy() for column in table.get_columns()]
        return np.array(columns).T if columns and _all_objectives(table.columns) else None
    return None


def _all_objectives(names: Sequence[Any]) -> bool:
    """pandas stores an unnamed index last."""
    last = names[-1] if len(names) else None
    return not (isinstance(last, str) and _UNNAMED_INDEX.fullmatch(last))


def column_names(table: Table) -> list[Any] | None:
    """Those of the objectives, or None if they have none."""
    table = unwrapped(table)
    if isinstance(table, list | tuple) and table:  # of named tuples, records or Series
        row = table[0]
        if hasattr(row, "iloc"):
            return list(row.index)
        fields = row.dtype.names if isinstance(row, np.void) else getattr(row, "_fields", None)
        return list(fields) if fields else None
    names = _stored_names(table)
    return None if names is None else [names[j] for j in _objective_places(table, names)]


def row_labels(table: Table) -> Any:
    """The pandas index of a frame or Series, also where Arrow stores it; otherwise None."""
    table = unwrapped(table)
    if hasattr(type(table), "iloc"):
        return table.index
    levels = []
    for level in _stored_index(table):
        if isinstance(level, dict):
            span = range(level["start"], level["stop"], level["step"])
            return span if len(span) == len(table) else None
        if level not in table.column_names:
            return None
        levels.append(table.column(level).to_pylist())
    return (
        None if not levels else levels[0] if len(levels) == 1 else list(zip(*levels, strict=True))
    )
