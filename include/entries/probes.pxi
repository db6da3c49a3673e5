# What the tests and bench/thresholds.py may see and change. None of it is thread-safe.

cdef Route latest_route = NO_ROUTE


def route_taken() -> str:
    """The route of the latest call to `rank`."""
    return ("none", "one", "two", "three", "mnds", "divide")[<int>latest_route]


def swap_thresholds(changes: dict) -> dict:
    """Change some thresholds and return all as they were."""
    global THRESHOLDS
    cdef dict before = THRESHOLDS
    THRESHOLDS = before | changes
    return before


def refuse_request(long countdown) -> int:
    """Make that request for scratch fail (0 for none). Returns what was left of the last count."""
    cdef long left = counter_get(&requests_before_refusal)
    counter_set(&requests_before_refusal, countdown)
    return left


def chunks_held() -> int:
    return counter_get(&live_chunks)
