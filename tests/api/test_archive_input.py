"""The forms in which an archive takes points, items and other archives."""

import collections
import pickle

import numpy as np
import pytest
from libraries import pd, torch, xr
from numpy.testing import assert_array_equal

import mnds

Row = collections.namedtuple("Row", "cost acc")
Swapped = collections.namedtuple("Swapped", "acc cost")


@pytest.mark.parametrize("code", "?bBhHiIlLqQefdg")
def test_rows_and_scalars_of_every_dtype(kernel, code):
    archive = mnds.Archive()
    archive.add([2, 2, 2])
    for row, form in zip(np.eye(3, dtype=code), [np.asarray, tuple, list], strict=True):
        assert archive.add(form(row))
    assert_array_equal(archive.points, np.eye(3))
    for point in (np.zeros(3, "M8[ns]"), np.zeros((3, 1), code), (np.timedelta64(0, "s"),) * 3):
        with pytest.raises((TypeError, ValueError), match="point"):
            archive.add(point)


@pytest.mark.parametrize("first", [Row(5, 0.5), {"cost": 5, "acc": 0.5}])
def test_named_tuples_and_dicts_go_by_name(kernel, first):
    archive = mnds.Archive(maximize=["acc"])
    assert archive.names is None
    points = [first, Swapped(0.6, 6), Row(7, 0.7), Swapped(0.8, 8), {"acc": 0.9, "cost": 9}]
    assert all(map(archive.add, points))
    assert archive.update([Swapped(1.0, 10)]).tolist() == [True]
    assert archive.points.tolist() == [[cost, cost / 10] for cost in range(5, 11)]
    assert archive.dominates({"acc": 0.1, "cost": 6})
    archive.names.clear()
    assert archive.names == ["cost", "acc"]
    for wrong in ({"cost": 1}, {"cost": 1, "acc": 1, "mass": 1}, {"cost": 1, "mass": 1}):
        with pytest.raises(ValueError, match="those keys and no others"):
            archive.add(wrong)


def test_archives_merge_by_name(kernel):
    a, b, empty = (mnds.Archive(maximize=["acc"]) for _ in range(3))
    a.update([Row(1, 0.1), Row(5, 0.5)], ["a1", "a5"])
    b.update([Swapped(0.6, 4), Swapped(0.1, 2)], ["b4", "b2"])
    assert a.update(empty).tolist() == []
    assert a.update(b).tolist() == [True, False]
    assert (a.points.tolist(), a.items) == ([[1, 0.1], [4, 0.6]], ["a1", "b4"])
    assert not a.update(a).any()
    empty.update(b)
    assert (empty.names, empty.items) == (["acc", "cost"], ["b4", "b2"])
    with pytest.raises(ValueError, match="same maximize"):
        mnds.Archive().update(b)
    other = mnds.Archive()
    other.add({"cost": 1, "mass": 1})
    with pytest.raises(ValueError, match="labels of the other archive"):
        a.update(other)


@pytest.mark.parametrize(
    "view",
    [
        lambda X: X[0],
        lambda X: X.view("f8,f8")[0, 0],
        lambda X: np.ma.array(X)[0],
        lambda X: torch.from_numpy(X)[0],
        lambda X: xr.DataArray(X)[0],
        lambda X: pd.DataFrame(X, copy=False).iloc[0],
    ],
)
def test_a_view_is_stored_as_a_copy(view):
    X, archive = np.ones((3, 2)), mnds.Archive()
    archive.add([0, 9], view(X))
    archive.add([1, 8], view(X))
    archive.update([[2, 7]], [view(X)])
    archive.update([[3, 6], [4, 5]], [view(X), view(X)])
    X[:] = 0
    assert [float(item[0]) for item in archive.items] == [1] * 5


def test_other_items_are_stored_as_they_are():
    for item in ([1], {"a": [np.ones(2)]}, object()):
        archive = mnds.Archive()
        archive.add([1, 1], item)
        assert archive.items[0] is item


def test_the_copy_of_an_individual_that_is_an_array_has_its_attributes():
    class Individual(np.ndarray):
        pass

    individual, archive = np.ones(2).view(Individual), mnds.Archive()
    individual.fitness = "good"
    archive.add([1, 1], individual)
    individual[:] = 0
    (item,) = archive.items
    assert (type(item), item.tolist(), item.fitness) == (Individual, [1, 1], "good")


def test_the_repr_shows_the_options():
    archive = mnds.Archive(["acc"], 0.5, True)
    archive.add(Row(1, 1))
    shown = "<mnds.Archive of 1 point, maximize=['acc'], epsilon=0.5, keep_duplicates=True>"
    assert repr(archive) == shown


@pytest.mark.parametrize("value", [None, "mine", {"a", "b"}, [], 3])
def test_what_is_no_list_of_names_is_refused_but_a_stored_one_is_not_lost(value):
    archive = mnds.Archive()
    with pytest.raises(TypeError, match="names must be a list"):
        archive.names = value
    archive.__setstate__(archive.__reduce__()[2] | {"attributes": {"names": value}})
    again = pickle.loads(pickle.dumps(archive))
    assert (again.names, vars(again)["names"]) == (None, value)


@pytest.mark.parametrize("stored", [False, True])
@pytest.mark.parametrize(
    "offer",
    [
        lambda archive: archive.add({"y": 2, "x": 1}),
        lambda archive: archive.add([1, 2]),
        lambda archive: archive.add(collections.namedtuple("Point", "y x")(2, 1)),
        lambda archive: archive.update([{"y": 2, "x": 1}]),
        lambda archive: archive.update(pd.DataFrame({"y": [2], "x": [1]})),
    ],
)
def test_names_set_before_the_first_point_are_followed(offer, stored):
    archive = mnds.Archive(maximize=["y"])
    archive.names = ["x", "y"]
    if stored:
        archive = pickle.loads(pickle.dumps(archive))
    offer(archive)
    assert (archive.names, archive.points.tolist()) == (["x", "y"], [[1, 2]])
    assert archive.dominates({"y": 1, "x": 1})
    archive.names = ("x", "y")
    with pytest.raises(ValueError, match="already named"):
        archive.names = ["y", "x"]


def test_points_must_fit_the_names():
    archive = mnds.Archive()
    with pytest.raises(ValueError, match="twice"):
        archive.names = ["x", "x"]
    archive.names = ["x", "y"]
    with pytest.raises(ValueError, match="3 objectives"):
        archive.add([1, 2, 3])
    with pytest.raises(ValueError, match="keys"):
        archive.add({"x": 1, "z": 2})


def test_objectives_without_names_can_be_named_once():
    archive = mnds.Archive()
    archive.add([1, 2])
    with pytest.raises(ValueError, match="one for each"):
        archive.names = ["x"]
    archive.names = ["x", "y"]
    archive.add({"y": 1, "x": 2})
    assert archive.points.tolist() == [[1, 2], [2, 1]]


def test_names_that_an_earlier_release_stored_as_an_attribute_are_followed():
    state = mnds.Archive().__reduce__()[2] | {"attributes": {"names": ["x", "y"]}}
    archive = mnds.Archive()
    archive.__setstate__(state)
    archive.add({"y": 2, "x": 1})
    assert archive.points.tolist() == [[1, 2]]
