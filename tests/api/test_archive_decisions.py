"""From an archive to a decision, and what an archive keeps of what it is given."""

import pickle
from collections import OrderedDict, namedtuple

import numpy as np
import pytest
from libraries import pd

import mnds

Run = namedtuple("Run", "x seed")


def trade_offs():
    archive = mnds.Archive(maximize=["gain"])
    for cost, gain in [(9, 1), (0, 0), (1, 5), (3, 8), (10, 10)]:
        archive.add({"cost": cost, "gain": gain}, f"at {cost}")
    return archive


def test_pick_and_select_follow_an_archives_directions_and_names():
    archive = trade_offs()
    assert archive.items[mnds.pick(archive)] == "at 3"
    assert archive.items[mnds.pick(archive, weights={"cost": 4})] == "at 1"
    assert mnds.pick(archive, maximize=["gain"]) == mnds.pick(archive)
    found, expected = (
        mnds.select(archive, 3),
        mnds.select(archive.points, 3, maximize=[False, True]),
    )
    np.testing.assert_array_equal(found, expected)


def test_other_directions_and_an_empty_archive_are_named():
    with pytest.raises(ValueError, match="leave out maximize"):
        mnds.pick(trade_offs(), maximize=True)
    with pytest.raises(ValueError, match="no rows"):
        mnds.pick(mnds.Archive())
    assert not len(mnds.select(mnds.Archive(maximize=["gain"]), 0).indices)


def test_a_picture_follows_them_too():
    axes = pytest.importorskip("matplotlib.figure").Figure().add_subplot()
    ax = mnds.plot_fronts(trade_offs(), ax=axes)
    assert (ax.get_ylabel(), len(ax.lines)) == ("gain (higher is better)", 1)


@pytest.mark.parametrize(
    ("wrap", "unwrap"),
    [
        (lambda x: x, lambda item: item),
        (lambda x: (7, x), lambda item: item[1]),
        (lambda x: [x], lambda item: item[0]),
        (lambda x: {"x": x}, lambda item: item["x"]),
        (lambda x: OrderedDict(x=x), lambda item: item["x"]),
        (lambda x: Run(x, 0), lambda item: item.x),
    ],
)
@pytest.mark.parametrize("make", [np.zeros, np.ma.zeros, lambda size: pd.Series(np.zeros(size))])
def test_an_array_that_is_filled_again_is_stored_as_it_was(wrap, unwrap, make):
    x, added, updated = make(3), mnds.Archive(), mnds.Archive()
    for i in range(4):
        x[:] = i
        added.add([i, -i], wrap(x))
        updated.update([[i, -i], [9, 9]], [wrap(x), None])
    for archive in (added, updated):
        assert [unwrap(item)[0] for item in archive.items] == [0, 1, 2, 3]
        assert type(archive.items[0]) is type(wrap(x))


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("step", [0.1, 0.01, 0.05, 0.3])
def test_values_on_the_grid_of_epsilon_each_have_their_box(kernel, step, maximize):
    values = np.round(np.arange(11) * step, 2)
    F = np.c_[values, values[::-1]]
    assert mnds.is_nondominated(F, epsilon=step, maximize=maximize).all()
    archive = mnds.Archive(maximize, step)
    assert all(map(archive.add, F))
    assert len(archive) == 11


def test_an_archive_that_was_stored_with_other_boxes_opens_with_every_point():
    points = np.array([[0.3, 0.55], [0.35, 0.45]])  # the first was in the box of 0.2
    state = mnds.Archive(epsilon=0.1).__reduce__()[2]
    archive = mnds.Archive()
    archive.__setstate__(state | {"points": points.astype("<f8").tobytes(), "items": ["a", "b"]})
    assert pickle.loads(pickle.dumps(archive)).items == ["a", "b"]
    assert archive.add([0.1, 0.1], "c")
    assert archive.items == ["c"]
