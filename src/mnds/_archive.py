"""The Python half of the archive: options, input and pickling."""

from __future__ import annotations

import copyreg
from collections.abc import Collection, Hashable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from mnds._dispatch import kernel
from mnds._input.held import Held
from mnds._input.labels import by_column
from mnds._input.matrices import quantities
from mnds._input.options import maximize_flags, positive_each, saved_option
from mnds._input.recognise import UNLABELLED, recognise
from mnds._input.records import Records
from mnds._input.source import Names, Source
from mnds._input.streams import items_by_row, one_row
from mnds._input.violations import feasible_rows
from mnds._types import Epsilon, Floats, Mask, Maximize, TableLike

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
        As for `is_nondominated`, but by default only the first of equal points is kept.

    See Also
    --------
    is_nondominated : The same answer, for rows that are all at hand.

    Notes
    -----
    The first point sets M, and the objectives' names if it has any and `names` is not set.
    Points with names are matched to those. Values are held as float64, so one that would be
    rounded is refused.
    An item that is an array is stored as a copy, and so is an array that stands directly in a
    tuple, a list or a dict. Memory is O(M) for each point held.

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
    _preset_names: list[object] | None = None  # those that were set before the first point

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

    def update(self, F: TableLike, items: Any = None, *, violation: TableLike = None) -> Mask:
        """Offer the rows of F, and return a mask of those that are now in.

        `items` has one entry for each row. `violation` is as for `rank`, and only feasible rows
        go in. F may be another archive, whose points are then offered with their items.
        """
        mask = self._offer_lone_row(F, items) if violation is None else None
        if mask is not None:
            return mask
        if not isinstance(F, kernel.Archive):
            return self._offer(recognise(F, "F"), items, violation)
        layout, points, own_items = F._contents(True, True)
        if layout is None:
            return self._offer(recognise(points, "F"), items, violation)
        other = Held(points, layout, "the other archive")
        return self._offer(other, own_items if items is None else items, violation)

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
        """A new list of the names of the columns of `points`, or None if they have none.

        They may be set. Once the archive holds points with names, they cannot be changed.
        """
        names = self._names_under(self._layout())
        return None if names is None else list(names)

    @names.setter
    def names(self, value: Any) -> None:
        if not _could_be_names(value):
            raise TypeError(
                f"names must be a list with a name for each objective, in order, not {value!r}"
            )
        names = value.tolist() if hasattr(value, "tolist") else list(value)
        if len(set(names)) < len(names):
            raise ValueError(f"names has a name twice: {names}; give each objective its own")
        layout = self._layout()
        if layout is None:
            self._preset_names = names
        elif len(names) != len(layout.maximize):
            raise ValueError(
                f"names has {len(names)} entries but the archive has {len(layout.maximize)} "
                "objectives; pass one for each"
            )
        elif self._name_objectives(names) != names:
            raise ValueError(
                f"the archive's objectives are already named {self._layout().names}, and its "
                "points were read by those names; set names before the first point"
            )

    def _names_under(self, layout: _Layout | None) -> list[Any] | None:
        return self._preset_names if layout is None else layout.names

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

    def _new_layout(self, names: list[Any] | None, objectives: int) -> _Layout:
        table = Names(names, "F")
        maximize, epsilon, keep_duplicates = self._options
        flags = maximize_flags(maximize, table, objectives) or bytes(objectives)
        sizes = None if epsilon is None else positive_each(epsilon, "epsilon", table, objectives)
        return _Layout(names, flags, sizes, keep_duplicates)

    def _offer(self, table: Source, items: Any, violation: TableLike = None) -> Mask:
        """Offer a table's rows, and return a mask of those that went in."""
        while True:  # twice only if another thread's first point came in between
            layout = self._layout()
            matrix, broken = self._values(table, layout, violation)
            take_items = items_by_row(items, table, len(matrix))
            if not len(matrix):
                return np.zeros(0, bool)
            if layout is None:
                layout = self._new_layout(self._preset_names or table.names(), matrix.shape[1])
            if isinstance(table, Held):
                _refuse_other_directions(table, layout)
            mask = _own_front(matrix, layout, broken)
            rows = mask.nonzero()[0]
            admitted = self._merge(layout, matrix[rows], take_items(rows), False)
            if admitted is not None:
                mask[rows] = admitted
                return mask

    def _is_feasible(self, violation: Any) -> bool:
        """Whether one point breaks none of its constraints, of which it has one or several."""
        return bool(feasible_rows([violation], UNLABELLED, 1)[0])

    def _add_slowly(self, point: Any, item: Any) -> bool:
        table = self._one_row(point, self._layout(), "use update for a table")
        return bool(self._offer(table, [item])[0])

    def _dominates_slowly(self, point: Any) -> bool:
        layout = self._layout()
        table = self._one_row(point, layout, "ask about each row of a table in turn")
        matrix, _ = self._values(table, layout)
        if layout is None:
            return False
        _own_front(matrix, layout)  # for its error, if the box overflows
        return self.dominates(matrix[0].tolist())

    def _one_row(self, point: Any, layout: _Layout | None, mend_for_table: str) -> Source:
        names = self._names_under(layout)
        return one_row(point, names, layout is None and names is None, mend_for_table)

    def _values(
        self, table: Source, layout: _Layout | None, violation: TableLike = None
    ) -> tuple[Floats, Floats | None]:
        """Return the checked values in the archive's order, and any violations, as 0 or 1."""
        names = self._names_under(layout)
        matrix = quantities(table, "an Archive")
        _check_fit(table, matrix.shape[1], layout, names)
        broken = None
        if violation is not None:
            is_feasible = feasible_rows(violation, table, len(matrix))
            matrix = np.where(is_feasible[:, None], matrix, 0)  # the others may hold anything
            broken = np.where(is_feasible, 0.0, 1.0)
        if len(matrix) and np.isnan(matrix.min()):
            _refuse_nan(matrix, table)
        return by_column(matrix, table, names, "the archive"), broken

    def __reduce__(self) -> tuple[Any, ...]:
        layout, points, items = self._contents(True, True)
        attributes = dict(vars(self))
        maximize, epsilon, keep_duplicates = attributes.pop("_options")
        names = attributes.pop("_preset_names", None)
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
            layout = self._new_layout(None, points.shape[1])
            self._merge(layout._replace(names=state["names"]), points, items, True)
        elif state["names"] is not None:
            self._preset_names = list(state["names"])
        if "names" in state["attributes"]:  # stored when `names` could be a plain attribute
            with suppress(TypeError, ValueError):  # what names no objectives stays in vars(self)
                Archive.names.fset(self, state["attributes"]["names"])  # type: ignore[attr-defined]
                del vars(self)["names"]


