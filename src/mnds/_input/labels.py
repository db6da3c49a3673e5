"""Arguments that carry a table's labels follow them. Unlabelled ones go by position."""

import warnings
from collections.abc import Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds._input.arrays import as_array, scalar
from mnds._input.exact import nearest_floats, python_number
from mnds._input.frames import column_names, row_labels, unwrapped
from mnds._types import Floats, Table

_BOOLS = (bool, np.bool_)


def _only_counts(labels: Any) -> bool:
    """As pandas labels what nobody has."""
    return list(labels) == list(range(len(labels)))


def reordering(labels: Any, wanted: Any, name: str, what: str) -> list[int] | None:
    """Where each wanted label is among `labels`, or None to go by position."""
    if labels is None or wanted is None or len(labels) != len(wanted):
        return None
    if hasattr(labels, "equals") and labels.equals(wanted):
        return None
    labels, wanted = list(labels), list(wanted)
    place_of = {label: place for place, label in enumerate(labels)}
    if labels == wanted:
        return None
    if len(place_of) == len(wanted) and place_of.keys() == set(wanted):
        return [place_of[label] for label in wanted]
    if _only_counts(labels):
        return None
    cause = f"the labels of {name} are not those of the {what}, each once"
    mend = f"give it the same labels, or pass np.asarray({name}) to go by position"
    if not _only_counts(wanted):
        raise ValueError(f"{cause}; {mend}")
    warnings.warn(f"{cause}, so it goes by position; {mend}", stacklevel=5)
    return None


def by_row(values: NDArray[Any], source: Table, table: Table, name: str) -> NDArray[Any]:
    """`values`, which were read from `source`, in the order of the rows of `table`."""
    if (labels := row_labels(source)) is None:
        return values
    order = reordering(labels, row_labels(table), name, "rows of F")
    return values if order is None else values[order]


def _by_name(
    pairs: list[tuple[Any, Any]], names: list[Any] | None, name: str, default: Any
) -> list[Any]:
    if names is None:
        raise TypeError(
            f"{name} holds names, but the columns of F have none; "
            f"pass one value for each objective, in order"
        )
    values = [default] * len(names)
    for label, value in pairs:
        if (count := names.count(label)) != 1:
            cause = "several columns" if count else "no column"
            known = ", ".join(map(repr, names[:20]))
            raise ValueError(f"{name} names {label!r}, but F has {cause} so named; it has {known}")
        values[names.index(label)] = value
    return values


def per_objective(argument: Any, table: Table, name: str, default: Any = None) -> Any:
    """One value for all objectives, or a list of one for each."""
    argument = unwrapped(argument)
    if isinstance(argument, Mapping):
        return _by_name(list(argument.items()), column_names(table), name, default)
    if hasattr(argument, "iloc") and argument.ndim == 1:
        names, labels = column_names(table), list(argument.index)
        if names is None or labels == names:
            return argument.tolist()
        if set(labels) <= set(names) or not (_only_counts(labels) or _only_counts(names)):
            if len(set(labels)) < len(labels):
                raise ValueError(f"{name} has a label twice; give each objective one value")
            return _by_name(list(zip(labels, argument.tolist(), strict=True)), names, name, default)
        reordering(labels, names, name, "columns of F")
        return argument.tolist()
    if isinstance(argument, list | tuple | Set | range):
        return [scalar(each, name) for each in argument]
    return as_array(argument, name).tolist() if np.ndim(argument) else scalar(argument, name)


def _one_for_each(values: Any, objectives: int, name: str) -> list[Any]:
    if not isinstance(values, list):
        return [values] * objectives
    if objectives and len(values) != objectives:
        raise ValueError(
            f"{name} has {len(values)} entries but F has {objectives} objectives; "
            "pass one for each, or one for all"
        )
    return values


def maximized(maximize: Any, table: Table) -> bool | list[bool]:
    flags = per_objective(
        [maximize] if isinstance(maximize, str) else maximize, table, "maximize", False
    )
    listed = flags if isinstance(flags, list) else [flags]
    named = isinstance(flags, list) and all(isinstance(each, str | tuple) for each in listed)
    if named and (names := column_names(table)) is not None:
        return _by_name([(label, True) for label in listed], names, "maximize", False)
    if isinstance(maximize, Set) or not all(isinstance(each, _BOOLS) for each in listed):
        raise TypeError(
            "maximize must be one bool, one for each objective such as [False, True], or, if F "
            f"has named columns, a list of names or a dict; not {maximize!r}"
        )
    return [bool(each) for each in flags] if isinstance(flags, list) else bool(flags)


def maximize_flags(maximize: Any, table: Table, matrix: Floats) -> bytes | None:
    """One byte an objective, 1 to maximise it; None minimises all."""
    if maximize is False:
        return None
    if maximize is not True and (type(maximize) is not list or set(map(type, maximize)) != {bool}):
        maximize = maximized(maximize, table)
    return bytes(_one_for_each(maximize, matrix.shape[1], "maximize"))


def box_sizes(epsilon: Any, table: Table, objectives: int) -> Floats:
    """One for each objective."""
    given = per_objective(epsilon, table, "epsilon")
    listed = _one_for_each(given, objectives or int(not isinstance(given, list)), "epsilon")
    numbers = [None if isinstance(each, _BOOLS) else python_number(each) for each in listed]
    if None in numbers or isinstance(epsilon, Set):
        raise TypeError(f"epsilon must be one number, or one for each objective, not {epsilon!r}")
    sizes = nearest_floats(np.array(numbers, object))
    if not (np.isfinite(sizes) & (sizes > 0)).all():
        raise ValueError(f"epsilon must be positive and finite for each objective, not {epsilon!r}")
    return sizes


def by_column(
    matrix: Floats, source: Table, names: list[Any] | None, name: str, owner: str = "F"
) -> Floats:
    """`matrix`, which was read from `source`, with its columns in the order of `names`."""
    order = reordering(column_names(source), names, name, f"columns of {owner}")
    return matrix if order is None else matrix[:, order]
