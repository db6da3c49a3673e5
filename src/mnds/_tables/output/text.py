"""A table and its ranks as delimited text or as Markdown."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import BinaryIO

import numpy as np

from mnds._tables.cells import SEPARATOR
from mnds._tables.columns.outlines import shapes_of
from mnds._tables.columns.shapes import Kind
from mnds._tables.markup import escaped, in_one_cell
from mnds._tables.output.ranked import Ranked

_CELLS_AT_A_TIME = 100_000
_LEAST_ROWS_AT_A_TIME = 1000
_MAY_BE_MARKUP = re.compile(r"[\\*`|_\[~<&\r\n]|://|www\.", re.I)
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_ANY_FORMULA = re.compile(rf"{SEPARATOR}(?:{_FORMULA.pattern})")

#: Makes a column's cells fit to be written, given the column's number.
_Escape = Callable[[list[str], int], list[str]]


def write_csv(stream: BinaryIO, ranked: Ranked) -> None:
    delimiter = ";" if ranked.table.delimiter == ";" else ","
    _write_file(stream, ranked, _delimited(ranked, delimiter))


def write_tsv(stream: BinaryIO, ranked: Ranked) -> None:
    _write_file(stream, ranked, _delimited(ranked, "\t"))


def write_markdown(stream: BinaryIO, ranked: Ranked) -> None:
    _write_file(stream, ranked, _markdown(ranked))


def write_like_input(stream: BinaryIO, ranked: Ranked) -> None:
    _write_file(stream, ranked, text_like_input(ranked))


def text_like_input(ranked: Ranked) -> Iterator[str]:
    """Return the text, in pieces, in the form that the input had."""
    if ranked.table.format == "markdown" and not ranked.ranks_only:
        return _markdown(ranked)
    return _delimited(ranked, ranked.table.delimiter)


def write_pieces(stream: BinaryIO, pieces: Iterator[str]) -> None:
    stream.writelines(piece.encode(errors="replace") for piece in pieces)


def _write_file(stream: BinaryIO, ranked: Ranked, pieces: Iterator[str]) -> None:
    if ranked.table.encoding != "utf-8" and not ranked.ranks_only:
        stream.write("\ufeff".encode())  # or the spreadsheet it came from would misread it
    write_pieces(stream, pieces)


def _delimited(ranked: Ranked, delimiter: str) -> Iterator[str]:
    """Yield the output in pieces. Unless it is raw, no cell is left for a spreadsheet to run."""

    def escape(cells: list[str], column: int) -> list[str]:
        if not ranked.raw:
            cells = _formulas_as_text(cells, column in ranked.objectives, ranked.guarded)
        return _quoted(cells, delimiter, is_first=column == 0)

    for row in ranked.heading():
        cells = row if ranked.raw else _formulas_as_text(row, False, ranked.guarded)
        yield delimiter.join(_quoted(cells, delimiter, is_first=True)) + "\n"
    for lines in _lines(ranked, delimiter, escape):
        yield "\n".join(lines) + "\n"


def _markdown(ranked: Ranked) -> Iterator[str]:
    """Yield a Markdown table in pieces. Unless it is raw, other formats' text gains no markup."""
    spellings = ranked.table.spellings
    spell = in_one_cell if ranked.raw or spellings is not None else escaped

    def escape(cells: list[str], _: int) -> list[str]:
        if not spellings and not _MAY_BE_MARKUP.search("".join(cells)):
            return cells
        return [(spellings or {}).get(cell) or spell(cell) for cell in cells]

    header, *others = ranked.heading() or [ranked.distinct_names()]
    for row in [header, ["---"] * len(header), *others]:
        yield "| " + " | ".join(escape(row, 0)) + " |\n"
    for lines in _lines(ranked, " | ", escape):
        yield "| " + " |\n| ".join(lines) + " |\n"


def _lines(ranked: Ranked, delimiter: str, escape: _Escape) -> Iterator[list[str]]:
    """Yield the lines of the rows that are to be written, many at a time."""
    count = len(ranked.ranks)
    step = max(_CELLS_AT_A_TIME // len(ranked.table.columns), _LEAST_ROWS_AT_A_TIME)
    lines_from = partial(_lines_of, ranked, delimiter, escape, step)
    if ranked.rows is None:
        yield from map(lines_from, range(0, count, step))
        return
    is_wanted = np.zeros(count, bool)
    is_wanted[ranked.rows] = True
    lines = np.empty(count, object)
    for start in range(0, count, step):
        places = np.flatnonzero(is_wanted[start : start + step])
        if len(places):
            lines[start + places] = lines_from(start, places.tolist())
    for start in range(0, len(ranked.rows), step):
        yield lines[ranked.rows[start : start + step]].tolist()


def _lines_of(
    ranked: Ranked,
    delimiter: str,
    escape: _Escape,
    count: int,
    start: int,
    places: list[int] | None = None,
) -> list[str]:
    """Return the lines of `count` rows from `start`, or of those among them at `places`."""
    columns = [cells.texts(start, start + count) for cells in ranked.columns()]
    ranks = list(map(str, ranked.ranks[start : start + count].tolist()))
    if places is not None:
        columns = [[cells[place] for place in places] for cells in columns]
        ranks = [ranks[place] for place in places]
    fit = [escape(cells, column) for column, cells in enumerate(columns)]
    return list(map(delimiter.join, zip(*fit, ranks, strict=True)))


def _formulas_as_text(cells: list[str], is_objective: bool, examples: list[str]) -> list[str]:
    """Put an apostrophe before each cell that a spreadsheet would run, and note the first."""
    joined = SEPARATOR + SEPARATOR.join(cells)
    if is_objective and "=" not in joined and "@" not in joined and "(" not in joined:
        return cells  # each was read as a number
    if not _ANY_FORMULA.search(joined):
        return cells
    guarded = []
    for cell, shape in zip(cells, shapes_of(cells), strict=True):
        is_safe = shape.is_numeric or shape.kind is Kind.MISSING or not _FORMULA.match(cell)
        guarded.append(cell if is_safe else "'" + cell)
        if not is_safe and not examples:
            examples.append(cell)
    return guarded


def _quoted(cells: list[str], delimiter: str, is_first: bool) -> list[str]:
    """Quote each cell that would otherwise be split, lost, or read as a comment."""
    specials = '"\r\n' + delimiter
    starts = ("#", "//") if is_first else ()
    needs_text = delimiter == " "
    if needs_text:
        specials += "\t"
    joined = "".join(cells)
    if not any(sign in joined for sign in (*specials, *starts)) and (not needs_text or all(cells)):
        return cells
    special = re.compile(f"[{re.escape(specials)}]")
    quoted = []
    for cell in cells:
        if special.search(cell) or cell.lstrip(" ").startswith(starts) or (needs_text and not cell):
            cell = '"' + cell.replace('"', '""') + '"'
        quoted.append(cell)
    return quoted
