"""Dates, times and durations that are Python objects, as exact numbers."""

import datetime as dt
import math
from fractions import Fraction
from typing import Any

import numpy as np

_DAY = 86_400 * 10**9
_EPOCH = dt.date(1970, 1, 1).toordinal()
_NANOSECOND = np.timedelta64(1, "ns")


def _duration(value: dt.timedelta) -> int:
    within = value.seconds * 10**9 + value.microseconds * 1000 + getattr(value, "nanoseconds", 0)
    return int(value.days * _DAY + within)


def _clock(value: dt.time | dt.datetime) -> int:
    seconds = (value.hour * 60 + value.minute) * 60 + value.second
    local = seconds * 10**9 + value.microsecond * 1000 + getattr(value, "nanosecond", 0)
    return int(local - _duration(value.utcoffset() or dt.timedelta()))


def _numpy_time(value: Any) -> tuple[str, Any]:
    kind = "dates" if value.dtype.kind == "M" else "durations"
    if np.isnat(value):
        return kind, math.nan
    unit, step = np.datetime_data(value.dtype)
    one = np.ones((), f"m8[{unit}]")
    count = int(value.astype(np.int64)) * step
    if unit in ("ps", "fs", "as"):
        return kind, Fraction(count, int(_NANOSECOND // one))
    if unit not in ("Y", "M", "generic"):  # which have no fixed length
        return kind, count * int(one // _NANOSECOND)
    if kind == "dates":
        return _numpy_time(value.astype("M8[D]"))
    return f"durations in {unit}", count


def time_number(value: Any) -> tuple[str, Any] | None:
    """Return what a time can be compared with, and its nanoseconds; None if it is no time."""
    if isinstance(value, np.datetime64 | np.timedelta64):
        return _numpy_time(value)
    if isinstance(value, dt.timedelta):
        return "durations", _duration(value)
    if isinstance(value, dt.datetime | dt.time):
        zone = "" if value.utcoffset() is None else " with a time zone"
        if isinstance(value, dt.time):
            return "times of day" + zone, _clock(value)
        return "dates" + zone, (value.toordinal() - _EPOCH) * _DAY + _clock(value)
    if isinstance(value, dt.date):
        return "dates", (value.toordinal() - _EPOCH) * _DAY
    if hasattr(value, "ordinal") and hasattr(value, "freqstr"):  # pandas' Period
        return f"periods of {value.freqstr}", value.ordinal
    return None
