"""What every kind of table comes apart into."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from numpy.typing import NDArray

from mnds._types import Table


class Frame(NamedTuple):
    """Columns that are still their library's. A lone series has a shape of one number."""

    columns: list[Any]
    shape: tuple[int, ...]


Cells: TypeAlias = Frame | NDArray[Any]
#: A pandas index, a list or a range; or None.
Labels: TypeAlias = Any


class Source:
    """An argument whose kind is known, and what messages call it. Each kind is a subclass."""

    __slots__ = ("given", "name")

    def __init__(self, given: Table, name: str) -> None:
        self.given = given
        self.name = name

    def cells(self) -> Cells:
        """Return the values, none of them rounded or converted."""
        raise NotImplementedError

    def names(self) -> list[Any] | None:
        """Return the names of the columns, or None if they have none."""
        return None

    def labels(self) -> Labels:
        """Return the labels of the rows, or None if they have none."""
        return None


def columns_of(cells: Cells) -> Sequence[Any]:
    """Return the columns of a table, or the one column of a vector."""
    if isinstance(cells, Frame):
        return cells.columns
    if cells.ndim == 1:
        return [cells]
    return list(cells.T)
