import numpy as np
import pytest

import mnds

matplotlib = pytest.importorskip("matplotlib")
matplotlib.use("agg")


def test_two_objectives_get_a_staircase_a_front():
    ax = mnds.plot_fronts([[2, 1], [1, 2], [3, 3], [np.inf, 9]], labels=["cost", "time"])
    assert [line.get_xydata().tolist() for line in ax.lines] == [[[1, 2], [2, 1]], [[3, 3]]]
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("cost", "time")
    worst, *best = ax.collections[0].get_facecolors().tolist()
    assert best[0] == best[1] != worst


@pytest.mark.parametrize(("m", "projection"), [(1, "rectilinear"), (3, "3d"), (6, "rectilinear")])
def test_every_row_is_drawn(m, projection):
    ax = mnds.plot_fronts(np.random.default_rng(0).random((40, m)))
    ax.figure.canvas.draw()
    drawn = ax.collections[0]
    assert ax.name == projection
    assert len(drawn.get_segments() if m > 3 else drawn.get_offsets()) == 40


def test_mismatched_arguments():
    flat = mnds.plot_fronts([[1, 2]])
    for name, value in [("ranks", [0, 1]), ("labels", ["a"]), ("ax", flat)]:
        with pytest.raises(ValueError, match=name):
            mnds.plot_fronts([[1, 2, 3]], **{name: value})
