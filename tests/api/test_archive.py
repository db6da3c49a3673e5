"""The archive: what it holds, what it refuses, what it lets go, and how it is stored."""

import collections
import copy
import gc
import inspect
import itertools
import pickle
import tracemalloc
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import oracle
import pytest
from numpy import inf, nan
from numpy.testing import assert_array_equal
from populations import MAKERS, lattice, sphere, ties

import mnds


class Item:
    pass


def feed(archive, F, rng, most):
    """In calls of random kinds and sizes. Each row's item is its number."""
    start = 0
    while start < len(F):
        rows = range(start, min(start + rng.integers(1, most + 1), len(F)))
        if rng.random() < 0.5:
            mask = archive.update(F[start : rows.stop], rows)
            assert np.compress(mask, rows).tolist() == [i for i in archive.items if i >= start]
        else:
            for row in rows:
                point = (F[row], F[row].tolist(), tuple(F[row]))[row % 3]
                before = len(archive)
                assert archive.add(point, row) or len(archive) == before
        start = rows.stop


@pytest.mark.parametrize("maker", [*MAKERS, sphere, lattice])
@pytest.mark.parametrize("m", [1, 2, 3, 7])
@pytest.mark.parametrize("keep_duplicates", [False, True])
@pytest.mark.slow
def test_it_holds_the_best_of_the_stream_however_that_is_cut(kernel, maker, m, keep_duplicates):
    rng = np.random.default_rng(m)
    F = maker(rng, 700, m)
    options = {"maximize": np.arange(m) == 2, "keep_duplicates": keep_duplicates}
    expected = oracle.best(F, **options)
    for most in (3, 300):
        archive = mnds.Archive(**options)
        feed(archive, F, rng, most)
        assert archive.items == np.flatnonzero(expected).tolist()
        assert archive.points.tobytes() == F[expected].tobytes()
        assert len(archive) == expected.sum()
    assert [archive.dominates(row) for row in F] == list(oracle.rank(F, options["maximize"]) > 0)


@pytest.mark.parametrize("m", [2, 3, 5])
@pytest.mark.parametrize("epsilon", [None, 0.003, 0.2])
@pytest.mark.parametrize("ordered", [False, True])
@pytest.mark.slow
def test_a_long_converging_stream(kernel, m, epsilon, ordered):
    rng = np.random.default_rng(m)
    F = sphere(rng, 20_000, m) * (1 + np.geomspace(0.3, 1e-6, 20_000) * rng.random(20_000))[:, None]
    F = -F[F[:, 0].argsort()] if ordered else -F
    archive = mnds.Archive(maximize=True, epsilon=epsilon)
    feed(archive, F, rng, 500)
    expected = mnds.is_nondominated(F, maximize=True, epsilon=epsilon, keep_duplicates=False)
    assert archive.items == np.flatnonzero(expected).tolist()


