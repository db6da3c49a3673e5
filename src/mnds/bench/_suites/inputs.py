"""Ordinary forms of input, each against the plainest form of the same values."""

from collections import namedtuple
from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np

import mnds
from mnds._types import Floats
from mnds.bench._harness.session import Case, Session, Step, Target
from mnds.bench._harness.timing import turns_of_call
from mnds.bench._workloads.populations import samples
from mnds.bench._workloads.shapes import steps_for

Call = Callable[[], object]
#: From a population to a call on the plain form, and one on the form that is measured.
Pair = Callable[[Floats], tuple[Call, Call]]

_Row = namedtuple("_Row", ["cost", "mass", "time"])
_GROUPS = 1000
_POPULATIONS = 400


def _adding(points: list[Any]) -> Call:
    def add_all() -> None:
        add = mnds.Archive().add
        for point in points:
            add(point)

    return add_all


def _add_rows_as(dtype: type, form: Callable[[Any], Any], F: Floats) -> tuple[Call, Call]:
    values: Any = (F * 10**6).astype(dtype)
    return _adding(list(values.astype(float))), _adding(list(map(form, values)))


def _add_named_tuples(F: Floats) -> tuple[Call, Call]:
    return _adding(F.tolist()), _adding(list(map(_Row._make, F.tolist())))


def _update_with_one_row(F: Floats) -> tuple[Call, Call]:
    tables = list(F[:, None])

    def update_all() -> None:
        update = mnds.Archive().update
        for table in tables:
            update(table)

    return _adding(list(F)), update_all


def _points(F: Floats) -> tuple[Call, Call]:
    archive = mnds.Archive()
    archive.update(samples("one front", len(F), 3, 0)[0])
    return archive.points.copy, lambda: archive.points


