"""Columns that are read as the integers that their library stores."""

import datetime as dt
from decimal import Decimal

import numpy as np
import pytest
from libraries import pa, pd, pl

import mnds

STEPS = [3, -1, 2, 3, 0]
RANKS = [3, 0, 2, 3, 1]


def decimals(offset):
    return [Decimal(f"{offset + step}e-2") for step in STEPS]


def clock():
    return [dt.time(1, 0, 1 + step) for step in STEPS]


def zoned():
    return pd.Series(pd.to_datetime([2**60 + step for step in STEPS], utc=True))


COLUMNS = {
    "pandas zone": lambda: zoned().dt.tz_convert("Asia/Tokyo"),
    "pandas categories": lambda: zoned().astype("category"),
    "pandas period": lambda: pd.Series([pd.Period("2020-01", "M") + step for step in STEPS]),
    "pandas dates": lambda: pd.Series([dt.date(2020, 1, 5 + step) for step in STEPS]),
    "pandas decimals": lambda: pd.Series(decimals(10**25)),
    "pandas big integers": lambda: pd.Series([2**70 + step for step in STEPS]),
    "polars decimals": lambda: pl.Series(decimals(0)),
    "polars wide decimals": lambda: pl.Series(decimals(-(10**25))),
    "polars Int128": lambda: pl.Series([2**70 + step for step in STEPS], dtype=pl.Int128),
    "arrow time32": lambda: pa.array(clock(), pa.time32("s")),
    "arrow time64": lambda: pa.array(clock(), pa.time64("ns")),
    "arrow decimals": lambda: pa.array(decimals(0)),
    "arrow dictionary": lambda: pa.array(decimals(0)).dictionary_encode(),
    "arrow long decimals": lambda: pa.array(decimals(10**18)),
    "arrow wide decimals": lambda: pa.array(decimals(-(2**64))),
    "arrow decimal256": lambda: pa.array(decimals(10**50), pa.decimal256(60, 2)),
    "arrow slice": lambda: pa.chunked_array([pa.array([Decimal(9), *decimals(0)])[1:]]),
}


def table_of(column):
    if isinstance(column, pa.Array | pa.ChunkedArray):
        return pa.table({"x": column})
    return column.to_frame()


@pytest.mark.parametrize("name", COLUMNS)
def test_order_gaps_and_groups_are_exact(name):
    column = COLUMNS[name]()
    assert mnds.rank(table_of(column)).tolist() == RANKS
    assert mnds.rank(np.arange(5)[:, None], groups=column).tolist() == [0, 0, 0, 1, 0]
    if "period" not in name:
        expected = mnds.crowding_distance(np.array(STEPS)[:, None])
        assert mnds.crowding_distance(table_of(column)) == pytest.approx(expected)


@pytest.mark.parametrize("library", ["arrow", "polars"])
def test_decimals_keep_their_point(library):
    def frame(**texts):
        columns = {name: [text and Decimal(text) for text in each] for name, each in texts.items()}
        return pa.table(columns) if library == "arrow" else pl.DataFrame(columns)

    flat = np.zeros((3, 1))
    sums = frame(a=["0.1", "0.3", "0.2"], b=["0.200", "0", "0.099"])
    assert mnds.rank(flat, violation=sums).tolist() == [1, 1, 0]
    lone = frame(a=["-1e-25", None, "12.5"])
    assert mnds.rank(flat, violation=lone, nan_policy="worst").tolist() == [0, 2, 1]
    archive = mnds.Archive()
    archive.update(frame(a=["0.25"]))
    assert archive.points.tolist() == [[0.25]]
    with pytest.raises(ValueError, match=r"holds 0\.1, which float64 cannot hold"):
        archive.update(frame(a=["0.1"]))
    with pytest.raises(TypeError, match="ranks must be integers"):
        mnds.crowding_distance(flat, sums.select(["a"]))


def test_a_missing_date_with_a_zone():
    column = zoned().mask(np.arange(5) == 1)
    assert mnds.rank(column.to_frame(), nan_policy="worst").tolist() == [2, 3, 1, 2, 0]
