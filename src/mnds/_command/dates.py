"""ISO dates and times, as numbers."""

import re
from datetime import UTC, datetime, timedelta

from mnds._command.cells import without_emphasis

NANOSECONDS_A_DAY = 86_400 * 10**9
_EPOCHS = {False: datetime(1970, 1, 1), True: datetime(1970, 1, 1, tzinfo=UTC)}
_NANOSECONDS = re.compile(r"[.,]\d{6}(\d{1,3})")


def nanoseconds(cell: str) -> tuple[int, bool]:
    """Return the time since 1970, and whether it has a zone. Raise ValueError if it is no date."""
    text = without_emphasis(cell).strip()
    if text[4:5] != "-":
        raise ValueError(text)
    moment = datetime.fromisoformat(text + "-01" if len(text) == len("2030-01") else text)
    has_zone = moment.tzinfo is not None
    time = (moment - _EPOCHS[has_zone]) // timedelta(microseconds=1) * 1000
    finer = _NANOSECONDS.search(text)  # which datetime drops
    return time + (int(finer[1].ljust(3, "0")) if finer else 0), has_zone
