"""`best_rows` against the answer of one machine."""

import datetime as dt
from decimal import Decimal

import numpy as np
import pytest
from libraries import pa

import mnds

dask = pytest.importorskip("dask")
dataframe = pytest.importorskip("dask.dataframe")
pd = pytest.importorskip("pandas")

from mnds.integrations.dask import best_rows  # noqa: E402

pytestmark = pytest.mark.slow

OBJECTIVES = ["cost", "mass", "gain"]


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "set_as_default": False}
    with distributed.Client(n_workers=2, threads_per_worker=1, **options) as client:
        yield client


def partitions(with_nan):
    """Twenty, with copies across them. Some are empty, and some wholly infeasible."""
    rng = np.random.default_rng(0)
    parts = []
    for number in range(20):
        rows = 0 if number % 7 == 0 else 40
        part = pd.DataFrame(rng.integers(0, 6, (rows, 3)) / 2, columns=OBJECTIVES)
        part["site"] = pd.Categorical(rng.choice([f"s{number % 3}", "t"], rows))
        part["year"] = rng.integers(0, 2, rows)
        part["excess"] = rng.integers(number % 3 - 1, 3, rows)
        part["design"] = 100 * number + np.arange(rows)
        if with_nan and number % 3 == 2:
            part["cost"] = np.nan
        parts.append(part.set_axis(rng.integers(0, 50, rows)))
    return parts


def frame_of(parts):
    return dataframe.from_map(lambda number: parts[number], range(len(parts)), meta=parts[1][:0])


@pytest.mark.parametrize("depth", [{}, {"max_fronts": 3}, {"max_fronts": 99}, {"epsilon": 1.2}])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"maximize": ["gain"], "violation": ["excess"]},
        {"groups": ["site", "year"], "violation": ["excess", "year"]},
        {"groups": ["site"], "nan_policy": "worst", "violation": ["excess"]},
    ],
)
def test_the_rows_are_those_of_one_machine(cluster, options, depth):
    parts = partitions(with_nan="nan_policy" in options)
    whole = frame_of(parts).compute()
    given = {key: whole[options[key]] for key in ("violation", "groups") if key in options}
    if "epsilon" in depth:
        ranks = 1 - mnds.is_nondominated(whole[OBJECTIVES], **options | given | depth)
    else:
        ranks = mnds.rank(whole[OBJECTIVES], **options | given)
    is_sound = whole["cost"].notna() & (whole[options.get("violation", [])] <= 0).all(axis=1)
    if "groups" in options:
        labels = [whole[name].to_numpy() for name in options["groups"]]
        ranks[~is_sound.groupby(labels).transform("any").to_numpy()] = 1000
    expected = whole.assign(rank=ranks)[ranks < depth.get("max_fronts", 1)]

    found = best_rows(frame_of(parts), OBJECTIVES, **options, **depth).compute(scheduler=cluster)
    pd.testing.assert_frame_equal(found, expected)


def assert_as_on_one_machine(table):
    whole = table.compute()
    ranks = mnds.rank(whole[["x", "y"]])
    found = best_rows(table, ["x", "y"]).compute()
    pd.testing.assert_frame_equal(found, whole.assign(rank=ranks)[ranks == 0])
    return found


def test_cells_stay_as_they_were(tmp_path):
    parquet = pytest.importorskip("pyarrow.parquet")
    cells = {
        "design": [0.1] * 2000,
        "settings": {"depth": 3},
        "day": dt.date(2020, 1, 2),
        "price": Decimal("0.10"),
        "blob": b"\xff\xfe",
        "name": "a",
    }
    for part in range(10):
        rows = [{"x": part + row, "y": row - part, **cells} for row in range(3)]
        parquet.write_table(pa.Table.from_pylist(rows), tmp_path / f"{part}.parquet")
    with dask.config.set({"dataframe.convert-string": False}):
        untouched = dataframe.read_parquet(tmp_path)
    for table in (untouched, dataframe.read_parquet(tmp_path)):
        found = assert_as_on_one_machine(table)
        assert len(found) == 10
        assert list(found["design"].iloc[-1]) == cells["design"]
        assert found["blob"].iloc[-1] == cells["blob"]


@pytest.mark.parametrize("as_index", [False, True])
def test_categories_are_joined_as_dask_joins_them(as_index):
    parts = []
    for number, categories in enumerate(["zyx", "ba", "q", "xa"] * 3):
        site = pd.Categorical([categories[-1]] * 2, list(categories))
        part = pd.DataFrame({"x": [number, 99], "y": [-number % 5, 99], "site": site})
        parts.append(part.set_index("site") if as_index else part)
    found = assert_as_on_one_machine(frame_of(parts)).reset_index()
    assert list(found["site"].cat.categories) == list("zyxbaq")


@pytest.mark.parametrize("depth", [1, 2])
def test_a_table_with_no_feasible_row_has_no_best_rows(depth):
    table = frame_of(partitions(with_nan=False))
    table = table.assign(excess=table["excess"] + 5)
    found = best_rows(table, OBJECTIVES, violation=["excess"], max_fronts=depth).compute()
    assert (len(found), found.columns[-1]) == (0, "rank")


def test_nan_is_an_error_by_default(cluster):
    with pytest.raises(ValueError, match='nan_policy="worst"'):
        best_rows(frame_of(partitions(with_nan=True)), OBJECTIVES).compute(scheduler=cluster)


def test_a_table_with_no_rows():
    table = frame_of(partitions(with_nan=False))
    found = best_rows(table[table["cost"] < 0], OBJECTIVES).compute()
    assert found.empty
    assert list(found.columns) == [*table.columns, "rank"]


def never_read(number):
    raise AssertionError("a partition was computed")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"objectives": ["cots"]}, "objectives names 'cots'.*'cost'"),
        ({"objectives": ["cost", "cost"]}, "twice"),
        ({"objectives": []}, "at least one"),
        ({"violation": ["exces"]}, "violation names 'exces'"),
        ({"groups": ["place"]}, "groups names 'place'"),
        ({"maximize": ["year"]}, "year"),
        ({"max_fronts": 0}, "max_fronts"),
        ({"max_fronts": 2, "epsilon": 1}, "first front alone"),
        ({"epsilon": -1}, "epsilon"),
        ({"nan_policy": "omit"}, "nan_policy"),
    ],
)
def test_mistakes_fail_before_any_work(options, message):
    table = dataframe.from_map(never_read, range(3), meta=partitions(with_nan=False)[0])
    assert best_rows(table, OBJECTIVES).npartitions == 1
    with pytest.raises(ValueError, match=message):
        best_rows(table, **{"objectives": OBJECTIVES} | options)


def test_a_rank_column_is_not_overwritten():
    table = frame_of(partitions(with_nan=False)).assign(rank=1)
    with pytest.raises(ValueError, match="already has a column 'rank'"):
        best_rows(table, OBJECTIVES)