def test_what_dominates_means_with_boxes():
    archive = mnds.Archive(epsilon=1)
    assert not archive.dominates([0, 0])
    assert archive.add([1.5, 1.5])
    points = [[1.5, 1.5], [1.6, 1.5], [1.4, 1.9], [1.1, 2], [0.9, 9]]
    assert [archive.dominates(point) for point in points] == [False, True, False, True, False]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda a: a.add([0, 0, 0]), "3 objectives but the archive's first point had 2"),
        (lambda a: a.dominates(np.zeros(1)), "1 objectives but"),
        (lambda a: a.add([0, nan]), "point has a NaN or missing value at position 1"),
        (lambda a: a.add(np.ma.array([0.0, 0.0], mask=[1, 0])), "position 0"),
        (lambda a: a.dominates([None, 0]), "position 0"),
        (lambda a: a.add([0, 2**53 + 1]), "float64 cannot hold"),
        (lambda a: a.add(np.array([0, -(2**53) - 1])), "float64 cannot hold"),
        (lambda a: a.add([0, "0"]), "point"),
        (lambda a: a.add([[0, 0]]), "use update"),
        (lambda a: a.add([]), "one value for each objective"),
        (lambda a: a.add(0), "list, tuple or array"),
        (lambda a: a.add({"a": 0, "b": 0}), "point.values"),
        (lambda a: a.add([0, 1e308]), "larger epsilon"),
        (lambda a: a.dominates([0, 1e308]), "larger epsilon"),
        (lambda a: a.add([0, 0], thing=1), "thing"),
        (lambda a: a.update([[0, 0], [nan, 0]]), "row 1, column 0"),
        (lambda a: a.update([[0, 0]], [1, 2]), "items has 2 entries"),
        (lambda a: a.update([[0, 0]], "a"), "pass a list"),
        (lambda a: a.update([0, 0]), "2-D"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(call, message):
    archive = mnds.Archive(epsilon=0.5)
    archive.update([[1, 2], [2, 1]], ["a", "b"])
    with pytest.raises((ValueError, TypeError), match=message):
        call(archive)
    assert (archive.points.tolist(), archive.items) == ([[1, 2], [2, 1]], ["a", "b"])


@pytest.mark.parametrize(
    "options",
    [
        {"maximize": 1},
        {"maximize": [0, 1]},
        {"epsilon": 0},
        {"epsilon": {"a": -1}},
        {"keep_duplicates": 1},
    ],
)
def test_bad_options_are_refused_at_once(options):
    with pytest.raises((ValueError, TypeError), match=next(iter(options))):
        mnds.Archive(**options)


def test_only_a_point_that_goes_in_sets_the_length():
    archive = mnds.Archive()
    with pytest.raises(ValueError, match="NaN"):
        archive.add([nan, 0, 0])
    assert archive.update(np.zeros((0, 5))).tolist() == []
    assert archive.points.shape == (0, 0)
    assert archive.add(point=[2**60, -inf], item=0)
    assert archive.add([True, 3], item=1)
    assert archive.update([]).tolist() == []
    assert repr(archive) == "<mnds.Archive of 2 points>"
    assert str(inspect.signature(archive.add)) == "(point, item=None, *, violation=None)"


def test_names_are_followed():
    pd = pytest.importorskip("pandas")
    for maximize in (["acc"], "acc", {"acc": True}, pd.Series({"acc": True, "cost": False})):
        archive = copy.copy(mnds.Archive(maximize=maximize, epsilon={"acc": 0.1, "cost": 1}))
        frame = pd.DataFrame({"cost": [1, 5], "acc": [0.5, 0.9]}, index=[7, 8])
        archive.update(frame, pd.Series({8: "dear", 7: "cheap"}))
        archive = copy.copy(archive)
        assert not archive.add(pd.Series({"acc": 0.2, "cost": 2}))
        assert archive.add(collections.namedtuple("Row", "acc cost")(0.95, 4), "new")
        assert (archive.points.tolist(), archive.items) == ([[1, 0.5], [4, 0.95]], ["cheap", "new"])
    with pytest.raises(ValueError, match="columns of the archive"):
        archive.update(frame.rename(columns={"acc": "mass"}))
    with pytest.raises(TypeError, match="items cannot be a DataFrame"):
        archive.update(frame, frame)


def test_it_shares_no_memory_with_the_caller():
    archive, F, X = mnds.Archive(), np.eye(2), np.eye(2)
    archive.update(F, X)
    F[:] = X[:] = archive.points[:] = 9
    archive.items.clear()
    assert_array_equal([archive.points, archive.items], [np.eye(2)] * 2)


def test_items_are_let_go_and_may_then_use_the_archive():
    archive, items, seen = mnds.Archive(), [Item() for _ in range(4)], []
    for item in items:
        weakref.finalize(item, lambda: seen.append(archive.add([9, 9])))
    archive.update([[1, 3], [3, 1], [5, 5]], items[:3])
    archive.add([6, 6], items[3])
    del items, item
    assert len(seen) == 2
    archive.add([1, 2])
    assert len(seen) == 3
    archive.update([[0, 0]])
    assert seen == [False] * 4


def test_cycles_are_collected_and_copied():
    item = Item()
    item.archive = mnds.Archive()
    item.archive.add([1, 1], item)
    for clone in (copy.deepcopy(item.archive), pickle.loads(pickle.dumps(item.archive))):
        assert clone.items[0].archive is clone
    reference = weakref.ref(item)
    del item
    gc.collect()
    assert reference() is None


def test_memory_follows_what_is_held():
    F, archive = sphere(np.random.default_rng(0), 50_000, 3), mnds.Archive()
    tracemalloc.start()
    try:
        archive.update(F)
        assert tracemalloc.get_traced_memory()[0] > F.nbytes
        for i in range(20_000):
            archive.add([-i, -i, -i])
        assert tracemalloc.get_traced_memory()[0] < 50_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("held", [0, 64, 127, 400])
@pytest.mark.parametrize("batch", [False, True])
def test_a_failed_allocation_leaves_it_whole(kernel, held, batch):
    rng = np.random.default_rng(held)
    old, new = sphere(rng, held, 3), 0.8 * sphere(rng, 300 if batch else 1, 3)
    expected = np.flatnonzero(oracle.best(np.vstack([old, new]))).tolist()
    for request in itertools.count(1):
        archive = mnds.Archive()
        for row, point in enumerate(old):
            archive.add(point, row)

        def offer(archive=archive):
            rows = range(held, held + len(new))
            return archive.update(new, rows) if batch else archive.add(new[0], held)

        kernel.refuse_request(request)
        try:
            offer()
        except MemoryError:
            assert archive.items == list(range(held))
            assert archive.points.tobytes() == old.tobytes()
            offer()
        finally:
            reached = kernel.refuse_request(0) <= 0
        assert archive.items == expected
        assert all(archive.dominates(point + 0.01) for point in old)
        if not reached:
            break


def test_threads_may_share_it():
    F = lattice(np.random.default_rng(0), 24_000, 5) + ties(np.random.default_rng(1), 24_000, 1)
    archive = mnds.Archive(keep_duplicates=True)

    def work(rows):
        if rows[0] % 400:
            archive.update(F[rows], rows.tolist())
        for row in [] if rows[0] % 400 else rows.tolist():
            archive.add(F[row], row)
        clone = copy.copy(archive)
        assert_array_equal(clone.points, F[clone.items])

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(work, np.arange(len(F)).reshape(-1, 200)))
    assert sorted(archive.items) == np.flatnonzero(mnds.is_nondominated(F)).tolist()


