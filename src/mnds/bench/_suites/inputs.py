"""Forms of input that could need a Python object for each value, against the plainest form."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np

import mnds
from mnds._types import Floats
from mnds.bench._harness.session import Case, Session, Step
from mnds.bench._harness.timing import turns_of_call
from mnds.bench._workloads.populations import samples
from mnds.bench._workloads.shapes import steps_for

Call = Callable[[], object]
#: From a population to a call on the plain form, and one on the form that is measured.
Pair = Callable[[Floats], tuple[Call, Call]]

_GROUPS = 1000


def _add_float32(F: Floats) -> tuple[Call, Call]:
    def add_all(points: list[Any]) -> None:
        add = mnds.Archive().add
        for point in points:
            add(point)

    return partial(add_all, list(F)), partial(add_all, list(F.astype(np.float32)))


def _batch(F: Floats) -> tuple[Call, Call]:
    grouped = partial(mnds.rank, F, groups=np.arange(len(F)) // 20)
    return grouped, partial(mnds.rank, F.reshape(-1, 20, 3))


def _groups_as(form: Callable[[Any], Any], F: Floats) -> tuple[Call, Call]:
    numbers = np.random.default_rng(0).integers(_GROUPS, size=len(F))
    names = np.array([f"model-{number}" for number in range(_GROUPS)])
    first_front = partial(mnds.is_nondominated, F)
    return partial(first_front, groups=numbers), partial(first_front, groups=form(names[numbers]))


def _column_as(
    frame: Callable[[Any], Any], form: Callable[[Any], Any], F: Floats
) -> tuple[Call, Call]:
    """Rank with a column of plain dates, and with the same ticks in another dtype."""
    ticks = (F[:, 0] * 10**9).astype(np.int64)
    plain = frame({"a": ticks.astype("M8[us]"), "b": F[:, 1], "c": F[:, 2]})
    other = frame({"a": form(ticks), "b": F[:, 1], "c": F[:, 2]})
    return partial(mnds.rank, plain), partial(mnds.rank, other)


def _pairs() -> list[tuple[str, int, Pair]]:
    """Return each comparison's name, rows and calls."""
    pairs: list[tuple[str, int, Pair]] = [
        ("add float32 / float64", 30_000, _add_float32),
        ("batch / groups", 100_000, _batch),
        ("NumPy text groups / integers", 10**6, partial(_groups_as, np.asarray)),
    ]
    if find_spec("pandas"):
        pd = import_module("pandas")
        with_zone = partial(_column_as, pd.DataFrame, partial(pd.to_datetime, unit="us", utc=True))
        pairs.append(("pandas text groups / integers", 10**6, partial(_groups_as, pd.Series)))
        pairs.append(("pandas time zone / dates", 80_000, with_zone))
    if find_spec("polars"):
        pl = import_module("polars")
        decimals = partial(
            _column_as, pl.DataFrame, lambda ticks: pl.Series(ticks).cast(pl.Decimal(20, 2))
        )
        pairs.append(("polars decimals / dates", 80_000, decimals))
    return pairs


def inputs(session: Session) -> list[Step]:
    def measure(pair: Pair, case: Case) -> None:
        plain, form = pair(samples("uniform", case.rows, 3, session.seed)[0])
        session.compare(case, {"plain": turns_of_call(plain), "this form": turns_of_call(form)}, 1)

    steps = []
    for name, rows, pair in _pairs():
        steps += steps_for(session, "input", [(name, rows, 3)], partial(measure, pair))
    return steps


SUITES = {"input": inputs}
