"""Exact, fast non-dominated sorting for NumPy."""

from mnds._archive import Archive
from mnds._compromise import pick
from mnds._dispatch import show_config
from mnds._plot import plot_fronts
from mnds._ranking import dominance_sets, duplicates, fronts, is_nondominated, rank
from mnds._selection import crowding_distance, select
from mnds._types import Selection
from mnds._version import __version__ as __version__
from mnds._warnings import MndsWarning

__all__ = [
    "Archive",
    "MndsWarning",
    "Selection",
    "crowding_distance",
    "dominance_sets",
    "duplicates",
    "fronts",
    "is_nondominated",
    "pick",
    "plot_fronts",
    "rank",
    "select",
    "show_config",
]
