"""What is to be written."""

from collections.abc import Collection
from typing import NamedTuple

from mnds._command.options import Options
from mnds._command.table import Column, Table
from mnds._types import Indices


class Ranked(NamedTuple):
    table: Table
    ranks: Indices
    rows: Indices | None  # which, in what order; None for all as they are
    objectives: Collection[int]
    options: Options
    notes: list[str]  # to which writing may add

    def columns(self) -> list[Column]:
        """Return the columns that are written before the ranks."""
        return [] if self.options.ranks_only else self.table.columns

    def rank_name(self) -> str:
        return "rank" if self.options.ranks_only else self.table.free_name("rank", "pareto_")

    def heading(self) -> list[list[str]]:
        """Return the rows above the data, each with a cell for the ranks."""
        if self.options.ranks_only or not self.table.heading:
            return []
        header, *others = self.table.heading
        return [[*header, self.rank_name()], *([*row, ""] for row in others)]

    def distinct_names(self) -> list[str]:
        """Return a name for every column that is written, for formats that need one."""
        names: dict[str, None] = {}
        for column in range(len(self.columns())):
            name = self.table.names[column] if self.table.names else ""
            if not name:
                is_index = column == 0 and bool(self.table.heading)
                name = "index" if is_index else f"column {column + 1}"
            while name in names:
                name += f"_{column + 1}"
            names[name] = None
        return [*names, self.rank_name()]