@pytest.mark.parametrize("rows", [0, 300])
@pytest.mark.parametrize("epsilon", [None, [0.01, 0.02, 0.03]])
@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda a: pickle.loads(pickle.dumps(a))]
)
def test_a_copy_goes_on_as_the_original_does(rows, epsilon, duplicate):
    F = np.tile(sphere(np.random.default_rng(0), 300, 3), (2, 1)) * [1, -1, 1]
    archive = mnds.Archive([False, True, False], epsilon, True)
    archive.update(F[:rows], range(rows))
    clone = duplicate(archive)
    assert_array_equal(clone.update(F, range(600)), archive.update(F, range(600)))
    assert clone.items == archive.items


def test_format_1_still_opens():
    stored = (Path(__file__).parents[1] / "samples/archive_format_1.pickle").read_bytes()
    assert b"_core" not in stored and b"numpy" not in stored
    archive = pickle.loads(stored)
    assert archive.points.tolist() == [[4.5, 0.875], [1.5, 0.5], [-inf, 0.0]]
    assert archive.items == ["dear", {"layers": 2}, None]
    assert not archive.add([1.75, 0.5])
    assert archive.update(np.rec.fromrecords([(1.0, 4.0)], names="acc,cost"))[0]
    assert archive.points.tolist() == [[1.5, 0.5], [-inf, 0.0], [4.0, 1.0]]


def test_a_later_format_says_to_upgrade():
    state = mnds.Archive().__reduce__()[2] | {"format": 2}
    with pytest.raises(ValueError, match=r"format 2.*upgrade"):
        mnds.Archive().__setstate__(state)
