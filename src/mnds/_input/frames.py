"""Sources that are columns of a data-frame library, which is never imported here."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from mnds._input.arrays import index_of
from mnds._input.columns import arrow_within
from mnds._input.source import Contents, Frame, Labels, Source

#: What Arrow and Parquet call the column that holds an unnamed pandas index.
_UNNAMED_INDEX = re.compile(r"__index_level_\d+__")
_NUMPY_FLOATS = {np.dtype(np.float64), np.dtype(np.float32)}
_POLARS_FLOATS = {"Float64", "Float32"}


class Series(Source):
    """One column of a library that has missing values of its own. Of structs, it is a table."""

    def cells(self) -> Contents:
        if type(getattr(self.given, "dtype", None)).__name__ == "Array":  # polars' rows of one size
            return np.asarray(self.given)
        fields = fields_of(self.given)
        if fields is not None:
            return Frame(list(fields.values()), (len(self.given), len(fields)))
        return Frame([self.given], (len(self.given),))

    def names(self) -> list[Any] | None:
        fields = fields_of(self.given)
        return None if fields is None else list(fields)

    def labels(self) -> Labels:
        return index_of(self.given)


class Levels(Source):
    """A pandas MultiIndex, whose levels are its columns."""

    def cells(self) -> Contents:
        levels = self.given.nlevels
        columns = [self.given.get_level_values(level) for level in range(levels)]
        return Frame(columns, (len(self.given), levels))


class NamedColumns(Source):
    """A table whose columns are taken by name. One that stores an index is left out."""

    def cells(self) -> Contents:
        stored = self._stored_names()
        columns = self._stored_columns(stored)
        kept = [columns[place] for place in self._places(stored)]
        return Frame(kept, (len(self.given), len(kept)))

    def names(self) -> list[Any] | None:
        stored = self._stored_names()
        return [stored[place] for place in self._places(stored)]

    def _stored_names(self) -> list[Any]:
        if hasattr(type(self.given), "column_names"):
            return list(self.given.column_names)
        if hasattr(type(self.given), "colnames"):
            return list(self.given.colnames)
        return list(self.given.columns)

    def _stored_columns(self, names: list[Any]) -> list[Any]:
        return [self.given[name] for name in names]

    def _places(self, names: list[Any]) -> list[int]:
        return [place for place, name in enumerate(names) if not _is_unnamed_index(name)]


class PandasFrame(NamedColumns):
    def cells(self) -> Contents:
        # The public `dtypes` builds a Series, which takes as long as ranking 1,000 rows.
        list_dtypes = getattr(getattr(self.given, "_mgr", None), "get_dtypes", None)
        dtypes = list_dtypes() if list_dtypes else self.given.dtypes
        if _NUMPY_FLOATS.issuperset(dtypes) and not _ends_in_index(self.given.columns.values):
            return self.given.to_numpy()  # type: ignore[no-any-return]
        return super().cells()

    def labels(self) -> Labels:
        return index_of(self.given)

    def _stored_columns(self, names: list[Any]) -> list[Any]:
        return [column for _, column in self.given.items()]  # a name may stand twice


class PolarsFrame(NamedColumns):
    def cells(self) -> Contents:
        dtypes = {type(dtype).__name__ for dtype in self.given.dtypes}
        if dtypes and dtypes <= _POLARS_FLOATS and not _ends_in_index(self.given.columns):
            columns = [column.to_numpy() for column in self.given.get_columns()]
            return np.array(columns).T  # nulls have become NaN
        return super().cells()


class ArrowTable(NamedColumns):
    """A table or a record batch. One made from pandas remembers its index."""

    def labels(self) -> Labels:
        levels = []
        for level in self._stored_index():
            if isinstance(level, dict):
                span = range(level["start"], level["stop"], level["step"])
                return span if len(span) == len(self.given) else None
            if level not in self.given.column_names:
                return None
            levels.append(self.given.column(level).to_pylist())
        if not levels:
            return None
        if len(levels) == 1:
            return list(levels[0])
        return list(zip(*levels, strict=True))

    def _stored_index(self) -> list[Any]:
        """Return the column name, or the range, of each level of the index."""
        schema = getattr(self.given, "schema", None)
        metadata = getattr(schema, "pandas_metadata", None) or {}
        return list(metadata.get("index_columns", ()))

    def _stored_columns(self, names: list[Any]) -> list[Any]:
        return [self.given.column(place) for place in range(len(names))]  # as may a name here

    def _places(self, names: list[Any]) -> list[int]:
        index = self._stored_index()
        return [place for place in super()._places(names) if names[place] not in index]


def fields_of(column: Any) -> dict[str, Any] | None:
    """Return each field of a polars or Arrow column of structs, or None for any other column."""
    dtype = getattr(column, "dtype", None)
    if isinstance(dtype, np.dtype):
        return None
    if type(dtype).__name__ == "Struct":
        return {field.name: field for field in column.struct.unnest().get_columns()}
    column = arrow_within(column)
    if hasattr(type(column), "type") and type(column.type).__name__ == "StructType":
        names = [field.name for field in column.type]
        if len(set(names)) == len(names):
            return dict(zip(names, column.flatten(), strict=True))
    return None


def _is_unnamed_index(name: Any) -> bool:
    return isinstance(name, str) and _UNNAMED_INDEX.fullmatch(name) is not None


def _ends_in_index(names: Sequence[Any]) -> bool:
    """Whether a column stores an unnamed index, which pandas puts last."""
    return len(names) > 0 and _is_unnamed_index(names[-1])
