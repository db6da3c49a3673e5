"""Rows that break a constraint, or have no values."""

from typing import get_args

import numpy as np
import pytest
from libraries import pd
from numpy import inf, nan
from numpy.testing import assert_array_equal

import mnds
from mnds._types import Diversity

pytestmark = pytest.mark.filterwarnings("error")
F = np.array([[1.0, 4], [2, 2], [3, 3], [4, 1]])
HOLED = np.array([[1.0, 4], [2, 2], [nan, 3], [4, nan]])


@pytest.mark.parametrize("more", [{}, {"epsilon": 0.5}, {"keep_duplicates": False}])
@pytest.mark.parametrize(
    ("table", "options", "marked"),
    [
        (F, {"violation": [1, 2, 3, 1]}, []),
        (F, {"violation": [0, 1, 1, 1], "groups": list("aabb")}, [0]),
        (F.reshape(2, 2, 2), {"violation": [[0, 1], [1, 1]]}, [0]),
        (HOLED[2:], {"nan_policy": "worst"}, []),
        (HOLED, {"nan_policy": "worst", "groups": [0, 0, 0, 1]}, [0, 1]),
        (F[:1], {"nan_policy": "worst", "violation": [nan]}, []),
    ],
)
def test_a_flawed_row_is_never_marked(kernel, table, options, more, marked):
    assert np.flatnonzero(mnds.is_nondominated(table, **options, **more)).tolist() == marked
    assert mnds.rank(table, **options).min() == 0


def test_true_means_broken():
    assert mnds.is_nondominated(F, violation=F[:, 0] > 2).tolist() == [True, True, False, False]


@pytest.mark.parametrize("seed", range(10))
def test_a_broken_row_may_have_nan_and_still_goes_by_its_violation(kernel, seed):
    rng = np.random.default_rng(seed)
    whole, violation = rng.random((40, 4)), rng.integers(-3, 4, 40)
    is_hole = (violation > 0)[:, None] & (rng.random(whole.shape) < 0.5)
    holed, options = np.where(is_hole, nan, whole), {"violation": violation, "maximize": True}
    for call in (mnds.rank, mnds.is_nondominated, mnds.pick):
        assert_array_equal(call(holed, **options), call(whole, **options))
    for diversity in get_args(Diversity):
        best = mnds.select(holed, 33, diversity=diversity, **options)
        assert_array_equal(violation[best.indices].clip(0), np.sort(violation.clip(0))[:33])
    assert np.isnan(holed).sum() == is_hole.sum()


@pytest.mark.parametrize("kind", [float, object])
def test_a_failed_run_may_lack_its_other_constraints_too(kind):
    violation = np.array([[-1, 0], [nan, 1], [2**60 + 1, 0], [nan, 1]], kind)
    assert mnds.rank(HOLED[[0, 2, 1, 3]], violation=violation).tolist()[:3:2] == [0, 1]


def test_the_nan_that_is_named_is_one_of_a_row_that_is_not_broken():
    for call in (mnds.rank, mnds.pick, lambda *F, **options: mnds.select(*F, 1, **options)):
        with pytest.raises(ValueError, match="F has a NaN or missing value at row 3, column 1"):
            call(HOLED, violation=[0, 0, 1, 0])
    with pytest.raises(ValueError, match="violation has a NaN or missing value at row 1"):
        mnds.rank(F[:2], violation=[[nan, 1], [nan, 0]])


def test_a_frame_may_mark_its_own_holes():
    runs = pd.DataFrame({"time": [0.1, 1, 4, 9], "err": [None, 9, 4, 1]})
    assert mnds.pick(runs, violation=runs.err.isna()) == 2


@pytest.mark.parametrize("one_by_one", [False, True])
def test_an_archive_admits_only_feasible_points(one_by_one):
    points = [[0, 0], [nan, 0], [2, 2], [1, 3], [inf, -1]]
    violation = [[1, -1], [nan, 2], [0, -1], [-5, 0], [0, 1e-300]]
    archive = mnds.Archive()
    if one_by_one:
        offers = zip(points, "abcde", violation, strict=True)
        admitted = [archive.add(point, item, violation=each) for point, item, each in offers]
    else:
        admitted = archive.update(points, list("abcde"), violation=violation).tolist()
    assert (admitted, archive.items) == ([False, False, True, True, False], ["c", "d"])
    assert not archive.add([0, 0], violation=True)
    assert not archive.update([[0, 0]], violation=[np.True_]).any()
    assert archive.add([0, 0], violation=-0.5)


def test_an_archive_follows_the_labels_of_violation_and_refuses_an_unknown_one():
    archive, table = mnds.Archive(), pd.DataFrame(F, list("abcd"))
    archive.update(table, table.index, violation=pd.Series([1, 0, 0, 0], list("bacd")))
    assert archive.items == ["a", "c", "d"]
    with pytest.raises(ValueError, match="violation has a NaN"):
        archive.add([0, 0], violation=nan)