def _could_be_names(value: Any) -> bool:
    if isinstance(value, str | bytes | Mapping | set | frozenset):
        return False
    if not isinstance(value, Collection) or getattr(value, "ndim", 1) != 1:
        return False
    return len(value) > 0 and all(isinstance(name, Hashable) for name in value)


def _check_fit(
    table: Source, objectives: int, layout: _Layout | None, names: list[Any] | None
) -> None:
    """Raise unless the table's columns can be matched to the archive's objectives."""
    if layout is None:
        if names is not None and objectives not in (0, len(names)):
            raise ValueError(
                f"{table.name} has {objectives} objectives but the archive's names are {names}; "
                "pass one value for each"
            )
    elif objectives not in (0, len(layout.maximize)):
        raise ValueError(
            f"{table.name} has {objectives} objectives but the archive's first point had "
            f"{len(layout.maximize)}; pass that many, or start a new Archive"
        )
    elif names is None and isinstance(table, Records):
        raise TypeError(
            f"{table.name} holds dicts, but the archive's objectives have no names; "
            "set archive.names to their keys, in the order of its points"
        )


def _refuse_nan(matrix: Floats, table: Source) -> None:
    places = np.argwhere(np.isnan(matrix)).tolist()
    if not places:  # another thread has overwritten it
        return
    row, column = places[0]
    if table.name != "point":
        place = f"{table.row_name(row)}, {table.column_name(column)}"
    elif table.names() is None:
        place = f"position {column}"
    else:
        place = table.column_name(column)
    raise ValueError(
        f"{table.name} has a NaN or missing value at {place}; "
        "leave such points out, or mark them as broken with violation"
    )


def _own_front(matrix: Floats, layout: _Layout, broken: Floats | None = None) -> Mask:
    """Return a mask of the rows that an empty archive would keep."""
    return kernel.is_nondominated(
        matrix, layout.maximize, broken, None, layout.epsilon, "raise", layout.keep_duplicates, 1
    )


def _refuse_other_directions(other: Held, layout: _Layout) -> None:
    flags = np.array([list(other.layout.maximize)], float)
    if by_column(flags, other, layout.names, "the archive")[0].tolist() != list(layout.maximize):
        raise ValueError(
            "the other archive maximises other objectives than this one, so it may have dropped "
            "points that this one would keep; give both the same maximize, or offer what it has "
            "left with update(other.points, other.items)"
        )
