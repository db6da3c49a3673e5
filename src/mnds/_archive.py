"""The Python half of the archive: options, input and pickling."""

import copyreg
from typing import Any, NamedTuple

import numpy as np

from mnds._dispatch import kernel
from mnds._input import (
    box_sizes,
    by_column,
    column_names,
    items_by_row,
    maximize_flags,
    one_row,
    quantities,
    saved_option,
)
from mnds._types import Epsilon, Floats, Mask, Maximize, Table

#: Of the pickled state. docs/api.md describes it, and tests/ holds a sample of each.
_FORMAT = 1


class _Layout(NamedTuple):
    """The options, once the first point has shown what the objectives are."""

    names: list[Any] | None
    maximize: bytes
    epsilon: Floats | None
    keep_duplicates: bool


class Archive(kernel.Archive):
    """The non-dominated points of everything that it has been given, each with an item.

    It always holds what `is_nondominated` would mark in the whole stream. A call that fails
    changes nothing. Threads may share it, and it can be pickled and copied.

    Parameters
    ----------
    maximize, epsilon, keep_duplicates
        As for `is_nondominated`.

    Notes
    -----
    The first point sets M, and the objectives' names if it has any; later points with names
    are matched to those. Values are held as float64, so one that would be rounded is refused.
    Memory is O(M) for each point held.

    Examples
    --------
    >>> archive = Archive()
    >>> archive.add([3, 3], "first")
    True
    >>> archive.update([[1, 4], [2, 2], [5, 5]], ["a", "b", "c"]).tolist()
    [True, True, False]
    >>> archive.points.tolist(), archive.items, archive.dominates([3, 3])
    ([[1.0, 4.0], [2.0, 2.0]], ['a', 'b'], True)
    """

    __module__ = "mnds"  # pickles name it so, wherever it is defined

    def __init__(
        self,
        maximize: Maximize = False,
        epsilon: Epsilon | None = None,
        keep_duplicates: bool = False,
    ) -> None:
        if not isinstance(keep_duplicates, bool | np.bool_):
            raise TypeError(f"keep_duplicates must be True or False, not {keep_duplicates!r}")
        self._options = (
            saved_option(maximize, "maximize"),
            None if epsilon is None else saved_option(epsilon, "epsilon"),
            bool(keep_duplicates),
        )

    add = kernel.archive_add

    def update(self, F: Table, items: Any = None) -> Mask:
        """Offer the rows of F, and return a mask of those that are now in.

        `items` has one entry for each row. The rows of an array are stored as copies.
        """
        return self._offer(F, "F", items)

    @property
    def points(self) -> Floats:
        """A new array of shape (N, M), in order of insertion."""
        return self._contents()[1]

    @property
    def items(self) -> list[Any]:
        """A new list, in the order of `points`."""
        return self._contents()[2]

    def __repr__(self) -> str:
        return f"<mnds.Archive of {len(self):,} point{'s' * (len(self) != 1)}>"

    def _new_layout(self, table: Table, matrix: Floats) -> _Layout:
        maximize, epsilon, keep_duplicates = self._options
        return _Layout(
            column_names(table),
            maximize_flags(maximize, table, matrix) or bytes(matrix.shape[1]),
            None if epsilon is None else box_sizes(epsilon, table, matrix.shape[1]),
            keep_duplicates,
        )

    def _read(self, table: Table, name: str) -> tuple[Floats, _Layout | None]:
        """The values in the archive's order of objectives, and the layout if there is one."""
        matrix, layout = quantities(table, name, "an Archive"), self._layout()
        if layout is not None and matrix.shape[1] not in (0, len(layout.maximize)):
            raise ValueError(
                f"{name} has {matrix.shape[1]} objectives but the archive's first point had "
                f"{len(layout.maximize)}; pass that many, or start a new Archive"
            )
        suspect = len(matrix) and np.isnan(matrix.min())
        if suspect and len(places := np.argwhere(np.isnan(matrix))):  # a writer may have mended it
            row, column = places[0]
            place = f"row {row}, column {column}" if name == "F" else f"position {column}"
            raise ValueError(f"{name} has a NaN or missing value at {place}; leave such points out")
        return by_column(matrix, table, layout and layout.names, name, "the archive"), layout

    def _offer(self, table: Table, name: str, items: Any) -> Mask:
        while True:  # twice only if another thread's first point came in between
            matrix, layout = self._read(table, name)
            take_items = items_by_row(items, table, len(matrix))
            if not len(matrix):
                return np.zeros(0, bool)
            layout = layout or self._new_layout(table, matrix)
            _, flags, sizes, duplicates = layout
            mask = kernel.is_nondominated(matrix, flags, None, None, sizes, "raise", duplicates, 1)
            rows = mask.nonzero()[0]
            if (admitted := self._merge(layout, matrix[rows], take_items(rows))) is not None:
                mask[rows] = admitted
                return mask

    def _add_slowly(self, point: Any, item: Any) -> bool:
        return bool(self._offer(one_row(point), "point", [item])[0])

    def _dominates_slowly(self, point: Any) -> bool:
        matrix, layout = self._read(one_row(point), "point")
        if layout is not None and layout.epsilon is not None:  # the box may overflow
            kernel.is_nondominated(matrix, None, None, None, layout.epsilon, "raise", False, 1)
        return layout is not None and self.dominates(matrix[0].tolist())

    def __reduce__(self) -> tuple[Any, ...]:
        layout, points, items = self._contents()
        attributes = dict(vars(self))
        maximize, epsilon, keep_duplicates = attributes.pop("_options")
        if layout is not None:
            maximize = list(map(bool, layout.maximize))
            epsilon = None if layout.epsilon is None else layout.epsilon.tolist()
        state = {
            "format": _FORMAT,
            "maximize": maximize,
            "epsilon": epsilon,
            "keep_duplicates": keep_duplicates,
            "names": layout and layout.names,
            "points": points.astype("<f8").tobytes(),
            "items": items,
            "attributes": attributes,
        }
        return copyreg.__newobj__, (type(self),), state  # type: ignore[attr-defined]

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] != _FORMAT:
            raise ValueError(
                f"this Archive was stored in format {state['format']}, but this mnds reads only "
                f"format {_FORMAT}; run: pip install --upgrade mnds"
            )
        Archive.__init__(self, state["maximize"], state["epsilon"], state["keep_duplicates"])
        vars(self).update(state["attributes"])
        if items := list(state["items"]):
            points = np.frombuffer(state["points"], "<f8").astype(float).reshape(len(items), -1)
            layout = self._new_layout(points, points)._replace(names=state["names"])
            self._merge(layout, points, items)
