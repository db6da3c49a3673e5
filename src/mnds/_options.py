"""Check keyword options and put them in the kernel's terms."""

import operator
import sys
from typing import Any, TypeAlias

import numpy as np

from mnds._limits import usable_cores

#: The arguments of the kernel's `rank` after the matrix.
Options: TypeAlias = tuple[bytes | None, int, int, bool, int]
NO_CUT = sys.maxsize
_BOOLS = (bool, np.bool_)


def whole_number(value: Any, name: str, least: int) -> int:
    if type(value) is int and least <= value <= NO_CUT:
        return value
    if isinstance(value, _BOOLS) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    number = operator.index(value)
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    return min(number, sys.maxsize)


def flag(value: Any, name: str) -> bool:
    if not isinstance(value, _BOOLS):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def directions(maximize: Any, objectives: int) -> bytes | None:
    """One byte an objective, 1 to maximise it; None minimises all."""
    if isinstance(maximize, _BOOLS):
        return b"\1" * objectives if maximize else None
    flags = np.asarray(maximize, dtype=object)
    if flags.ndim > 1 or not all(isinstance(each, _BOOLS) for each in flags.flat):
        raise TypeError(
            f"maximize must be one bool, or one for each objective such as [False, True], "
            f"not {maximize!r}"
        )
    if flags.ndim and objectives and len(flags) != objectives:
        raise ValueError(
            f"maximize has {len(flags)} entries but F has {objectives} objectives; "
            "pass one bool for each, or one for all"
        )
    return flags.astype(bool).tobytes() * (1 if flags.ndim else objectives)


def _team_size(workers: Any) -> int:
    count = whole_number(workers, "workers", -1)
    if count == 0:
        raise ValueError("workers must be at least 1, or -1 for all usable cores, not 0")
    return usable_cores() if count == -1 else count


def rank_options(
    objectives: int,
    maximize: Any,
    nan_policy: Any,
    max_fronts: Any,
    min_ranked: Any,
    method: Any,
    workers: Any,
) -> Options:
    if nan_policy not in ("raise", "worst"):
        raise ValueError(f'nan_policy must be "raise" or "worst", not {nan_policy!r}')
    if method not in ("auto", "mnds"):
        raise ValueError(f'method must be "auto" or "mnds", not {method!r}')
    return (
        None if maximize is False else directions(maximize, objectives),
        NO_CUT if max_fronts is None else whole_number(max_fronts, "max_fronts", 1),
        NO_CUT if min_ranked is None else whole_number(min_ranked, "min_ranked", 1),
        method == "mnds",
        workers if type(workers) is int and 0 < workers < NO_CUT else _team_size(workers),
    )
