"""Time whole Python calls, taking turns so that a noisy machine slows all sides alike."""

import operator
import time
from collections.abc import Callable, Mapping, Sequence
from itertools import cycle
from typing import Any

#: One turn: returns seconds a call, or None to leave the comparison.
Turn = Callable[[], float | None]

_TURN_SECONDS = 0.005
_MIN_TURNS = 3
_SLOW_SECONDS = 0.3  # a call this long is timed once, unless all sides take as long


def turns_of(function: Callable[[Any], object], inputs: Sequence[Any]) -> Callable[[], float]:
    upcoming = cycle(inputs)

    def turn() -> float:
        calls, start = 0, time.perf_counter()
        while (elapsed := time.perf_counter() - start) < _TURN_SECONDS or not calls:
            function(next(upcoming))
            calls += 1
        return elapsed / calls

    return turn


def turns_of_call(call: Callable[[], object]) -> Callable[[], float]:
    return turns_of(operator.call, [call])


def take_turns(turns: Mapping[str, Turn], seconds: float) -> dict[str, list[float]]:
    """Each side's times, from at least three rounds that last at least `seconds` together."""
    times: dict[str, list[float]] = {name: [] for name in turns}
    active, rounds, deadline = dict(turns), 0, time.perf_counter() + seconds
    while active and (rounds < _MIN_TURNS or time.perf_counter() < deadline):
        for name, turn in list(active.items()):
            if (taken := turn()) is None:
                del active[name]
            else:
                times[name].append(taken)
        fastest = min((times[name][-1] for name in active), default=0)
        slow = max(_SLOW_SECONDS, 20 * fastest)
        active = {name: turn for name, turn in active.items() if times[name][-1] < slow}
        rounds += 1
    return times
