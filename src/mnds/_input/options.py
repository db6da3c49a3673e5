"""Options that have a value for each objective: `maximize`, `epsilon` and `weights`."""

from collections.abc import Mapping, Set
from typing import Any

import numpy as np

from mnds._input.arrays import as_array, is_array, scalar
from mnds._input.exact import nearest_floats, python_number
from mnds._input.labels import only_counts
from mnds._input.recognise import UNLABELLED, recognise
from mnds._input.source import Source
from mnds._types import Floats

_BOOLS = (bool, np.bool_)
_NAMES_SHOWN = 20
#: The default of an option that every objective must be given.
_REQUIRED = object()


def maximize_flags(maximize: Any, table: Source, objectives: int) -> bytes | None:
    """Return a byte for each objective, 1 to maximise it, or None to minimise all."""
    if maximize is False:
        return None
    is_plain = maximize is True or (type(maximize) is list and set(map(type, maximize)) == {bool})
    if not is_plain:
        maximize = _maximized(maximize, table)
    return bytes(_one_for_each(maximize, objectives, "maximize"))


def positive_each(
    option: Any, name: str, table: Source, objectives: int, default: Any = _REQUIRED
) -> Floats:
    """Return a positive number for each objective, from `epsilon` or `weights`.

    `default` is for those that an option by name leaves out.
    """
    given = per_objective(option, table, name, default)
    if not objectives and not isinstance(given, list):
        given = [given]  # it is checked all the same
    numbers = []
    for value in _one_for_each(given, objectives, name):
        number = python_number(value)
        if number is None or isinstance(value, _BOOLS) or isinstance(option, Set):
            raise TypeError(f"{name} must be one number, or one for each objective, not {option!r}")
        numbers.append(number)
    floats = nearest_floats(np.array(numbers, object))
    if not (np.isfinite(floats) & (floats > 0)).all():
        raise ValueError(f"{name} must be positive and finite for each objective, not {option!r}")
    return floats


def saved_option(option: Any, name: str) -> Any:
    """Return `maximize` or `epsilon` as new, plain Python, checked as far as can be without F."""
    source = recognise(option, name)
    labels = source.labels()
    if labels is not None and not only_counts(labels):
        option = _as_dict(labels, _listed(source), name)
    if isinstance(option, Mapping):
        return dict(zip(option, _checked(list(option.values()), name), strict=True))
    if name == "maximize" and isinstance(option, str):
        return [option]
    listed = _listed(source)
    if name == "maximize" and _are_names(listed):
        return listed
    return _checked(option, name)


def per_objective(option: Any, table: Source, name: str, default: Any) -> Any:
    """Return one value for all objectives, or a list of one for each in the table's order."""
    if isinstance(option, Mapping):
        return _by_name(option, table.names(), name, default)
    source = recognise(option, name)
    values = _listed(source)
    labels = source.labels()
    if labels is None:
        return values
    labels = list(labels)
    names = table.names()
    if names is None or labels == names:
        return values
    if not set(labels) <= set(names):
        if only_counts(labels):
            return values
        if only_counts(names):
            raise ValueError(
                f"the labels of {name} are not those of the columns of F; "
                f"give it the same labels, or pass np.asarray({name}) to go by position"
            )
    return _by_name(_as_dict(labels, values, name), names, name, default)


def _listed(source: Source) -> Any:
    """Return the option's values as a list, or its one value."""
    option = source.given
    if isinstance(option, list | tuple | Set | range):
        return [scalar(each, source.name) for each in option]
    if hasattr(option, "iloc") and option.ndim == 1:
        return option.tolist()
    if np.ndim(option) or (is_array(type(option)) and as_array(option, source.name).ndim):
        return as_array(option, source.name).tolist()
    return scalar(option, source.name)


def _as_dict(labels: Any, values: list[Any], name: str) -> dict[Any, Any]:
    by_label = dict(zip(labels, values, strict=True))
    if len(by_label) < len(values):
        raise ValueError(f"{name} has a label twice; give each objective one value")
    return by_label


def _by_name(
    by_label: Mapping[Any, Any], names: list[Any] | None, name: str, default: Any
) -> list[Any]:
    """Return the value of each named column, or `default` where there is none."""
    if names is None:
        raise TypeError(
            f"{name} holds names, but the columns of F have none; "
            f"pass one value for each objective, in order"
        )
    values = [default] * len(names)
    for label, value in by_label.items():
        count = names.count(label)
        if count != 1:
            cause = "several columns" if count else "no column"
            known = ", ".join(map(repr, names[:_NAMES_SHOWN]))
            raise ValueError(f"{name} names {label!r}, but F has {cause} so named; it has {known}")
        values[names.index(label)] = value
    lacking = [label for label, value in zip(names, values, strict=True) if value is _REQUIRED]
    if lacking:
        shown = ", ".join(map(repr, lacking[:_NAMES_SHOWN]))
        raise ValueError(f"{name} has no value for {shown}; give one for each column of F")
    return values


def _one_for_each(values: Any, objectives: int, name: str) -> list[Any]:
    if not isinstance(values, list):
        return [values] * objectives
    if objectives and len(values) != objectives:
        raise ValueError(
            f"{name} has {len(values)} entries but F has {objectives} objectives; "
            "pass one for each, or one for all"
        )
    return values


def _are_names(values: Any) -> bool:
    return isinstance(values, list) and all(isinstance(each, str | tuple) for each in values)


def _maximized(maximize: Any, table: Source) -> bool | list[bool]:
    """Return one bool for all objectives, or a list of one for each."""
    option = [maximize] if isinstance(maximize, str) else maximize
    flags = per_objective(option, table, "maximize", False)
    if isinstance(flags, _BOOLS):
        return bool(flags)
    if _are_names(flags):
        names = table.names()
        if names is not None:
            return _by_name(dict.fromkeys(flags, True), names, "maximize", False)
    is_ordered = isinstance(flags, list) and not isinstance(maximize, Set)
    if not is_ordered or not all(isinstance(each, _BOOLS) for each in flags):
        raise TypeError(
            "maximize must be one bool, one for each objective such as [False, True], or, if F "
            f"has named columns, a list of names or a dict; not {maximize!r}"
        )
    return [bool(each) for each in flags]


def _checked(option: Any, name: str) -> Any:
    """Return an option that holds no names as a bool, a float or a list of those."""
    if name == "maximize":
        return _maximized(option, UNLABELLED)
    sizes = positive_each(option, name, UNLABELLED, 0).tolist()
    is_list = isinstance(_listed(recognise(option, name)), list)
    return sizes if is_list else sizes[0]
