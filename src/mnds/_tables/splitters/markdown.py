"""A Markdown table, with any prose around it."""

import re
from collections.abc import Iterator

from mnds._tables.columns.outlines import shapes_of
from mnds._tables.options import Options
from mnds._tables.splitters.grid import Grid, Row, first_rows_of, is_blank

_RULE = re.compile(r" *\|? *:?-+:? *(\| *:?-+:? *)*\|? *")
#: Found in every rule, but not in a row of missing values such as 1|-|-.
_SIGN_OF_RULE = re.compile(r"\|(?: ?:?--| ?:-| ?-:|-\|)|-- ?\|")
_BOUNDARY = re.compile(r"(?<!\\)\|")


def markdown_grid(blocks: list[str], options: Options) -> Grid | None:
    """Return the first table that holds numbers, or None if the text is not Markdown."""
    if options.delimiter not in (None, "|"):
        return None
    if not any("|" in block and _SIGN_OF_RULE.search(block) for block in blocks):
        return None
    lines = re.split(r"\r\n?|\n", "".join(blocks))
    tables = list(_tables(lines, options.skip))
    if not tables:
        return None
    rows = next(filter(_holds_numbers, tables), tables[0])
    first_rows = list(first_rows_of(rows))
    if not first_rows:
        return None
    grid = Grid(rows, first_rows, "|", starts_with_header=not is_blank(rows[0].cells))
    grid.is_whole_file = sum(bool(line.strip()) for line in lines) == len(rows) + 1
    if len(tables) > 1:
        grid.notes.append(
            f"read the table at row {rows[0].line}, one of {len(tables)}; "
            "--skip passes over the lines before another"
        )
    if not grid.starts_with_header:
        grid.rows = rows[1:]
    return grid


def _tables(lines: list[str], skip: int) -> Iterator[list[Row]]:
    """Yield the rows of each table, its header first."""
    quotes = 0
    place = skip
    while place + 1 < len(lines):
        header, rule = lines[place : place + 2]
        is_in_quoted_cell = quotes % 2 == 1  # of a CSV file
        if is_in_quoted_cell or not _starts_table(header, rule):
            quotes += _opening_and_closing_quotes(header, is_in_quoted_cell)
            place += 1
            continue
        if header.count('"') % 2:  # the cell opens on this very line
            quotes += 1
            place += 1
            continue
        rows = [Row(place + 1, _cells(header))]
        place += 2
        while place < len(lines) and "|" in lines[place]:
            rows.append(Row(place + 1, _cells(lines[place])))
            place += 1
        yield rows


def _opening_and_closing_quotes(line: str, is_in_quoted_cell: bool) -> int:
    """Count a line's quotes, unless none can open a cell, as an inch mark in prose cannot."""
    if is_in_quoted_cell or re.search(r'(^|[,;\t])"', line):
        return line.count('"')
    return 0


def _starts_table(header: str, rule: str) -> bool:
    if "|" not in header or not _SIGN_OF_RULE.search(rule) or not _RULE.fullmatch(rule):
        return False
    return len(_cells(header)) == len(_cells(rule))


def _cells(line: str) -> list[str]:
    parts = _BOUNDARY.split(line.strip())
    if not parts[0]:
        del parts[0]
    if len(parts) > 1 and not parts[-1]:
        del parts[-1]
    return [part.strip().replace("\\|", "|") for part in parts]


def _holds_numbers(rows: list[Row]) -> bool:
    cells = [cell for row in first_rows_of(rows[1:]) for cell in row.cells]
    return any(shape.is_numeric for shape in shapes_of(cells))
