"""Markdown: its tables and its code fences, with any prose around them."""

import re
from collections.abc import Iterator
from functools import partial

from mnds._tables.columns.outlines import shapes_of
from mnds._tables.grid import Grid, PassedOver, Reason, Row, first_rows_of, is_blank, passed_over
from mnds._tables.guesses.languages import refuse_printed_types
from mnds._tables.markup import unescaped
from mnds._tables.names import has_named_columns
from mnds._tables.notes import Note
from mnds._tables.options import Options
from mnds._tables.splitters.lines import cells_in

_RULE = re.compile(r" *\|? *:?-+:? *(\| *:?-+:? *)*\|? *")
#: Found in every rule, but not in a row of missing values such as 1|-|-.
_SIGN_OF_RULE = re.compile(r"\|(?: ?:?--| ?:-| ?-:|-\|)|-- ?\|")
_FENCE = re.compile(r"\s*(```|~~~)[`~]*[^`]*")
_LINE_END = re.compile(r"\r\n?|\n")
_BOUNDARY = re.compile(r"(?<!\\)\|")


def markdown_grid(blocks: list[str], options: Options) -> Grid | None:
    """Return the first table with numbers and the user's columns, or None if there is no table."""
    lines = lines_if_ruled(blocks, options, _SIGN_OF_RULE)
    grid = likeliest_grid(list(_tables(lines, options.skip)), lines, options)
    if grid is None:
        return None
    grid.is_whole_file = sum(bool(line.strip()) for line in lines) == len(grid.rows) + 1
    grid.starts_with_header = not is_blank(grid.rows[0].cells)
    if not grid.starts_with_header:
        del grid.rows[0]
    return grid


def lines_if_ruled(blocks: list[str], options: Options, sign_of_rule: re.Pattern[str]) -> list[str]:
    """Return the text's lines, or none if it can hold no table with bars and such a rule."""
    if options.delimiter not in (None, "|"):
        return []
    if not any("|" in block and sign_of_rule.search(block) for block in blocks):
        return []
    return _LINE_END.split("".join(blocks))


def likeliest_grid(tables: list[list[Row]], lines: list[str], options: Options) -> Grid | None:
    """Return the first of the tables with numbers and the user's columns, unless all are empty."""
    if not tables:
        return None
    with_numbers = list(filter(_holds_numbers, tables)) or tables
    with_names = [rows for rows in with_numbers if has_named_columns(rows[0].cells, options)]
    rows = (with_names or with_numbers)[0]
    first_rows = list(first_rows_of(rows))
    if not first_rows:
        return None
    refuse_printed_types(first_rows)
    grid = Grid(rows, first_rows, "|", is_whole_file=False)
    inside = range(rows[0].line, rows[-1].line + 1)
    grid.passed_over = lines_outside(lines, inside, "|", options.skip)
    if len(tables) > 1:
        text = (
            f"read the table at row {rows[0].line}, one of {len(tables)}; "
            "--skip passes over the lines before another"
        )
        grid.notes.append(Note("several tables", text))
    return grid


def lines_outside(lines: list[str], inside: range, delimiter: str, skip: int) -> list[PassedOver]:
    """Return the lines that are neither among those of the table nor skipped by the user."""
    split = _cells if delimiter == "|" else partial(cells_in, delimiter=delimiter)
    return [
        passed_over(Row(line, split(text)), Reason.OUTSIDE)
        for line, text in enumerate(lines, 1)
        if line > skip and line not in inside
    ]


def unescape_cells(grid: Grid) -> dict[str, str]:
    """Replace each cell by the text that it stands for. Return how those were written."""
    spellings: dict[str, str] = {}
    for row in grid.rows:
        for place, cell in enumerate(row.cells):
            text = unescaped(cell)
            if text != cell:
                spellings[text] = cell
                row.cells[place] = text
    return spellings


def _tables(lines: list[str], skip: int) -> Iterator[list[Row]]:
    """Yield the rows of each table, its header first."""
    end = 0
    for place in places_outside_quotes(lines, skip):
        if end <= place < len(lines) - 1 and _starts_table(lines[place], lines[place + 1]):
            rows = [Row(place + 1, _cells(lines[place]))]
            end = place + 2
            while end < len(lines) and "|" in lines[end]:
                if lines[end] != lines[place + 1]:  # as the header, the rule may come again
                    rows.append(Row(end + 1, _cells(lines[end])))
                end += 1
            yield rows


def lines_if_fenced(blocks: list[str]) -> list[str]:
    """Return the text's lines, or none if it can hold no code fence."""
    if not any("```" in block or "~~~" in block for block in blocks):
        return []
    return _LINE_END.split("".join(blocks))


def fences(lines: list[str], skip: int) -> Iterator[range]:
    """Yield the lines, counted from 1, that each code fence holds."""
    end = 0
    for place in places_outside_quotes(lines, skip):
        opening = _FENCE.fullmatch(lines[place]) if place >= end else None
        if opening is None:
            continue
        end = place + 1
        while end < len(lines) and not lines[end].lstrip().startswith(opening[1]):
            end += 1
        yield range(place + 2, end + 1)
        end += 1


def places_outside_quotes(lines: list[str], skip: int) -> Iterator[int]:
    """Yield the places of the lines that are no part of a CSV file's quoted cell."""
    is_in_quoted_cell = False
    for place in range(skip, len(lines)):
        was_in_quoted_cell = is_in_quoted_cell
        if _opening_and_closing_quotes(lines[place], is_in_quoted_cell) % 2:
            is_in_quoted_cell = not is_in_quoted_cell
        if not was_in_quoted_cell and not is_in_quoted_cell:
            yield place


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
    if len(parts) > 1 and not parts[0]:
        del parts[0]
    if len(parts) > 1 and not parts[-1]:
        del parts[-1]
    return [part.strip() for part in parts]


def _holds_numbers(rows: list[Row]) -> bool:
    cells = [cell for row in first_rows_of(rows[1:]) for cell in row.cells]
    return any(shape.is_numeric for shape in shapes_of(cells))
