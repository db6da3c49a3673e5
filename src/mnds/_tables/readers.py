"""From the bytes of a text or a workbook to a Table, by way of a grid of cells."""

import io
from contextlib import suppress
from functools import partial
from itertools import islice

from mnds._tables import UserError
from mnds._tables.accounting import RowTest
from mnds._tables.assembly import assemble
from mnds._tables.decoding import decode
from mnds._tables.grid import Grid, PassedOver, Reason
from mnds._tables.guesses.columns import Reading, survey
from mnds._tables.guesses.languages import refuse_other_languages
from mnds._tables.guesses.layout import find_layout
from mnds._tables.names import has_named_columns
from mnds._tables.notes import Note
from mnds._tables.options import Options
from mnds._tables.splitters.delimited import DelimitedText, has_no_decimal_commas
from mnds._tables.splitters.json_records import json_table
from mnds._tables.splitters.lines import cells_in
from mnds._tables.splitters.markdown import (
    fences,
    lines_if_fenced,
    lines_outside,
    markdown_grid,
    unescape_cells,
)
from mnds._tables.splitters.ruled import ruled_grid
from mnds._tables.splitters.workbook import read_sheet
from mnds._tables.table import Table

_MOST_FENCES = 50


def read_text(file: io.BytesIO, options: Options, source: str) -> Table:
    """Return the table in a text of any kind, which is told from its content."""
    with file:  # which frees the bytes before the text is split
        blocks, encoding = decode(file.getvalue(), options.encoding)
    table = _text_table(blocks, options, source)
    table.encoding = encoding
    if encoding == "windows-1252" and not options.encoding:
        text = "read as Windows-1252; if its text looks wrong, pass --encoding"
        table.notes.append(Note("encoding", text))
    return table


def _from_grid(grid: Grid, options: Options, source: str) -> Table:
    return assemble(grid, find_layout(grid, options, source), options)


def _text_table(blocks: list[str], options: Options, source: str) -> Table:
    """Return the table in a text. `blocks` is emptied, so that each is freed once it is split."""
    table = json_table(blocks, options)
    if table is not None:
        return table
    tables = _markdown_table(blocks, options, source) + _fenced_tables(blocks, options, source)
    if not tables:
        return _delimited_table(blocks, options, source)
    best = max(tables, key=lambda table: _merit(table, options))
    for other in tables:  # no single line of JSON looks like a row
        if other is not best and other.format == "json" and other.names == best.names:
            cells = [column.texts(0, 1)[0] for column in other.columns]
            best.passed_over.append(PassedOver("another code fence", cells, Reason.OTHER_RECORD))
    return best


def _markdown_table(blocks: list[str], options: Options, source: str) -> list[Table]:
    """Return its likeliest Markdown table, if it has any."""
    grid = markdown_grid(blocks, options)
    if grid is None:
        return []
    spellings = unescape_cells(grid)
    table = _from_grid(grid, options, source)
    table.spellings = spellings
    table.format = "markdown"
    return [table]


def _fenced_tables(blocks: list[str], options: Options, source: str) -> list[Table]:
    """Return each table in a code fence. A line that could be one of its rows opens no fence."""
    lines = lines_if_fenced(blocks)
    tables = []
    for inside in islice(fences(lines, options.skip), _MOST_FENCES):
        before = inside.start - 1  # as many empty lines keep the numbers of the others
        text = "\n" * before + "\n".join(lines[before : inside.stop - 1]) + "\n"
        with suppress(UserError):  # most fences hold code
            table = json_table([text], options) or _delimited_table([text], options, source)
            opening = cells_in(lines[before - 1], table.delimiter)
            if (
                len(table.lines)
                and _has_numbers(table)
                and not RowTest(table).could_be_row(opening)
            ):
                table.is_whole_file = False
                table.passed_over += lines_outside(lines, inside, table.delimiter, options.skip)
                text = f"read the code fence that holds row {table.lines[0]}"
                table.notes.append(Note("fence", text))
                tables.append(table)
    return tables


def _merit(table: Table, options: Options) -> tuple[bool, ...]:
    """Return what makes a table the one that was meant, the weightiest first."""
    has_names = has_named_columns(table.names, options)
    return has_names, _has_numbers(table), table.format == "markdown", bool(table.names)


def _has_numbers(table: Table) -> bool:
    return any(survey(cells).reading is Reading.NUMBERS for cells in table.columns)


def _delimited_table(blocks: list[str], options: Options, source: str) -> Table:
    ruled = ruled_grid(blocks, options)
    if ruled is not None:
        return _from_grid(ruled, options, source)
    refuse_other_languages(
        blocks[0], options.skip, is_delimiter_given=options.delimiter is not None
    )
    grid = DelimitedText(blocks, options)
    has_points = has_no_decimal_commas(blocks, grid.delimiter)
    blocks.clear()
    table = _from_grid(grid, options, source)
    if has_points:
        table.decimal = options.decimal or "."
    return table


def read_workbook(file: io.BytesIO, options: Options, source: str) -> Table:
    sheet = read_sheet(file.getvalue(), options)
    elsewhere = ""
    if sheet.others:
        elsewhere = (
            f"; this is sheet {sheet.name!r}, and --sheet chooses {' or '.join(sheet.others)}"
        )
    try:
        table = _from_grid(sheet.grid, options, "")
    except UserError as error:
        raise UserError(f"{error}{elsewhere}") from None
    table.format = "workbook"
    table.decimal = options.decimal or "."
    table.elsewhere = elsewhere
    for column, cells in enumerate(table.columns):
        cells.stored = partial(sheet.stored, column, table.lines)
    if sheet.others:
        table.notes.append(Note("sheet", f"read sheet {sheet.name!r}; --sheet chooses another"))
    return table
