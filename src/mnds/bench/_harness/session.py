"""One benchmark run: the comparisons that suites are made of, and what they record."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

import mnds
from mnds._types import Floats
from mnds.bench._harness.isolation import Failure, Rival
from mnds.bench._harness.results import Measurement, Results
from mnds.bench._harness.rivals import load
from mnds.bench._harness.timing import Turn, take_turns, turns_of


class Case(NamedTuple):
    """One line of one table."""

    table: str
    population: str
    rows: int
    objectives: int


#: A suite is a list of cases, each with what measures it.
Job = tuple[Case, Callable[[Case], None]]


class Session:
    def __init__(self, results: Results, data: Floats | None = None) -> None:
        self.results, self.data = results, data
        self.seed, self.quick = results.seed, results.quick
        self.load_rival = load
        self._rivals: dict[str, Rival] = {}

    def close(self) -> None:
        for rival in self._rivals.values():
            rival.close()

    def record(self, case: Case, contender: str, values: Sequence[float], unit: str = "s") -> None:
        q1, median, q3 = (float(f"{q:.10g}") for q in np.percentile(values, [25, 50, 75]))
        self.results.measurements.append(
            Measurement(*case, contender, "ok", unit, median, q1, q3, len(values))
        )

    def record_failure(self, case: Case, contender: str, failure: Failure) -> None:
        self.results.measurements.append(
            Measurement(*case, contender, failure.status, note=failure.note)
        )

    def compare(
        self,
        case: Case,
        turns: Mapping[str, Turn],
        seconds: float = 0.5,
        least_turns: int | None = None,
    ) -> None:
        """Time the sides in turns. The first is the one to which the others are given as ratios."""
        if self.quick:
            seconds /= 10
            least_turns = None
        for name, times in take_turns(turns, seconds, least_turns).items():
            if times:
                self.record(case, name, times)

    def race(
        self,
        case: Case,
        populations: list[Floats],
        rivals: Sequence[str],
        budget: float,
        seconds: float = 0.5,
        ours: Callable[[Floats], Any] = mnds.rank,
    ) -> None:
        """Check each rival's answer against ours, then time those that agree."""
        expected = ours(populations[0])
        turns: dict[str, Turn] = {"mnds": turns_of(ours, populations)}
        failures: dict[str, Failure] = {}

        def turn(rival: Rival) -> float | None:
            try:
                return rival.turn(budget)
            except Failure as failure:
                failures[rival.name] = failure
                return None

        for name in rivals:
            rival = self._rivals.setdefault(name, Rival(name, self.load_rival))
            try:
                if np.array_equal(rival.ranks(populations, budget), expected):
                    turns[name] = partial(turn, rival)
                else:
                    failures[name] = Failure("disagrees", "its ranks differ from those of mnds")
            except Failure as failure:
                failures[name] = failure
        self.compare(case, turns, seconds)
        for name, problem in failures.items():
            self.record_failure(case, name, problem)
