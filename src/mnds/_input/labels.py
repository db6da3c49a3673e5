"""Arguments that carry a table's labels follow them. Unlabelled ones go by position."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds._input.source import Source
from mnds._types import Floats, Indices


def by_row(values: NDArray[Any], source: Source, table: Source) -> NDArray[Any]:
    """Return `values`, which were read from `source`, in the order of the rows of `table`."""
    labels = source.labels()
    if labels is None:
        return values
    order = reordering(labels, table.labels(), source.name, "rows of F")
    return values if order is None else values.take(order, axis=0)


def by_column(matrix: Floats, source: Source, names: list[Any] | None, owner: str = "F") -> Floats:
    """Return `matrix`, which was read from `source`, with its columns in the order of `names`."""
    if names is None:
        return matrix
    order = reordering(source.names(), names, source.name, f"columns of {owner}")
    return matrix if order is None else matrix[:, order]


def only_counts(labels: Any) -> bool:
    """Whether the labels are 0, 1, 2, ..., which pandas gives to what has none."""
    return list(labels) == list(range(len(labels)))


def reordering(labels: Any, wanted: Any, name: str, what: str) -> Indices | None:
    """Return where each wanted label is among `labels`, or None to go by position."""
    if labels is None or wanted is None or len(labels) != len(wanted):
        return None
    if _are_equal(labels, wanted):
        return None
    places = _places(labels, wanted)
    if places is not None or only_counts(labels):
        return places
    raise ValueError(
        f"the labels of {name} are not those of the {what}, each once; "
        f"give it the same labels, or pass np.asarray({name}) to go by position"
    )


def _are_like_indexes(labels: Any, wanted: Any) -> bool:
    """Whether both are pandas indexes of one dtype, which compare as their lists would."""
    both = hasattr(labels, "get_indexer") and hasattr(wanted, "get_indexer")
    return both and labels.dtype == wanted.dtype and labels.nlevels == wanted.nlevels


def _are_equal(labels: Any, wanted: Any) -> bool:
    if _are_like_indexes(labels, wanted):
        return bool(labels.equals(wanted))
    if hasattr(labels, "equals") and labels.equals(wanted):
        return True
    return list(labels) == list(wanted)


def _places(labels: Any, wanted: Any) -> Indices | None:
    """Return where each wanted label is, or None unless both hold the same labels once each."""
    if _are_like_indexes(labels, wanted) and labels.is_unique and labels.dtype.name != "interval":
        places = np.asarray(labels.get_indexer(wanted), np.intp)
    else:
        place_of = {label: place for place, label in enumerate(labels)}
        places = np.array([place_of.get(label, -1) for label in wanted], np.intp)
    return places if places.min() >= 0 and np.bincount(places).max() == 1 else None
