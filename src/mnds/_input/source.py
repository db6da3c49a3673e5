"""What every kind of table comes apart into."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from numpy.typing import NDArray

from mnds._types import TableLike


class Frame(NamedTuple):
    """Columns that are still their library's. A lone series has a shape of one number."""

    columns: list[Any]
    shape: tuple[int, ...]


Contents: TypeAlias = Frame | NDArray[Any]
#: A pandas index, a list or a range; or None.
Labels: TypeAlias = Any


class Source:
    """An argument whose kind is known, and what messages call it. Each kind is a subclass."""

    def __init__(self, given: TableLike, name: str) -> None:
        self.given = given
        self.name = name

    def cells(self) -> Contents:
        """Return the values, none of them rounded or converted."""
        raise NotImplementedError

    def names(self) -> list[Any] | None:
        """Return the names of the columns, or None if they have none."""
        return None

    def labels(self) -> Labels:
        """Return the labels of the rows, or None if they have none."""
        return None

    def row_name(self, row: int) -> str:
        """Return what a message calls a row: by its label, or else by its position."""
        labels = self.labels()
        return "row " + _label_text(row if labels is None else labels[row])

    def column_name(self, column: int) -> str:
        """Return what a message calls a column: by its name, or else by its position."""
        names = self.names()
        return "column " + _label_text(column if names is None else names[column])


class Names(Source):
    """Stands for a table of which only the names of the columns matter."""

    def names(self) -> list[Any] | None:
        return self.given  # type: ignore[no-any-return]


def _label_text(label: Any) -> str:
    """Return the label as its user would write it, with no name of a type."""
    if isinstance(label, tuple):
        return "(" + ", ".join(map(_label_text, label)) + ")"
    if isinstance(label, str):
        return repr(str(label))
    return str(label)


def columns_of(cells: Contents) -> Sequence[Any]:
    """Return the columns of a table, or the one column of a vector."""
    if isinstance(cells, Frame):
        return cells.columns
    if cells.ndim == 1:
        return [cells]
    return list(cells.T)
