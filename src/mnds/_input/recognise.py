"""Tell what kind of table an argument is, by what its type can do."""

from collections.abc import Callable
from functools import lru_cache

from mnds._input.arrays import Array, LabelledArray, has_dimensions
from mnds._input.frames import ArrowTable, Levels, NamedColumns, PandasFrame, PolarsFrame, Series
from mnds._input.records import rows_or_records
from mnds._input.rows import is_sequence
from mnds._input.source import Source
from mnds._types import TableLike

#: Stands for a table of which only its lack of names and labels matters.
UNLABELLED = Source(None, "F")


def recognise(table: TableLike, name: str) -> Source:
    """Return the source for `table`, which messages will call `name`."""
    return _maker_for(type(table))(table, name)  # type: ignore[arg-type]


@lru_cache(maxsize=128)
def _maker_for(kind: type) -> Callable[[TableLike, str], Source]:
    def has(*attributes: str) -> bool:
        return any(hasattr(kind, attribute) for attribute in attributes)

    if any(base.__name__ in ("Expr", "Expression") for base in kind.__mro__):
        return _refuse_expression
    if has("to_native"):  # narwhals
        return lambda table, name: recognise(table.to_native(), name)
    if has_dimensions(kind):
        return LabelledArray
    if has("__dask_graph__") and has("compute") and has("ndim"):
        return lambda table, name: recognise(table.compute(), name)
    if has("column_names", "colnames", "columns") and has("__len__"):  # a lazy frame has no length
        if has("iloc") and has("ndim"):
            return PandasFrame
        if has("get_columns"):
            return PolarsFrame
        if has("column"):
            return ArrowTable
        return NamedColumns
    if has("get_level_values") and has("levels"):
        return Levels
    if has("isna", "is_null") and has("__len__"):
        return Series
    if is_sequence(kind):
        return rows_or_records
    return Array


def _refuse_expression(_: TableLike, name: str) -> Source:
    if name == "maximize":
        mend = 'the names of the columns, as in maximize=["a"]'
    elif name in ("epsilon", "weights"):
        mend = f'a number, or one for each column, as in {name}={{"a": 0.1}}'
    else:
        mend = 'the values themselves, as in frame["a"] or frame.select(expression)'
    raise TypeError(f"{name} cannot be an expression, which has no values yet; pass {mend}")
