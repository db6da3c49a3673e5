"""A table and its ranks as delimited text or as Markdown."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, compress
from typing import BinaryIO

import numpy as np

from mnds._command.cells import Kind, read_cell
from mnds._command.table import PIECE_ROWS
from mnds._command.writing.markup import escaped, in_one_cell
from mnds._command.writing.ranked import Ranked
from mnds._types import Mask

_MAY_BE_MARKUP = re.compile(r"[\\*`|_\[~<&\r\n]|://|www\.", re.I)
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
#: In joined cells. A plain negative number is none.
_ANY_FORMULA = re.compile(rf"\0(?!-[\d.]++(?:e[-+]?\d++)?(?:\0|\Z))(?:{_FORMULA.pattern})")

#: Makes a column's cells fit to be written, given the column's number.
_Escape = Callable[[list[str], int], list[str]]


def as_csv(ranked: Ranked) -> Iterator[str]:
    return _delimited(ranked, ";" if ranked.table.delimiter == ";" else ",")


def as_tsv(ranked: Ranked) -> Iterator[str]:
    return _delimited(ranked, "\t")


def like_input(ranked: Ranked) -> Iterator[str]:
    """Return the text, in pieces, in the form that the input had."""
    if ranked.table.spellings is not None and not ranked.options.ranks_only:
        return as_markdown(ranked)
    return _delimited(ranked, ranked.table.delimiter)


def write_pieces(stream: BinaryIO, pieces: Iterator[str]) -> None:
    stream.writelines(piece.encode(errors="replace") for piece in pieces)


def write_file(form: Callable[[Ranked], Iterator[str]], stream: BinaryIO, ranked: Ranked) -> None:
    if ranked.table.encoding != "utf-8" and not ranked.options.ranks_only:
        stream.write("\ufeff".encode())  # or the spreadsheet it came from would misread it
    write_pieces(stream, form(ranked))


def _delimited(ranked: Ranked, delimiter: str) -> Iterator[str]:
    """Yield the output in pieces. Unless it is raw, no cell is left for a spreadsheet to run."""
    guarded: list[str] = []

    def escape(cells: list[str], column: int) -> list[str]:
        if not ranked.options.raw:
            cells = _formulas_as_text(cells, guarded)
        return _quoted(cells, delimiter, is_first=column == 0)

    for row in ranked.heading():
        cells = row if ranked.options.raw else _formulas_as_text(row, guarded)
        yield delimiter.join(_quoted(cells, delimiter, is_first=True)) + "\n"
    for lines in _lines(ranked, delimiter, escape):
        yield "\n".join(lines) + "\n"
    ranked.notes.extend(
        f"put an apostrophe before cells such as {cell[:40]!r}, so that no spreadsheet runs them; "
        "--raw writes them as they are"
        for cell in guarded
    )


def as_markdown(ranked: Ranked) -> Iterator[str]:
    """Yield a Markdown table in pieces. Unless it is raw, other formats' text gains no markup."""
    spellings = ranked.table.spellings
    spell = in_one_cell if ranked.options.raw or spellings is not None else escaped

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
    if ranked.rows is None:
        yield from _lines_in_order(ranked, np.ones(count, bool), delimiter, escape)
        return
    is_wanted = np.bincount(ranked.rows, minlength=count) > 0
    lines = np.empty(count, object)
    pieces = _lines_in_order(ranked, is_wanted, delimiter, escape)
    lines[is_wanted] = np.fromiter(chain.from_iterable(pieces), object)
    for start in range(0, len(ranked.rows), PIECE_ROWS):
        yield lines[ranked.rows[start : start + PIECE_ROWS]].tolist()


def _lines_in_order(
    ranked: Ranked, is_wanted: Mask, delimiter: str, escape: _Escape
) -> Iterator[list[str]]:
    for start in np.unique(np.flatnonzero(is_wanted) // PIECE_ROWS) * PIECE_ROWS:
        wanted = is_wanted[start : start + PIECE_ROWS]
        columns = [column.texts(start, start + len(wanted)) for column in ranked.columns()]
        if not wanted.all():
            columns = [list(compress(cells, wanted.tolist())) for cells in columns]
        fit = [escape(cells, column) for column, cells in enumerate(columns)]
        ranks = map(str, ranked.ranks[start : start + PIECE_ROWS][wanted].tolist())
        yield list(map(delimiter.join, zip(*fit, ranks, strict=True)))


def _formulas_as_text(cells: list[str], examples: list[str]) -> list[str]:
    """Put an apostrophe before each cell that a spreadsheet would run, and note the first."""
    joined = "\0" + "\0".join(cells)
    if not any(sign in joined for sign in "=+-@\t\r") or not _ANY_FORMULA.search(joined):
        return cells
    guarded = []
    for cell in cells:
        is_safe = not _FORMULA.match(cell) or _is_value(cell)
        guarded.append(cell if is_safe else "'" + cell)
        if not is_safe and not examples:
            examples.append(cell)
    return guarded


def _is_value(cell: str) -> bool:
    read = read_cell(cell)
    return read.is_numeric or read.kind is Kind.MISSING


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
