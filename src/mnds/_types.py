"""The types of the whole package."""

from collections.abc import Collection, Mapping
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
Maximize: TypeAlias = bool | np.bool_ | Collection[Any] | Mapping[Any, bool]
Epsilon: TypeAlias = float | Collection[float] | Mapping[Any, float]
NanPolicy: TypeAlias = Literal["raise", "worst"]
Diversity: TypeAlias = Literal["hypervolume", "crowding", "pruned", "nearest", "reference"]
Method: TypeAlias = Literal["auto", "mnds"]
#: Arrays, nested lists and data frames, whose libraries are never imported here.
TableLike: TypeAlias = Any


class Selection(NamedTuple):
    """The survivors of `select`, best first: their rows, ranks and crowding distances."""

    indices: Indices
    rank: Indices
    crowding: Floats


# Pickles name it so. Older ones name mnds._selection, which must go on importing it.
Selection.__module__ = "mnds"
