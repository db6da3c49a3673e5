"""Write a Table back, with its ranks."""

import re
from collections.abc import Iterator, Sequence

from mnds._cli.numbers import is_missing, is_number
from mnds._cli.table import Table
from mnds._types import Indices

_ROWS_AT_A_TIME = 20_000
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")


def _safe(
    cells: Sequence[str], delimiter: str, first: bool, numeric: bool = False
) -> Sequence[str]:
    """Make formulas text, with the apostrophe that spreadsheets use, and quote where needed."""
    if numeric and all(cells):
        joined = "".join(cells)
        if not any(character in joined for character in (delimiter, "\r", "\n", "#")):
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


def ranked_text(
    table: Table, numeric: list[int], ranks: Indices, ranks_only: bool
) -> Iterator[str]:
    """The output, in pieces. The `numeric` columns are known to hold no formulas."""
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
                j in numeric,
            )
            for j, cells in enumerate([] if ranks_only else table.columns)
        ]
        columns.append(list(map(str, ranks[rows].tolist())))
        yield "\n".join(map(delimiter.join, zip(*columns, strict=True))) + "\n"
