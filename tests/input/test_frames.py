"""Tables as programs hand them over: every library's, with its types and labels."""

import datetime as dt
from collections import deque, namedtuple
from decimal import Decimal

import numpy as np
import pytest
from libraries import nw, pa, pd, pl, torch
from numpy import inf
from numpy.testing import assert_array_equal

import mnds

BIG = 2**53


def rows_of(columns):
    return list(zip(*columns.values(), strict=True))


FRAMES = {
    "pandas": lambda c: pd.DataFrame({name: pd.array(values) for name, values in c.items()}),
    "pandas on arrow": lambda c: pa.table(c).to_pandas(types_mapper=pd.ArrowDtype),
    "polars": lambda c: pl.DataFrame(c),
    "arrow": lambda c: pa.table(c),
    "arrow in chunks": lambda c: pa.concat_tables([pa.table(c)[:1], pa.table(c)[1:]]),
    "arrow batch": lambda c: pa.RecordBatch.from_pydict(c),
    "narwhals": lambda c: nw.from_native(pa.table(c)),
    "named tuples": lambda c: [namedtuple("Row", c)(*row) for row in rows_of(c)],
    "records": lambda c: np.array(rows_of(c), [(name, object) for name in c]),
}
TABLES = {**FRAMES, "deque": lambda c: deque(rows_of(c)), "lists": rows_of}
NOON = dt.datetime(2030, 1, 1, 12)
EAST = dt.timezone(dt.timedelta(hours=2))


@pytest.mark.parametrize("make", TABLES.values(), ids=TABLES)
@pytest.mark.parametrize(
    ("low", "high"),
    [
        (BIG, BIG + 1),
        (False, True),
        (-0.5, inf),
        (Decimal("0.10000000000000000001"), Decimal("0.10000000000000000002")),
        (NOON, NOON + dt.timedelta(microseconds=1)),
        (NOON.replace(tzinfo=EAST), NOON.replace(minute=1, tzinfo=EAST)),
        (dt.date(1960, 5, 1), dt.date(1960, 5, 2)),
        (dt.timedelta(-1), dt.timedelta(microseconds=1)),
        (dt.time(1), dt.time(1, 0, 0, 1)),
    ],
)
def test_every_type_in_every_table(make, low, high):
    assert mnds.rank(make({"a": [high, low], "b": [0.5, 0.5]})).tolist() == [1, 0]
    holed = make({"a": [high, None, low], "b": [0.5, 0.5, 0.5]})
    assert mnds.rank(holed, nan_policy="worst").tolist() == [1, 2, 0]
    with pytest.raises(ValueError, match=r"row 1, column (0|'a')"):
        mnds.rank(holed)


@pytest.mark.parametrize(
    "make",
    [
        lambda: np.array([(BIG + 1, 0.5), (BIG, 0.5)], "i8,f4"),
        lambda: list(np.array([(BIG + 1, 0.5), (BIG, 0.5)], "i8,f4")),
        lambda: np.array([[2**62 + 1], [2**62]], "M8[ns]"),
        lambda: np.array([[2**62 + 1], [2**62]], ">m8[ns]"),
        lambda: [[np.timedelta64(1, "s"), 1], [np.timedelta64(999, "ms"), 1]],
        lambda: [[np.timedelta64(1, "W"), 1], [np.timedelta64(167, "h"), 1]],
        lambda: [[np.timedelta64(1001, "ps"), 1], [dt.timedelta(0), 1]],
        lambda: [[np.timedelta64(1, "ns"), 1], [np.timedelta64(10**9 - 1, "as"), 1]],
        lambda: [[np.datetime64("3000"), 1], [np.datetime64(5, "ns"), 1]],
        lambda: [[NOON.replace(tzinfo=dt.UTC)], [NOON.replace(hour=13, tzinfo=EAST)]],
        lambda: [[pd.Timestamp(2**62 + 1), 0.5], [pd.Timestamp(2**62), 0.5]],
        lambda: pd.DataFrame({"a": pd.PeriodIndex(["2030-02", "2030-01"], freq="M")}),
        lambda: pl.DataFrame({"a": pl.Series([2**100 + 1, 2**100], dtype=pl.Int128)}),
        lambda: pl.DataFrame({"a": pl.Series([2, 1]).cast(pl.Time)}),
        lambda: [(inf, inf), (np.array(1.0), np.array(2.0))],
        lambda: [(np.array(BIG + 1), 0.5), (np.array(BIG), 0.5)],
        lambda: [(inf, inf), (torch.tensor(1.0), torch.tensor(2.0))],
        lambda: [(torch.tensor(2.0, requires_grad=True),), (torch.tensor(1.0).bfloat16(),)],
        lambda: torch.tensor([[2.0], [1.0]], requires_grad=True),
        lambda: list(torch.tensor([[2.0], [1.0]], requires_grad=True)),
        lambda: torch.tensor([[1e30], [1.0]], dtype=torch.bfloat16),
        lambda: torch.tensor([[BIG + 1], [BIG]]),
        lambda: [pd.Series({"a": 1, "b": 5}), pd.Series({"b": 4, "a": 1})],
    ],
)
def test_the_second_row_is_better(make):
    assert mnds.rank(make()).tolist() == [1, 0]


def test_not_a_time_is_missing():
    for F in (
        np.array([["NaT"], [5], [4]], "m8[s]"),
        [[np.datetime64("NaT", "s")], [NOON], [NOON.date()]],
    ):
        assert mnds.rank(F, nan_policy="worst").tolist() == [2, 1, 0]


