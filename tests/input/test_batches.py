"""Leading dimensions make a batch of populations, each ranked by itself."""

import numpy as np
import oracle
import pytest
from libraries import pd, torch, xr
from numpy.testing import assert_array_equal

import mnds


def each(function, F, *companions):
    found = [function(F[i], *(c[i] for c in companions)) for i in np.ndindex(F.shape[:-2])]
    return np.reshape(found, F.shape[:-1])


@pytest.mark.parametrize("shape", [(5, 7, 3), (2, 3, 60, 2), (4, 1, 1), (3, 3, 3)])
@pytest.mark.parametrize("form", [np.asarray, np.asfortranarray, list, np.ndarray.tolist])
@pytest.mark.parametrize("constraints", [(), (2,)])
def test_each_population_is_ranked_by_itself(kernel, shape, form, constraints):
    if shape[-2] == 1:  # a list of such tables is refused
        form = np.asarray
    rng = np.random.default_rng(0)
    F, violation = rng.integers(0, 5, shape) / 2, rng.integers(-9, 3, shape[:-1] + constraints)
    groups = rng.integers(0, 2, shape[:-1])
    maximize = np.arange(shape[-1]) == 1
    options = {"maximize": maximize, "violation": form(violation)}
    expected = each(lambda F, v: oracle.rank(F, maximize, v), F, violation)
    assert_array_equal(mnds.rank(form(F), **options), expected, strict=True)
    assert_array_equal(mnds.rank(form(F), max_fronts=2, **options), np.minimum(expected, 2))
    best = each(lambda F, v: oracle.best(F, maximize, v), F, violation)
    assert_array_equal(mnds.is_nondominated(form(F), **options), best, strict=True)
    boxed = each(lambda F: oracle.best(F, epsilon=1), F)
    assert_array_equal(mnds.is_nondominated(form(F), epsilon=1), boxed)
    grouped = each(lambda F, labels: oracle.by_group(oracle.rank, F, labels), F, groups)
    assert_array_equal(mnds.rank(form(F), groups=form(groups)), grouped)


@pytest.mark.parametrize("shape", [(0, 4, 2), (3, 0, 2), (2, 0, 4, 2)])
def test_an_empty_batch(shape):
    assert mnds.rank(np.empty(shape), violation=np.empty(shape[:-1])).shape == shape[:-1]
    assert mnds.is_nondominated(np.empty(shape), groups=np.empty(shape[:-1])).shape == shape[:-1]


@pytest.mark.parametrize(
    "make",
    [
        lambda: [[[2**53 + 1, 0.5], [2**53, 0.5]]] * 2,
        lambda: np.array([[[2**53 + 1], [2**53]]] * 2),
        lambda: torch.tensor([[[2.0], [1.0]]] * 2, requires_grad=True),
        lambda: [np.array([(2, 0.5), (1, 0.5)], "i8,f4")] * 2,
    ],
)
def test_values_stay_exact(make):
    assert mnds.rank(make()).tolist() == [[1, 0]] * 2


def test_frames_in_a_batch_keep_their_names_and_labels():
    frame = pd.DataFrame({"a": [1, 2, 3], "b": [1, 1, 5]}, index=[7, 8, 9])
    batch = [frame, frame[["b", "a"]][::-1]]
    assert mnds.rank(batch, maximize=["b"]).tolist() == [[0, 1, 0], [0, 1, 0]]
    assert mnds.rank(batch, violation=[frame.a == 1] * 2).tolist() == [[2, 0, 1], [1, 0, 2]]


def test_dimensions_and_coordinates_are_followed():
    rng = np.random.default_rng(0)
    labels = {"run": ["x", "y", "z"], "row": [5, 6, 7]}
    F = xr.DataArray(rng.random((3, 3, 2)), {**labels, "objective": ["a", "b"]})
    violation = xr.DataArray(rng.random((3, 3)) - 0.5, labels)
    expected = mnds.rank(F.values, maximize=[False, True], violation=violation.values)
    assert_array_equal(mnds.rank(F, maximize=["b"], violation=violation[::-1, ::-1].T), expected)


def test_nan_is_named_by_its_population():
    F = np.zeros((2, 3, 4, 2))
    F[1, 2, 3, 1] = np.nan
    with pytest.raises(ValueError, match=r"F\[1, 2\] has a NaN .* row 3, column 1"):
        mnds.rank(F)
    assert mnds.rank(F, nan_policy="worst").sum() == 1


def test_what_does_not_fit_a_batch():
    F = np.zeros((2, 3, 4))
    with pytest.raises(ValueError, match=r"violation has shape \(3,\).*pass shape \(2, 3\)"):
        mnds.rank(F, violation=np.zeros(3))
    with pytest.raises(ValueError, match="differ in shape"):
        mnds.rank([F[0], F[1, :2]])
    for function in (mnds.fronts, mnds.duplicates, mnds.crowding_distance, mnds.Archive().update):
        with pytest.raises(ValueError, match="pass a 2-D array"):
            function(F)


@pytest.mark.parametrize("batch", [np.array, list])
@pytest.mark.parametrize(
    "holed",
    [
        lambda: [np.ma.array([0, 0], mask=[1, 0]), np.ma.array([0, 1])],
        lambda: [np.ma.array([0.0, 0], mask=[1, 0]), np.array([0, 1])],
        lambda: [np.ma.array([[0], [0]], mask=[[1], [0]]), [0, 1]],
        lambda: [[np.ma.masked, 0], [0, 1]],
        lambda: [[None, 0], [0, 1]],
        lambda: [pd.Series([None, 0], dtype="Int64"), np.array([[0, 0], [1, 0]])],
    ],
)
def test_a_listed_violation_keeps_its_missing_values(batch, holed):
    F = batch(np.array([[[1.0], [2]], [[2], [1]]]))
    assert mnds.rank(F, violation=holed(), nan_policy="worst").tolist() == [[1, 0], [0, 1]]
    with pytest.raises(ValueError, match=r"violation\[0\] has a NaN .* row 0"):
        mnds.rank(F, violation=holed())
    with pytest.raises(ValueError, match="groups has no value"):
        mnds.rank(F, groups=holed())


def test_listed_violations_of_several_kinds():
    F = [pd.DataFrame({"x": [1, 2]}, index=["a", "b"])] * 3
    parts = [np.array([1, 0]), pd.Series({"b": 0, "a": 1}), np.array([2**62 + 1, 2**62])]
    assert mnds.rank(F, violation=parts).tolist() == [[1, 0]] * 3


def test_a_list_of_masked_populations():
    F = [np.ma.array([[1], [2]], mask=[[hidden], [0]]) for hidden in (0, 1)]
    assert mnds.rank(F, nan_policy="worst").tolist() == [[0, 1], [1, 0]]


@pytest.mark.parametrize("form", [np.asarray, np.ndarray.tolist, lambda row: pd.DataFrame(row)])
@pytest.mark.parametrize("call", [mnds.rank, mnds.is_nondominated])
def test_rows_that_are_each_a_table_are_refused_with_both_mends(form, call):
    tables = [form(row) for row in np.array([[[1.0, 4]], [[2, 2]], [[3, 3]]])]
    with pytest.raises(ValueError, match=r"np\.vstack\(F\).*np\.stack\(F\)"):
        call(tables)
    assert (call(np.vstack(tables)).shape, call(np.stack(tables)).shape) == ((3,), (3, 1))
