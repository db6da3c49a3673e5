"""A column of ISO dates and times, as numbers."""

import re
from datetime import UTC, datetime, timedelta

from mnds._tables.columns.numbers import is_missing
from mnds._tables.columns.parsing import BadCell
from mnds._tables.columns.shapes import without_emphasis

NANOSECONDS_A_DAY = 86_400 * 10**9
_MICROSECOND = timedelta(microseconds=1)
_EPOCHS = {False: datetime(1970, 1, 1), True: datetime(1970, 1, 1, tzinfo=UTC)}
_NANOSECONDS = re.compile(r"[.,]\d{6}(\d{1,3})")


def nanoseconds(cells: list[str]) -> list[int | None]:
    """Return the time of each cell since 1970, or None where it is missing."""
    times: list[int | None] = []
    first_has_zone = None
    for row, cell in enumerate(cells):
        moment = _moment(cell, row)
        if moment is None:
            times.append(None)
            continue
        has_zone = moment.tzinfo is not None
        if first_has_zone is None:
            first_has_zone = has_zone
        if has_zone != first_has_zone:
            raise BadCell(row, "cannot be compared with the rest; give all or none a time zone")
        time = (moment - _EPOCHS[has_zone]) // _MICROSECOND * 1000
        finer = _NANOSECONDS.search(cell)  # which datetime drops
        if finer is not None:
            time += int(finer[1].ljust(3, "0"))
        times.append(time)
    return times


def _moment(cell: str, row: int) -> datetime | None:
    text = without_emphasis(cell).strip()
    if len(text) == len("2030-01") and text[4] == "-":
        text += "-01"
    if len(text) >= len("2030-01-01") and text[4] == "-":
        try:
            return datetime.fromisoformat(text)
        except ValueError:
            pass
    if is_missing(text):
        return None
    raise BadCell(row, "is not a date such as 2030-01-31; correct it, or name it in --missing")
