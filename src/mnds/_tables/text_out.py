"""A Table and its ranks as delimited text."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mnds._tables.numbers import is_missing
from mnds._tables.table import Table, as_text
from mnds._tables.units import amount_of
from mnds._types import Indices

_ROWS_AT_A_TIME = 20_000
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")


class Ranked(NamedTuple):
    """What is to be written."""

    table: Table
    ranks: Indices
    rows: Indices | None  # which, in what order; None for all as they are
    numeric: list[int]  # columns that were read as numbers, and so hold no formulas
    ranks_only: bool

    @property
    def rank_name(self) -> str:
        return "rank" if self.ranks_only else self.table.free_name("rank", "pareto_")

    def pieces(self) -> Iterator[slice | Indices]:
        for start in range(0, len(self.ranks if self.rows is None else self.rows), _ROWS_AT_A_TIME):
            piece = slice(start, start + _ROWS_AT_A_TIME)
            yield piece if self.rows is None else self.rows[piece]


def _safe(
    cells: Sequence[str], delimiter: str, first: bool, raw: bool, numeric: bool = False
) -> Sequence[str]:
    """Make formulas text, with the apostrophe that spreadsheets use, and quote where needed."""
    if numeric and all(cells):
        joined = "".join(cells)
        if not any(character in joined for character in (delimiter, *'\r\n#/"=@')):
            return cells
    spaces = "\t" * (delimiter == " ")
    special = re.compile(rf'["\r\n{spaces}{re.escape(delimiter)}]' + "|^ *(#|//)" * first)
    written = []
    for cell in cells:
        if not raw and _FORMULA.match(cell) and not amount_of(cell) and not is_missing(cell):
            cell = "'" + cell
        if special.search(cell) or (delimiter == " " and not cell):
            cell = '"' + cell.replace('"', '""') + '"'
        written.append(cell)
    return written


def ranked_text(ranked: Ranked, delimiter: str, raw: bool) -> Iterator[str]:
    """The output, in pieces."""
    table = ranked.table
    for place, row in enumerate([] if ranked.ranks_only else table.heading):
        cells = [*row, "" if place else ranked.rank_name]
        yield delimiter.join(_safe(cells, delimiter, True, raw)) + "\n"
    for rows in ranked.pieces():
        columns = []
        for j, column in enumerate([] if ranked.ranks_only else table.columns):
            if not isinstance(column, list):
                cells = as_text(column[rows])
            else:
                cells = column[rows] if isinstance(rows, slice) else [column[i] for i in rows]
            columns.append(_safe(cells, delimiter, j == 0, raw, j in ranked.numeric))
        columns.append(list(map(str, ranked.ranks[rows].tolist())))
        yield "\n".join(map(delimiter.join, zip(*columns, strict=True))) + "\n"
