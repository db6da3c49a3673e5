# What the tests and bench/thresholds.py may see and change. It is all atomic, so any thread
# may; a call that starts during a swap gets some of each set of thresholds.

cdef Counter latest_route


def route_taken() -> str:
    """The route of the latest call."""
    names = ("none", "few", "one", "two", "band", "grid", "mnds", "cells", "sorted cells")
    return names[counter_get(&latest_route)]


def swap_thresholds(changes: dict) -> dict:
    """Change some thresholds and return all as they were."""
    cdef dict before = current_thresholds()
    set_thresholds(before | changes)
    return before


def refuse_request(long countdown) -> int:
    """Make that request for memory fail (0 for none). Returns what was left of the last count."""
    cdef long left = counter_get(&requests_before_refusal)
    counter_set(&requests_before_refusal, countdown)
    return left


def chunks_held() -> int:
    return counter_get(&live_chunks)
