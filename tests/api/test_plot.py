import numpy as np
import pytest
from libraries import pd

import mnds

matplotlib = pytest.importorskip("matplotlib")
matplotlib.use("agg")


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pytest.importorskip("matplotlib.pyplot").close("all")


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


def corners(line):
    return line.get_path().vertices.tolist()


@pytest.mark.parametrize(
    ("F", "maximize", "corner"),
    [
        ([[1, 3], [3, 1]], False, [3, 3]),
        ([[1, 3], [3, 1]], True, [1, 1]),
        ([[1, 1], [3, 3]], [True, False], [1, 3]),
        ([[1, 1], [3, 3]], [False, True], [3, 1]),
    ],
)
def test_a_staircase_passes_the_dominated_corner(F, maximize, corner):
    (line,) = mnds.plot_fronts(F, maximize=maximize).lines
    assert corners(line) == [F[0], corner, F[1]]


def test_directions_are_marked_and_names_taken_from_the_columns():
    F = np.array([(1, 2)], [("cost", float), ("yield", float)])
    ax = mnds.plot_fronts(F, maximize=["yield"])
    assert (ax.get_xlabel(), ax.get_ylabel()) == (
        "cost (lower is better)",
        "yield (higher is better)",
    )
    assert mnds.plot_fronts(F).get_title("right") == "lower is better"


@pytest.mark.parametrize("m", [2, 3])
def test_rows_past_a_cut_are_grey_and_unjoined(m):
    F = np.random.default_rng(0).random((200, m))
    ranks = mnds.rank(F, max_fronts=2)
    ax = mnds.plot_fronts(F, ranks)
    red, green, blue, _ = ax.collections[0].get_facecolor().T
    assert ((red == green) & (green == blue)).sum() == (ranks == 2).sum()
    assert len(ax.lines) == (2 if m == 2 else 0)


def test_rows_with_nan_are_left_out():
    ax = mnds.plot_fronts([[1, 2], [np.nan, 0], [2, 1]])
    assert sorted(ax.collections[0].get_offsets().tolist()) == [[1, 2], [2, 1]]
    assert not mnds.plot_fronts([[np.nan, 0]]).collections


@pytest.mark.parametrize("m", [2, 3, 4])
@pytest.mark.parametrize(
    ("label", "is_math"), [("$ saved, % of $", False), ("US$%/A$", False), ("$f_1$", True)]
)
@pytest.mark.slow
def test_dollar_signs(m, label, is_math):
    ax = mnds.plot_fronts(np.eye(m), labels=[label] * m)
    ax.figure.canvas.draw()
    text = ax.get_xticklabels()[0] if m > 3 else ax.xaxis.label
    assert (text.get_text(), text.get_parse_math()) == (label, is_math)


def test_parallel_coordinates_can_be_read():
    names = ["purchase_price", "fuel_consumption", "weight", "horsepower", "acceleration", "noise"]
    ax = mnds.plot_fronts([[2850, 1e6 + 0.25, 0, 0, 0, 0], [1, 1e6, 1, 1, 1, 1]], labels=names)
    assert [text.get_text() for text in ax.texts[:4]] == ["1", "2850", "1000000", "1000000.2"]
    assert {tick.get_rotation() for tick in ax.get_xticklabels()} == {35}


GROUPED = np.array([[1, 3], [3, 1], [2, 4], [4, 2], [5, 5]])
SITES = ["a", "a", "b", "b", "b"]


def test_ranks_made_by_groups_are_not_joined_across_them():
    ax = mnds.plot_fronts(GROUPED, mnds.rank(GROUPED, groups=SITES))
    assert [line.get_xydata().tolist() for line in ax.lines] == [[[5, 5]]]


def test_each_group_has_its_own_front():
    ax = mnds.plot_fronts(GROUPED, groups=SITES)
    first, second = ax.lines
    assert first.get_xydata().tolist() == [[1, 3], [3, 1]]
    assert second.get_xydata().tolist() == [[2, 4], [4, 2]]
    assert tuple(first.get_color()) != tuple(second.get_color())
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["a", "b"]


def test_infeasible_rows_are_grey_crosses():
    ax = mnds.plot_fronts(GROUPED, violation=[1, 2, 0, 0, 3])
    feasible, crosses = ax.collections
    assert len(feasible.get_offsets()) == 2
    assert sorted(crosses.get_offsets().tolist()) == [[1, 3], [3, 1], [5, 5]]
    assert len(set(crosses.get_facecolor()[0, :3])) == 1
    assert len(ax.lines) == 1
    assert not mnds.plot_fronts(GROUPED, violation=np.ones(5)).lines


def test_a_small_front_is_named_from_the_index():
    table = pd.DataFrame(GROUPED, index=["$a$", "b", "c", "d", "e"])
    texts = mnds.plot_fronts(table).texts
    assert {(text.get_text(), text.get_parse_math()) for text in texts} == {
        ("$a$", False),
        ("b", False),
    }
    assert not mnds.plot_fronts(table.reset_index(drop=True)).texts
    line = pd.DataFrame({"x": range(21), "y": range(21, 0, -1)}).rename(index=str)
    assert not mnds.plot_fronts(line).texts
