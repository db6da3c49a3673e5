"""The Python half of the archive: options, input and pickling."""

import copyreg
from typing import Any, NamedTuple

import numpy as np

from mnds._dispatch import kernel
from mnds._input import (
    UNLABELLED,
    Source,
    box_sizes,
    by_column,
    items_by_row,
    maximize_flags,
    one_row,
    quantities,
    recognise,
    saved_option,
)
from mnds._types import Epsilon, Floats, Mask, Maximize, Table
from mnds._warnings import warn_caller

#: Of the pickled state. docs/api.md describes it, and tests/ holds a sample of each.
_FORMAT = 1


class _Layout(NamedTuple):
    """The options, once the first point has shown what the objectives are."""

    names: list[Any] | None
    maximize: bytes
    epsilon: Floats | None
    keep_duplicates: bool


class _Held(Source):
    """The points of another archive."""

    __slots__ = ("layout",)

    def __init__(self, points: Floats, layout: _Layout) -> None:
        super().__init__(points, "the other archive")
        self.layout = layout

    def cells(self) -> Floats:
        return self.given  # type: ignore[no-any-return]

    def names(self) -> list[Any] | None:
        return self.layout.names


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
    An item that is a view of an array is stored as a copy. Memory is O(M) for each point held.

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
        maximize = saved_option(maximize, "maximize")
        if epsilon is not None:
            epsilon = saved_option(epsilon, "epsilon")
        self._options = (maximize, epsilon, bool(keep_duplicates))

    add = kernel.archive_add

    def update(self, F: Table, items: Any = None) -> Mask:
        """Offer the rows of F, and return a mask of those that are now in.

        `items` has one entry for each row. F may be another archive, whose points are then
        offered with their items.
        """
        mask = self._offer_lone_row(F, items)
        if mask is not None:
            return mask
        if isinstance(F, kernel.Archive):
            return self._offer_archive(F, items)
        return self._offer(recognise(F, "F"), items)

    @property
    def points(self) -> Floats:
        """A new array of shape (N, M), in order of insertion."""
        return self._contents(True, False)[1]

    @property
    def items(self) -> list[Any]:
        """A new list, in the order of `points`."""
        return self._contents(False, True)[2]

    @property
    def names(self) -> list[Any] | None:
        """A new list of the names of the columns of `points`, or None if they have none."""
        if "names" in vars(self):
            return vars(self)["names"]  # type: ignore[no-any-return]
        layout = self._layout()
        if layout is None or layout.names is None:
            return None
        return list(layout.names)

    @names.setter
    def names(self, value: Any) -> None:
        # Programs may keep attributes of their own on an archive, under this name too.
        vars(self)["names"] = value

    def __repr__(self) -> str:
        maximize, epsilon, keep_duplicates = self._options
        count = len(self)
        parts = ["1 point" if count == 1 else f"{count:,} points"]
        if np.asarray(maximize, object).any():  # flags or names
            parts.append(f"maximize={maximize!r}")
        if epsilon is not None:
            parts.append(f"epsilon={epsilon!r}")
        if keep_duplicates:
            parts.append("keep_duplicates=True")
        return f"<mnds.Archive of {', '.join(parts)}>"

    def _new_layout(self, table: Source, objectives: int) -> _Layout:
        maximize, epsilon, keep_duplicates = self._options
        flags = maximize_flags(maximize, table, objectives) or bytes(objectives)
        sizes = None if epsilon is None else box_sizes(epsilon, table, objectives)
        return _Layout(table.names(), flags, sizes, keep_duplicates)

    def _offer(self, table: Source, items: Any) -> Mask:
        """Offer a table's rows, and return a mask of those that went in."""
        while True:  # twice only if another thread's first point came in between
            layout = self._layout()
            matrix = _values(table, layout)
            take_items = items_by_row(items, table, len(matrix))
            if not len(matrix):
                return np.zeros(0, bool)
            if layout is None:
                layout = self._new_layout(table, matrix.shape[1])
            if isinstance(table, _Held):
                _warn_of_other_directions(table, layout)
            mask = _own_front(matrix, layout)
            rows = mask.nonzero()[0]
            admitted = self._merge(layout, matrix[rows], take_items(rows), True)
            if admitted is not None:
                mask[rows] = admitted
                return mask

    def _offer_archive(self, other: kernel.Archive, items: Any) -> Mask:
        layout, points, own_items = other._contents(True, True)
        if layout is None:
            return self._offer(recognise(points, "F"), items)
        return self._offer(_Held(points, layout), own_items if items is None else items)

    def _add_slowly(self, point: Any, item: Any) -> bool:
        table = _one_row(point, self._layout(), "use update for a table")
        return bool(self._offer(table, [item])[0])

    def _dominates_slowly(self, point: Any) -> bool:
        layout = self._layout()
        matrix = _values(_one_row(point, layout, "ask about each row of a table in turn"), layout)
        if layout is None:
            return False
        _own_front(matrix, layout)  # for its error, if the box overflows
        return self.dominates(matrix[0].tolist())

    def __reduce__(self) -> tuple[Any, ...]:
        layout, points, items = self._contents(True, True)
        attributes = dict(vars(self))
        maximize, epsilon, keep_duplicates = attributes.pop("_options")
        names = None
        if layout is not None:
            names = layout.names
            maximize = list(map(bool, layout.maximize))
            if layout.epsilon is not None:
                epsilon = layout.epsilon.tolist()
        state = {
            "format": _FORMAT,
            "maximize": maximize,
            "epsilon": epsilon,
            "keep_duplicates": keep_duplicates,
            "names": names,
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
        items = list(state["items"])
        if items:
            points = np.frombuffer(state["points"], "<f8").astype(float).reshape(len(items), -1)
            layout = self._new_layout(UNLABELLED, points.shape[1])
            self._merge(layout._replace(names=state["names"]), points, items, False)


def _one_row(point: Any, layout: _Layout | None, mend_for_table: str) -> Source:
    if layout is None:
        return one_row(point, None, True, mend_for_table)
    return one_row(point, layout.names, False, mend_for_table)


def _values(table: Source, layout: _Layout | None) -> Floats:
    """Return the table's values, checked, in the archive's order of objectives."""
    matrix = quantities(table, "an Archive")
    if layout is not None and matrix.shape[1] not in (0, len(layout.maximize)):
        raise ValueError(
            f"{table.name} has {matrix.shape[1]} objectives but the archive's first point had "
            f"{len(layout.maximize)}; pass that many, or start a new Archive"
        )
    if len(matrix) and np.isnan(matrix.min()):
        _refuse_nan(matrix, table.name)
    if layout is None:
        return matrix
    return by_column(matrix, table, layout.names, "the archive")


def _refuse_nan(matrix: Floats, name: str) -> None:
    places = np.argwhere(np.isnan(matrix))
    if not len(places):  # another thread has overwritten it
        return
    row, column = places[0]
    place = f"position {column}" if name == "point" else f"row {row}, column {column}"
    raise ValueError(f"{name} has a NaN or missing value at {place}; leave such points out")


def _own_front(matrix: Floats, layout: _Layout) -> Mask:
    """Return a mask of the rows that an empty archive would keep."""
    return kernel.is_nondominated(
        matrix, layout.maximize, None, None, layout.epsilon, "raise", layout.keep_duplicates, 1
    )


def _warn_of_other_directions(other: _Held, layout: _Layout) -> None:
    flags = np.array([list(other.layout.maximize)], float)
    if by_column(flags, other, layout.names, "the archive")[0].tolist() != list(layout.maximize):
        warn_caller(
            "the other archive maximises other objectives than this one, so it may have dropped "
            "points that this one would keep; give both the same maximize"
        )
