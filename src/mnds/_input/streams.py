"""What an archive is given: single points, their items, and options that must wait for them."""

import copy
from collections.abc import Callable, Mapping, Set
from typing import Any

import numpy as np

from mnds._input.arrays import as_array
from mnds._input.frames import column_names, unwrapped
from mnds._input.labels import box_sizes, by_row, maximized, per_objective
from mnds._types import Indices, Table


def one_row(point: Any) -> Table:
    """A table of it, which keeps any names that it has."""
    if isinstance(point, Mapping):
        raise TypeError("point cannot be a dict; pass list(point.values()), or a named tuple")
    if not hasattr(point, "__len__") or isinstance(point, str | bytes | Set):
        raise TypeError(f"point must be a list, tuple or array of numbers, not {point!r}")
    shape = (len(point.item()),) if isinstance(point, np.void) else getattr(point, "shape", None)
    shape = as_array(point, "point").shape if shape is None else tuple(shape)
    if len(shape) != 1 or not shape[0]:
        raise ValueError(
            f"point has shape {shape}; pass one value for each objective, or use update for a table"
        )
    return [point]


def items_by_row(items: Any, table: Table, rows: int) -> Callable[[Indices], list[Any]]:
    """A function that lists the items of the given rows."""
    if items is None:
        return lambda wanted: [None] * len(wanted)
    items = unwrapped(items)
    records = isinstance(items, np.ndarray | list | tuple)
    if isinstance(items, str | bytes | Mapping | Set) or (not records and column_names(items)):
        raise TypeError(
            f"items cannot be a {type(items).__name__}; pass a list with an entry for each row"
        )
    listed = items if isinstance(items, np.ndarray | list | tuple | range) else list(items)
    if len(listed) != rows:
        raise ValueError(
            f"items has {len(listed)} entries but F has {rows} rows; pass one for each"
        )
    places = by_row(np.arange(rows), items, table, "items")
    # A view would change with the caller's array, and keep all of it alive.
    own: Callable[[Any], Any] = lambda item: item  # noqa: E731
    if isinstance(items, np.ndarray) and (items.ndim > 1 or items.dtype.names):
        own = copy.copy
    elif hasattr(items, "detach"):
        own = lambda item: item.clone()  # noqa: E731
    return lambda wanted: [own(listed[place]) for place in places[wanted].tolist()]


def saved_option(option: Any, name: str) -> Any:
    """`maximize` or `epsilon` as new, plain Python, checked as far as it can be without F."""
    option = unwrapped(option)
    if hasattr(option, "iloc") and list(option.index) != list(range(len(option))):
        option = dict(option.items()) if option.index.is_unique else None
    if isinstance(option, Mapping):
        return dict(zip(option, _checked(list(option.values()), name), strict=True))
    listed = per_objective([option] if isinstance(option, str) else option, None, name)
    named = isinstance(listed, list) and all(isinstance(each, str | tuple) for each in listed)
    return listed if named and name == "maximize" else _checked(option, name)


def _checked(option: Any, name: str) -> Any:
    if name == "maximize":
        return maximized(option, None)
    sizes = box_sizes(option, None, 0).tolist()
    return sizes if isinstance(per_objective(option, None, name), list) else sizes[0]
