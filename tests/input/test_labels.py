"""Group labels of every kind, and the labels by which arguments are aligned."""

from decimal import Decimal

import numpy as np
import oracle
import pytest
from libraries import dd, nw, pa, pd, pl, torch, xr
from numpy.testing import assert_array_equal

import mnds

F = [[1], [2], [3], [0]]
TEXT, NUMBERS = ["a", "a", "b", "a"], [1, 2, 1, 2]

SEVERAL_COLUMNS = [
    lambda c: pd.DataFrame(c),
    lambda c: pl.DataFrame(c),
    lambda c: pa.table(c),
    lambda c: nw.from_native(pa.table(c)),
    lambda c: pd.MultiIndex.from_frame(pd.DataFrame(c)),
    lambda c: np.array(list(c.values()), object).T,
    lambda c: np.array(list(zip(*c.values(), strict=True)), "O,O"),
    lambda c: list(map(list, zip(*c.values(), strict=True))),
]
ONE_COLUMN = [
    lambda v: np.array(v, object),
    lambda v: pd.Series(v),
    lambda v: pd.Series(v, dtype=object),
    lambda v: pd.Categorical(v),
    lambda v: pd.Index(v),
    lambda v: pd.Series(v, dtype=pd.ArrowDtype(pa.string())),
    lambda v: pl.Series(v),
    lambda v: pl.Series(v, dtype=pl.Categorical),
    lambda v: pa.array(v),
    lambda v: pa.chunked_array([v[:2], v[2:]]),
    lambda v: pa.chunked_array([pa.array(part).dictionary_encode() for part in (v[:2], v[2:])]),
]


@pytest.mark.parametrize("make", SEVERAL_COLUMNS)
def test_several_group_columns(make):
    assert mnds.rank(F, groups=make({"a": TEXT, "b": NUMBERS})).tolist() == [0, 1, 0, 0]
    with pytest.raises(ValueError, match="groups has no value at row 2"):
        mnds.rank(F, groups=make({"a": TEXT, "b": [1.0, 2.0, np.nan, 2.0]}))


@pytest.mark.parametrize("make", ONE_COLUMN)
def test_text_and_categories(make):
    assert mnds.rank(F, groups=make(TEXT)).tolist() == [1, 2, 0, 0]
    with pytest.raises(ValueError, match="groups has no value at row 3"):
        mnds.rank(F, groups=make([*TEXT[:3], None]))


@pytest.mark.parametrize("kind", ["U9", "S3", object, int])
@pytest.mark.slow
def test_many_distinct_labels(kernel, kind):
    rng = np.random.default_rng(0)
    values, labels = rng.random((3000, 1)), rng.integers(0, 30, (3000, 2))
    numbers = labels @ [30, 1]
    expected = oracle.by_group(oracle.rank, values, numbers)
    assert_array_equal(mnds.rank(values, groups=labels.astype(kind)), expected)
    assert_array_equal(mnds.rank(values, groups=numbers.astype(kind)), expected)


@pytest.mark.parametrize(
    "make",
    [
        lambda: ("a", float("nan")),
        lambda: ("a", np.nan),
        lambda: ("a", (1, np.float32("nan"))),
        lambda: ("a", Decimal("nan")),
        lambda: ("a", pd.NaT),
        lambda: ("a", pd.NA),
        lambda: np.datetime64("NaT", "s"),
        lambda: frozenset([float("nan")]),
    ],
)
def test_a_label_that_does_not_equal_itself_is_missing(make):
    with pytest.raises(ValueError, match="groups has no value at row 1"):
        mnds.rank(F[:3], groups=[("a", 1), make(), make()])


@pytest.mark.parametrize("make", [lambda: None, lambda: np.array(1), lambda: torch.tensor(1)])
def test_equal_parts_make_equal_labels(make):
    assert mnds.rank(F[:2], groups=[("a", make()), ("a", make())]).tolist() == [0, 1]


@pytest.mark.parametrize("as_xarray", [False, True])
def test_coordinates_are_followed(as_xarray):
    table = pd.DataFrame({"cost": [1.0, 2.0, 3.0], "acc": [0.9, 0.8, 0.95]}, index=[5, 6, 7])
    table = xr.DataArray(table) if as_xarray else table
    maximize = xr.DataArray([True, False], {"objective": ["acc", "cost"]})
    assert mnds.rank(table, maximize=maximize).tolist() == [0, 1, 0]
    by_row = xr.DataArray([1, 0, 0], {"row": [7, 6, 5]})
    assert mnds.rank(table, violation=by_row).tolist() == [0, 0, 1]
    assert mnds.rank(table, maximize=maximize, groups=by_row).tolist() == [0, 1, 0]
    epsilon = xr.DataArray([0.01, 10], {"objective": ["acc", "cost"]})
    archive = mnds.Archive(maximize, epsilon)
    assert archive.update(table, by_row).tolist() == [False, False, True]
    assert archive.items == [1]
    with pytest.raises(ValueError, match="labels of violation"):
        mnds.rank(table, violation=by_row.assign_coords(row=[7, 6, 4]))


@pytest.mark.parametrize(
    "index",
    [
        range(50),
        range(3, 103, 2),
        range(99, 49, -1),
        np.arange(50) ** 5,
        -np.arange(50),
        list(map(str, range(50))),
        np.arange(50).astype("M8[s]"),
        np.arange(50) / 2,
    ],
)
def test_a_shuffled_series_follows_any_index(index):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.random((50, 2)), index=index)
    violation = frame[0] - 0.5
    expected = mnds.rank(frame.to_numpy(), violation=violation.to_numpy())
    assert_array_equal(mnds.rank(frame, violation=violation.iloc[rng.permutation(50)]), expected)


@pytest.mark.parametrize(("own", "other"), [([1, 1, 2], [2, 1, 1]), ([1, 2, 3], [3, 1, 1])])
def test_labels_that_repeat_cannot_be_followed(own, other):
    with pytest.raises(ValueError, match="each once"):
        mnds.rank(pd.DataFrame(F[:3], index=own), violation=pd.Series(0, index=other))


@pytest.mark.parametrize("kind", [float, int])
def test_a_dask_frame_is_computed(kind):
    table = dd.from_pandas(pd.DataFrame({"a": [2, 1], "b": [1, 2]}, dtype=kind), npartitions=2)
    assert mnds.rank(table, maximize=["b"]).tolist() == [1, 0]
    assert mnds.rank(table, violation=table["b"]).tolist() == [0, 1]


@pytest.mark.parametrize("dtype", ["String", "Categorical"])
def test_text_as_polars_stores_it_in_arrow(dtype):
    stored = pl.DataFrame({"g": ["a", None, "a"]}, {"g": getattr(pl, dtype)}).write_ipc(None)
    column = pa.ipc.open_file(stored.getvalue()).read_all()["g"]
    with pytest.raises(ValueError, match="groups has no value at row 1"):
        mnds.rank([[1], [2], [3]], groups=column)
    with pytest.raises(TypeError, match="which is text"):
        mnds.rank(pa.table({"g": column}), nan_policy="worst")