@pytest.mark.parametrize("other", [3, dt.timedelta(1), NOON.replace(tzinfo=EAST)])
def test_a_column_holds_one_kind_of_thing(other):
    with pytest.raises(TypeError, match="column 0 of F mixes dates and"):
        mnds.rank([[NOON], [other]])


CONVERSIONS = [
    lambda df: df,
    lambda df: pa.Table.from_pandas(df),
    lambda df: nw.from_native(pa.Table.from_pandas(df)),
    lambda df: pa.RecordBatch.from_pandas(df),
    lambda df: pa.Table.from_pandas(df).to_pandas(types_mapper=pd.ArrowDtype),
]


@pytest.mark.parametrize("convert", CONVERSIONS)
@pytest.mark.parametrize("order", [[2, 1], ["low", "high"]])
def test_ordered_categories_go_by_their_order(convert, order):
    column = pd.Categorical([order[1], None, order[0]], categories=order, ordered=True)
    table = convert(pd.DataFrame({"a": column, "b": 0.5}))
    assert mnds.rank(table, nan_policy="worst").tolist() == [1, 2, 0]


def test_other_categories():
    levels = pl.Series(["high", "low"], dtype=pl.Enum(["low", "high"]))
    assert mnds.rank(pl.DataFrame({"a": levels})).tolist() == [1, 0]
    unordered = pd.DataFrame({"a": pd.Categorical([BIG + 1, None, BIG], [BIG + 1, BIG])})
    for table in (unordered, pa.Table.from_pandas(unordered)):
        assert mnds.rank(table, nan_policy="worst").tolist() == [1, 2, 0]
    with pytest.raises(TypeError, match="ordered category"):
        mnds.rank(pd.DataFrame({"a": pd.Categorical(["x", "y"])}))
    parts = [pa.DictionaryArray.from_arrays([0], order, ordered=True) for order in ([1, 2], [2, 1])]
    with pytest.raises(TypeError, match="different ordered categories"):
        mnds.rank(pa.table({"a": pa.chunked_array(parts)}))


@pytest.mark.parametrize("convert", CONVERSIONS)
@pytest.mark.parametrize("index", [[], ["i"], ["i", "j"]])
def test_the_index_is_no_objective_and_aligns_companions(convert, index):
    df = pd.DataFrame({"a": [3.0, 1, 4, 2], "i": [5, 6, 7, 8], "j": list("wxyz")})
    df = (df.set_index(index) if index else df)[["a"]]
    table = convert(df.sort_values("a", ascending=False))
    assert mnds.rank(table).tolist() == [3, 2, 1, 0]
    assert mnds.rank(table, maximize=["a"]).tolist() == [0, 1, 2, 3]
    violation = (df["a"] == 1) * 1.0
    for labelled in (violation, violation.to_frame(), convert(violation.to_frame())):
        assert mnds.rank(table, violation=labelled).tolist() == [2, 1, 0, 3]
    assert mnds.rank(table, violation=violation.to_numpy()).tolist() == [2, 3, 1, 0]
    assert mnds.rank(table, groups=df["a"] > 2).tolist() == [1, 0, 1, 0]
    ranks = (df["a"] == 4) * 1
    assert mnds.crowding_distance(table, ranks).tolist() == [inf, inf, 1, inf]


def test_labels_that_do_not_match():
    df, other = pd.DataFrame({"a": [1.0, 2.0]}, index=["x", "y"]), pd.Series([1, 0], ["x", "z"])
    with pytest.raises(ValueError, match=r"labels of violation.*np.asarray"):
        mnds.rank(df, violation=other)
    assert mnds.rank(df, violation=pd.Series([1, 0])).tolist() == [1, 0]
    assert mnds.rank(df.to_numpy(), violation=other).tolist() == [1, 0]
    with pytest.raises(ValueError, match=r"labels of violation.*np.asarray"):
        mnds.rank(df.reset_index(drop=True), violation=other)
    with pytest.raises(ValueError, match=r"labels of maximize.*np.asarray"):
        mnds.rank(pd.DataFrame(np.eye(2)), maximize=other > 0)


@pytest.mark.parametrize("make", FRAMES.values(), ids=FRAMES)
def test_maximize_by_name(make):
    table = make({"cost": [1.0, 2.0, 3.0], "acc": [0.9, 0.8, 0.95]})
    forms = [
        ["acc"],
        "acc",
        {"acc"},
        {"acc": True},
        {"acc": np.True_, "cost": False},
        [False, True],
    ]
    forms += [pd.Series({"acc": True, "cost": False}), pd.Series([False, True]), pd.Index(["acc"])]
    for maximize in forms:
        assert mnds.rank(table, maximize=maximize).tolist() == [0, 1, 0]
        assert mnds.select(table, 3, maximize=maximize).rank.tolist() == [0, 0, 1]
        assert mnds.dominance_sets(table, maximize=maximize)[1, 0] == 1
    for maximize in (
        ["accuracy"],
        {"accuracy": True},
        pd.Series({"accuracy": True, "cost": False}),
    ):
        with pytest.raises(ValueError, match=r"'accuracy'.*'cost', 'acc'"):
            mnds.rank(table, maximize=maximize)
    with pytest.raises(TypeError, match="bool"):
        mnds.rank(table, maximize={"acc": "max"})


def test_names_need_named_columns():
    with pytest.raises(TypeError, match="have none"):
        mnds.rank([[1, 2]], maximize={"acc": True})
    by_position = mnds.rank([[1, 1], [1, 2]], maximize=pd.Series({"b": False, "a": True}))
    assert_array_equal(by_position, [1, 0])
