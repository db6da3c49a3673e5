"""What the user has asked for."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple


class Sizes(NamedTuple):
    """The value of --weights or --epsilon."""

    numbers: list[float]
    names: list[str]  # empty if the numbers go in order


@dataclass
class Options:
    """Each is the flag of that name. A list of columns is kept as it was typed, with its commas."""

    files: list[str] = field(default_factory=list)
    objectives: list[str] = field(default_factory=list)
    #: The lists of --minimize and --maximize in the order typed, with True for the latter.
    directed: list[tuple[str, bool]] = field(default_factory=list)
    group_by: list[str] = field(default_factory=list)
    violation: list[str] = field(default_factory=list)
    require: list[str] = field(default_factory=list)

    max_fronts: int | None = None
    epsilon: Sizes | None = None
    nan_policy: str = "raise"

    front: bool = False
    pick: bool = False
    weights: Sizes | None = None
    keep: int | None = None
    sort: bool = False
    ranks_only: bool = False
    output: Path | None = None
    raw: bool = False
    plot: Path | None = None

    missing: list[str] = field(default_factory=list)  # single words, in lower case
    sheet: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    b_means: str | None = None
    header: bool | None = None
    header_rows: int | None = None
    comments: bool | None = None
    skip: int = 0
    encoding: str | None = None

    def lists_of_objectives(self) -> list[str]:
        return self.objectives or [listed for listed, _ in self.directed]

    def keeps_empty_rows(self) -> bool:
        """Whether an empty row counts as missing values, so that ranks line up with the file."""
        return self.nan_policy == "worst" or self.ranks_only
