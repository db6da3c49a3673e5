"""Write a Table back, with its ranks."""

import re
from collections.abc import Iterator, Sequence

from mnds._cli.numbers import is_missing, is_number
from mnds._cli.table import Table
from mnds._types import Indices

_ROWS_AT_A_TIME = 20_000
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_ONLY_NUMBERS = re.compile(r"(?:[+-]?\d+(?:[.,]\d+)?(?:[eE][+-]?\d+)?\n)*+")


def _safe(cells: Sequence[str], delimiter: str, first: bool) -> Sequence[str]:
    """Make formulas text, with the apostrophe that spreadsheets use, and quote where needed."""
    joined = "\n".join(cells) + "\n"
    one_line_each = joined.count("\n") == len(cells)
    if one_line_each and delimiter not in joined and _ONLY_NUMBERS.fullmatch(joined):
        return cells
    special = re.compile(rf'["\r\n{re.escape(delimiter)}]' + ("|^ *#" if first else ""))
    written = []
    for cell in cells:
        if _FORMULA.match(cell) and not is_number(cell) and not is_missing(cell):
            cell = "'" + cell
        if special.search(cell) or (delimiter == " " and not cell):
            cell = '"' + cell.replace('"', '""') + '"'
        written.append(cell)
    return written


def ranked_text(table: Table, ranks: Indices, ranks_only: bool) -> Iterator[str]:
    """The output, in pieces."""
    delimiter = table.delimiter
    if table.has_header and not ranks_only:
        name = "rank"
        while name in (taken.strip().casefold() for taken in table.names):
            name = "pareto_" + name
        yield delimiter.join(_safe([*table.names, name], delimiter, True)) + "\n"
    for start in range(0, len(ranks), _ROWS_AT_A_TIME):
        rows = slice(start, start + _ROWS_AT_A_TIME)
        columns = [
            _safe(
                cells[rows] if isinstance(cells, list) else list(map(str, cells[rows])),
                delimiter,
                j == 0,
            )
            for j, cells in enumerate([] if ranks_only else table.columns)
        ]
        columns.append(list(map(str, ranks[rows].tolist())))
        yield "\n".join(map(delimiter.join, zip(*columns, strict=True))) + "\n"
