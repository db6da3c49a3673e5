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


@pytest.mark.parametrize("m", [1, 3, 6])
def test_every_row_is_drawn(m):
    ax = mnds.plot_fronts(np.random.default_rng(0).random((40, m)))
    ax.figure.canvas.draw()
    for panel in ax.child_axes or [ax]:
        drawn = panel.collections[0]
        assert len(drawn.get_segments() if m > 3 else drawn.get_offsets()) == 40


@pytest.mark.parametrize("projection", [None, "3d"])
def test_three_objectives_get_a_panel_for_each_pair_within_the_axes(projection):
    figure = pytest.importorskip("matplotlib.pyplot").figure(figsize=(12, 6))
    ax = figure.add_subplot(1, 2, 2, projection=projection)
    assert mnds.plot_fronts(np.eye(3), labels=list("abc"), ax=ax, chosen=1) is ax
    figure.canvas.draw()
    assert [each.get_xlabel() + each.get_ylabel() for each in ax.child_axes] == ["ab", "ac", "bc"]
    rings = [each.collections[-1].get_offsets().tolist() for each in ax.child_axes]
    assert rings == [[[0, 1]], [[0, 0]], [[1, 0]]]
    for panel in ax.child_axes:
        assert all(ax.bbox.contains(*corner) for corner in panel.bbox.corners())


def test_only_three_fronts_are_joined_and_the_first_is_on_top():
    first, *later = mnds.plot_fronts(np.random.default_rng(0).random((700, 2))).lines
    assert len(later) == 2
    assert all(first.get_zorder() > line.get_zorder() for line in later)


def test_chosen_rows_may_be_given_in_any_form():
    F = pd.DataFrame([[1, 9], [4, 4], [9, 1], [9, 9]], list("abcd"))
    by_label = pd.Series([True, False, False, False], list("bacd"))
    forms = [mnds.pick(F), [1], mnds.select(F, 1), [False, True, False, False], by_label]
    for chosen in forms:
        rings = mnds.plot_fronts(F, chosen=chosen, violation=[0, 0, 0, 1]).collections[-1]
        assert rings.get_offsets().tolist() == [[4, 4]]
    for chosen in (4, [-1], [True], "b", [0.5]):
        with pytest.raises(ValueError, match="chosen must hold positions from 0 to 3"):
            mnds.plot_fronts(F, chosen=chosen)


@pytest.mark.parametrize("m", [2, 3, 5])
@pytest.mark.parametrize("infinity", [np.inf, -np.inf])
def test_a_best_row_with_an_infinity_is_drawn_at_the_edge(m, infinity):
    F = np.eye(3, m) + 1
    F[0, :2] = infinity, -np.sign(infinity) * 5
    ax = mnds.plot_fronts(F)
    ax.figure.canvas.draw()
    drawn = (ax.child_axes or [ax])[0].collections[0]
    along = [line[0, 1] for line in drawn.get_segments()] if m > 3 else drawn.get_offsets()[:, 0]
    assert len(along) == 3
    assert np.isfinite(along).all()
    assert np.argmax(np.sign(infinity) * np.array(along)) == 2  # the first row is drawn last


def test_mismatched_arguments():
    solid = pytest.importorskip("matplotlib.pyplot").figure().add_subplot(projection="3d")
    for name, value in [("ranks", [0, 1]), ("labels", ["a"]), ("ax", solid)]:
        with pytest.raises(ValueError, match=name):
            mnds.plot_fronts([[1, 2]], **{name: value})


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
    red, green, blue, _ = (ax.child_axes or [ax])[0].collections[0].get_facecolor().T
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
    text = ax.get_xticklabels()[0] if m > 3 else (ax.child_axes or [ax])[0].xaxis.label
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
