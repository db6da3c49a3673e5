"""Answers that are exact, but may not be what was meant."""

import numpy as np
import pytest
from libraries import pd
from numpy import nan

import mnds

pytestmark = pytest.mark.filterwarnings("error")
F = np.array([[1.0, 4], [2, 2], [3, 3], [4, 1]])
HOLED = np.array([[1.0, 4], [2, 2], [nan, 3], [4, nan]])


@pytest.mark.parametrize("more", [{}, {"epsilon": 0.5}, {"keep_duplicates": False}])
@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (F, {"violation": [1, 2, 3, 1]}, "breaks a constraint"),
        (F, {"violation": [0, 1, 1, 1], "groups": list("aabb")}, "breaks a constraint"),
        (F.reshape(2, 2, 2), {"violation": [[0, 1], [1, 1]]}, "breaks a constraint"),
        (HOLED[2:], {"nan_policy": "worst"}, "missing value"),
        (HOLED, {"nan_policy": "worst", "groups": [0, 0, 0, 1]}, "missing value"),
        (F[:1], {"nan_policy": "worst", "violation": [nan]}, "missing value"),
    ],
)
def test_a_flawed_row_that_is_marked(kernel, table, options, more, message):
    with pytest.warns(mnds.MndsWarning, match=message) as caught:
        mnds.is_nondominated(table, **options, **more)
    assert [each.filename for each in caught] == [__file__]
    assert mnds.rank(table, **options).min() == 0  # with no warning


def test_flawed_rows_that_are_not_marked_are_no_news():
    assert mnds.is_nondominated(F, violation=[1, 0, 1, 1]).sum() == 1
    assert mnds.is_nondominated(HOLED, nan_policy="worst", groups=[0, 1, 0, 1]).sum() == 2
    assert len(mnds.select(F, 2, violation=[1, 1, 1, 1]).indices) == 2


def test_true_means_broken():
    assert mnds.is_nondominated(F, violation=F[:, 0] > 2).tolist() == [True, True, False, False]


@pytest.mark.parametrize("form", [np.asarray, np.ndarray.tolist, lambda row: pd.DataFrame(row)])
@pytest.mark.parametrize("call", [mnds.rank, mnds.is_nondominated])
def test_rows_that_are_each_a_table(form, call):
    with pytest.warns(mnds.MndsWarning, match="np.vstack"):
        assert call([form(row) for row in F[:, None]]).shape == (4, 1)
    assert call(F[:, None]).shape == (4, 1)  # an array says so itself


def test_every_warning_is_of_the_one_class():
    assert issubclass(mnds.MndsWarning, UserWarning)
    with pytest.warns(mnds.MndsWarning, match="by position"):
        mnds.rank(pd.DataFrame(F), violation=pd.Series(0, list("abcd")))
