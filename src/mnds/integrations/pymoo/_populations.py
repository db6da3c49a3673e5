"""Values out of, and into, pymoo's individuals, without its slow `get` and `set`."""

from typing import Any

from mnds._types import Floats
from mnds.integrations._checks import floats, objectives


def losses_of(F: Any) -> Floats:
    return objectives(floats(F), "individual")


def objectives_of(pop: Any) -> Floats:
    return losses_of([individual.F for individual in pop.tolist()])


def store(pop: Any, **columns: Any) -> None:
    for key, column in columns.items():
        for individual, value in zip(pop.tolist(), column, strict=True):
            individual.data[key] = value
