"""Arguments that carry a table's labels follow them. Unlabelled ones go by position."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds._input.source import Source
from mnds._types import Floats, Indices

#: Integer labels are looked up in an array if it has at most this many entries for each.
_MOST_ENTRIES_A_LABEL = 4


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
    if _are_like_indexes(labels, wanted) and labels.dtype == np.int64:
        places = _places_of_integers(labels, wanted)
    else:
        places = _places_of_any(labels, wanted)
    if places.min() < 0:
        return None
    if hasattr(wanted, "is_unique"):
        is_unique = wanted.is_unique  # pandas remembers it
    else:
        is_unique = len(set(wanted)) == len(wanted)
    return places if is_unique else None


def _places_of_integers(labels: Any, wanted: Any) -> Indices:
    """Return where each wanted label is, or -1, without hashing if the labels lie close."""
    numbers = np.asarray(labels)
    size = max(int(numbers.max()), int(wanted.max())) + 1
    if min(numbers.min(), wanted.min()) < 0 or size > _MOST_ENTRIES_A_LABEL * len(numbers):
        return _places_of_any(labels, wanted)
    place_of = np.full(size, -1, np.int32)
    place_of[numbers] = np.arange(len(numbers), dtype=np.int32)
    if hasattr(wanted, "step") and wanted.step > 0:  # a range
        return place_of[wanted.start : wanted.stop : wanted.step].astype(np.intp)
    return place_of.take(np.asarray(wanted)).astype(np.intp)


def _places_of_any(labels: Any, wanted: Any) -> Indices:
    """Return where each wanted label is, or -1."""
    if _are_like_indexes(labels, wanted) and labels.is_unique and labels.dtype.name != "interval":
        return np.asarray(labels.get_indexer(wanted), np.intp)
    place_of = {label: place for place, label in enumerate(labels)}
    return np.array([place_of.get(label, -1) for label in wanted], np.intp)