def _batch(F: Floats) -> tuple[Call, Call]:
    grouped = partial(mnds.rank, F, groups=np.arange(len(F)) // 20)
    return grouped, partial(mnds.rank, F.reshape(-1, 20, 3))


def _groups_as(form: Callable[[Any], Any], F: Floats) -> tuple[Call, Call]:
    numbers = np.random.default_rng(0).integers(_GROUPS, size=len(F))
    names = np.array([f"model-{number}" for number in range(_GROUPS)])
    first_front = partial(mnds.is_nondominated, F)
    return partial(first_front, groups=numbers), partial(first_front, groups=form(names[numbers]))


def _integer_column(library: Any, F: Floats) -> tuple[Call, Call]:
    counts = (F[:, 0] * 10**6).astype(int)
    floats = library.DataFrame({"a": counts.astype(float), "b": F[:, 1], "c": F[:, 2]})
    mixed = library.DataFrame({"a": counts, "b": F[:, 1], "c": F[:, 2]})
    return partial(mnds.is_nondominated, floats), partial(mnds.is_nondominated, mixed)


def _shuffled_violation(pandas: Any, F: Floats) -> tuple[Call, Call]:
    first_front = partial(mnds.is_nondominated, pandas.DataFrame(F))
    aligned = pandas.Series(np.random.default_rng(0).random(len(F)) - 0.9)
    shuffled = aligned.sample(frac=1, random_state=0)
    return partial(first_front, violation=aligned), partial(first_front, violation=shuffled)


def _listed_violations(form: Callable[[Any], Any], F: Floats) -> tuple[Call, Call]:
    rank = partial(mnds.rank, F.reshape(_POPULATIONS, -1, 3))
    violation = np.random.default_rng(0).random(len(F)).reshape(_POPULATIONS, -1) - 0.9
    return partial(rank, violation=violation), partial(rank, violation=list(map(form, violation)))


def _listed_batch(F: Floats) -> tuple[Call, Call]:
    batch = F.reshape(_POPULATIONS, -1, 3)
    return partial(mnds.rank, batch), partial(mnds.rank, list(batch))


def _records(F: Floats) -> tuple[Call, Call]:
    rows = F.tolist()
    dicts = [_Row._make(row)._asdict() for row in rows]
    return partial(mnds.rank, rows), partial(mnds.rank, dicts)


def _column_as(
    frame: Callable[[Any], Any], form: Callable[[Any], Any], F: Floats
) -> tuple[Call, Call]:
    """Rank with a column of plain dates, and with the same ticks in another dtype."""
    ticks = (F[:, 0] * 10**9).astype(np.int64)
    plain = frame({"a": ticks.astype("M8[us]"), "b": F[:, 1], "c": F[:, 2]})
    other = frame({"a": form(ticks), "b": F[:, 1], "c": F[:, 2]})
    return partial(mnds.rank, plain), partial(mnds.rank, other)


def _dtypes() -> dict[str, Pair]:
    """Return a comparison for each dtype that NumPy lacks."""
    pairs: dict[str, Pair] = {}
    if find_spec("pandas"):
        pd = import_module("pandas")
        column = partial(partial, _column_as, pd.DataFrame)
        pairs["pandas time zone"] = column(partial(pd.to_datetime, unit="us", utc=True))
        pairs["pandas periods"] = column(partial(pd.PeriodIndex.from_ordinals, freq="s"))
    if find_spec("polars"):
        pl = import_module("polars")
        column = partial(partial, _column_as, pl.DataFrame)
        pairs["polars decimals"] = column(lambda ticks: pl.Series(ticks).cast(pl.Decimal(20, 2)))
        pairs["polars Int128"] = column(lambda ticks: pl.Series(ticks).cast(pl.Int128))
    if find_spec("pyarrow"):
        pa = import_module("pyarrow")
        column = partial(partial, _column_as, pa.table)
        pairs["Arrow times"] = column(lambda ticks: pa.array(ticks).cast(pa.time64("us")))
        pairs["Arrow decimals"] = column(lambda ticks: pa.array(ticks).cast(pa.decimal128(22, 2)))
    return pairs


def _pairs() -> list[tuple[str, int, Pair, float]]:
    """Return each comparison's name, rows, calls, and the most that its ratio should be."""
    pairs: list[tuple[str, int, Pair, float]] = [
        ("add float32 / float64", 30_000, partial(_add_rows_as, np.float32, np.asarray), 2),
        ("add int64 / float64", 30_000, partial(_add_rows_as, np.int64, np.asarray), 2),
        ("add NumPy scalars / float64", 30_000, partial(_add_rows_as, np.float32, tuple), 2),
        ("add named tuple / list", 30_000, _add_named_tuples, 3),
        ("update one row / add", 30_000, _update_with_one_row, 5),
        ("points / a copy", 30_000, _points, 3),
        ("batch / groups", 100_000, _batch, 1),
        ("listed batch / array", 40_000, _listed_batch, 2),
        ("listed violations / array", 40_000, partial(_listed_violations, np.asarray), 2),
        ("masked violations / array", 40_000, partial(_listed_violations, np.ma.array), 2),
        ("dicts / lists", 80_000, _records, 6),
        ("NumPy text groups / integers", 10**6, partial(_groups_as, np.asarray), 2.5),
        ("listed text groups / integers", 10**6, partial(_groups_as, np.ndarray.tolist), 2.5),
    ]
    for name in filter(find_spec, ("pandas", "polars")):
        library = import_module(name)
        category = "category" if name == "pandas" else library.Categorical
        categories = partial(library.Series, dtype=category)
        pairs += [
            (f"{name} categories / integers", 10**6, partial(_groups_as, categories), 1.3),
            (f"{name} text groups / integers", 10**6, partial(_groups_as, library.Series), 2.5),
            (f"{name} integer column / floats", 10**6, partial(_integer_column, library), 2),
        ]
        if name == "pandas":
            objects = partial(_column_as, library.DataFrame, partial(library.Series, dtype=object))
            pairs.append(("pandas objects / dates", 80_000, objects, 2))
            shuffled = partial(_shuffled_violation, library)
            pairs.append(("shuffled violation / aligned", 10**6, shuffled, 2))
    return pairs + [(f"{name} / dates", 80_000, pair, 1.5) for name, pair in _dtypes().items()]


def inputs(session: Session) -> list[Step]:
    def measure(pair: Pair, most: float, case: Case) -> None:
        plain, form = pair(samples("uniform", case.rows, 3, session.seed)[0])
        turns = {"plain": turns_of_call(plain), "this form": turns_of_call(form)}
        session.compare(case, turns, 1)
        session.hold_to(Target("at most", most))

    steps = []
    for name, rows, pair, most in _pairs():
        steps += steps_for(session, "input", [(name, rows, 3)], partial(measure, pair, most))
    return steps


SUITES = {"input": inputs}
