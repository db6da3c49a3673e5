# What the tests and bench/thresholds.py may see and change. It is all atomic, so any thread
# may; a call that starts during a swap gets some of each set of thresholds.

cdef Counter latest_route, latest_discarded
cdef dict ROUTE_NAMES = {
    NO_ROUTE: "none", ROUTE_FEW: "few", ROUTE_ONE: "one", ROUTE_TWO: "two", ROUTE_BAND: "band",
    ROUTE_GRID: "grid", ROUTE_MNDS: "mnds", ROUTE_CELLS: "cells",
    ROUTE_SORTED_CELLS: "sorted cells",
}


cdef inline void record(Counter* probe, long value) noexcept:
    if counter_get(probe) != value:  # a write would slow other threads
        counter_set(probe, value)


def route_taken() -> str:
    """Return the route of the latest call."""
    return ROUTE_NAMES[counter_get(&latest_route)]


def rows_discarded() -> int:
    """Return how many rows the filters of the latest call spared its route."""
    return counter_get(&latest_discarded)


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
