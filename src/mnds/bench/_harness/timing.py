"""Time whole Python calls, taking turns so that a noisy machine slows all sides alike."""

import gc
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
        calls = 0
        elapsed = 0.0
        start = time.perf_counter()
        while elapsed < _TURN_SECONDS:
            function(next(upcoming))
            calls += 1
            elapsed = time.perf_counter() - start
        return elapsed / calls

    return turn


def turns_of_call(call: Callable[[], object]) -> Callable[[], float]:
    return turns_of(operator.call, [call])


def take_turns(
    turns: Mapping[str, Turn], seconds: float, least_turns: int | None = None
) -> dict[str, list[float]]:
    """Return each side's times, from at least three rounds that together last `seconds`.

    A side that is far slower than the rest is timed only once, unless `least_turns` is given.
    """
    times: dict[str, list[float]] = {name: [] for name in turns}
    active = dict(turns)
    rounds = 0
    deadline = time.perf_counter() + seconds
    while active and (rounds < (least_turns or _MIN_TURNS) or time.perf_counter() < deadline):
        for name, turn in list(active.items()):
            if least_turns:
                gc.collect()  # or one side may pay for the other's garbage
            taken = turn()
            if taken is None:
                del active[name]
            else:
                times[name].append(taken)
        if not least_turns:
            fastest = min((times[name][-1] for name in active), default=0)
            slow = max(_SLOW_SECONDS, 20 * fastest)
            active = {name: turn for name, turn in active.items() if times[name][-1] < slow}
        rounds += 1
    return times
