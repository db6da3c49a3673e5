"""What an archive is given: single points, and the items that go with rows."""

from collections.abc import Callable, Mapping, Set
from typing import Any

import numpy as np

from mnds._input.arrays import as_array, is_array
from mnds._input.frames import NamedColumns
from mnds._input.labels import by_row
from mnds._input.recognise import recognise
from mnds._input.records import Records
from mnds._input.rows import Rows
from mnds._input.source import Source
from mnds._types import Indices


def one_row(point: Any, names: list[Any] | None, is_first: bool, mend_for_table: str) -> Source:
    """Return a table of the one point. `names` are the archive's, unless the point is its first."""
    if isinstance(point, Mapping):
        return Records([point], "point", list(point) if is_first else _matching_keys(point, names))
    source = recognise(point, "point")
    point = source.given
    if is_array(type(point)) and not hasattr(point, "__array__"):
        point = as_array(point, "point")
    if not hasattr(point, "__len__") or isinstance(point, str | bytes | Set):
        raise TypeError(f"point must be a list, tuple or array of numbers, not {point!r}")
    if isinstance(point, np.void):
        shape: tuple[int, ...] = (len(point.item()),)
    elif hasattr(point, "shape"):
        shape = tuple(point.shape)
    else:
        shape = source.cells().shape
    if len(shape) != 1 or not shape[0]:
        raise ValueError(
            f"point has shape {shape}; pass one value for each objective, or {mend_for_table}"
        )
    return Rows([point], "point")


def _matching_keys(point: Mapping[Any, Any], names: list[Any] | None) -> list[Any]:
    if names is None:
        raise TypeError(
            "point is a dict, but the archive's objectives have no names; "
            "pass list(point.values()) if those are in its order"
        )
    if len(point) != len(names) or set(point) != set(names):
        raise ValueError(
            f"point has the keys {list(point)}, but the archive's objectives are {names}; "
            "pass those keys and no others"
        )
    return names


def items_by_row(items: Any, table: Source, rows: int) -> Callable[[Indices], list[Any]]:
    """Return a function that lists the items of the given rows."""
    if items is None:
        return lambda wanted: [None] * len(wanted)
    source = recognise(items, "items")
    items = source.given
    can_index = isinstance(items, np.ndarray | list | tuple | range)
    if isinstance(source, NamedColumns) or isinstance(items, str | bytes | Mapping | Set):
        raise TypeError(
            f"items cannot be a {type(items).__name__}; pass a list with an entry for each row"
        )
    listed = items if can_index else list(items)
    if len(listed) != rows:
        raise ValueError(
            f"items has {len(listed)} entries but F has {rows} rows; pass one for each"
        )
    places = by_row(np.arange(rows), source, table)
    return lambda wanted: [listed[place] for place in places[wanted].tolist()]
