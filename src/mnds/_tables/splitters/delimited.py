"""Delimited text, as a grid whose rows are made a block at a time."""

import contextlib
import csv
import re
from collections.abc import Iterator
from itertools import chain, repeat

from mnds._tables import UserError
from mnds._tables.grid import FullRows, Grid, Reason, Row, first_rows_of, passed_over
from mnds._tables.guesses.lines import (
    DELIMITERS,
    likeliest_delimiter,
    refuse_program_text,
    usual_width,
)
from mnds._tables.options import Options
from mnds._tables.splitters.lines import HAS_DEVIATION, LineSplitter

_EXCELS_HINT = re.compile(r'"?sep=([^\r\n"])"?[\r\n]')
_COMMENT_START = re.compile(r"(?:^|\n) *(?:#|//)")
#: What a row may hold and yet be blank.
_BLANKS = ' \t"\xa0\u2009\u202f\u3000\x0b\x0c'


class DelimitedText(Grid):
    def __init__(self, blocks: list[str], options: Options) -> None:
        csv.field_size_limit(2**31 - 1)
        delimiter = options.delimiter
        skip = options.skip
        hint = _EXCELS_HINT.match(blocks[0])
        if hint is not None:
            delimiter = delimiter or hint[1]
            skip = max(skip, 1)
        is_guessed = delimiter is None
        if delimiter is None:
            delimiter = _guess_delimiter(blocks, skip, options)

        width = None
        for _ in range(2):  # the first pass finds the width, by which the second judges # lines
            splitter = LineSplitter(blocks, delimiter, skip, options.comments, width)
            first_rows = list(first_rows_of(splitter.all_rows()))
            if not first_rows:
                raise UserError(
                    "the file has no rows; if its lines start with #, pass --no-comments"
                )
            width = usual_width(first_rows)
        if is_guessed:
            refuse_program_text(first_rows)
        super().__init__([], first_rows, delimiter, is_guessed, comments=splitter.leading_comments)
        self.is_whole_file = options.skip == 0
        self._splitter = LineSplitter(blocks, delimiter, skip, options.comments, width)

    def rows_after(self, line: int, width: int) -> Iterator[Row | FullRows]:
        splitter = self._splitter
        first_line = self.first_rows[0].line
        while splitter.blocks:
            cells = None
            if splitter.line >= max(line, first_line):
                cells = _full_rows(splitter.blocks[0], self.delimiter, width)
            if cells is None:
                yield from (row for row in splitter.rows_of_next_block() if row.line > line)
                continue
            lines = range(splitter.line + 1, splitter.line + 1 + len(cells) // width)
            splitter.blocks.popleft()
            splitter.line = lines[-1]
            yield FullRows(lines, cells)
        self.passed_over = [passed_over(row, Reason.COMMENT) for row in splitter.guessed_comments]
        if splitter.dropped_text:
            self.is_whole_file = False


def _guess_delimiter(blocks: list[str], skip: int, options: Options) -> str:
    rows_by: dict[str, list[Row]] = {delimiter: [] for delimiter in DELIMITERS}
    for delimiter, rows in rows_by.items():
        splitter = LineSplitter(blocks, delimiter, skip, options.comments, None)
        with contextlib.suppress(UserError):  # the rows up to an error still count
            for row in first_rows_of(splitter.all_rows()):
                rows.append(row)
    delimiter = likeliest_delimiter(rows_by)
    if delimiter == "," == options.decimal and not any('"' in block for block in blocks):
        return ";"
    return delimiter


def _full_rows(block: str, delimiter: str, width: int) -> list[str] | None:
    """Return a block's cells, several times faster, or None unless each line is one full row."""
    if "\r" in block:
        block = block.replace("\r\n", "\n").replace("\r", "\n")
    if ("#" in block or "//" in block) and _COMMENT_START.search(block):
        return None
    lines = block.removesuffix("\n").split("\n")
    if not all(map(str.strip, lines, repeat(delimiter + _BLANKS))):
        return None
    if delimiter == " ":
        if not block.isascii() or '"' in block or "#" in block or HAS_DEVIATION.search(block):
            return None
        rows = list(map(str.split, lines))
    elif '"' in block:
        try:
            rows = list(csv.reader(lines, delimiter=delimiter, strict=True))
        except csv.Error:
            return None
    elif set(map(str.count, lines, repeat(delimiter))) == {width - 1}:
        return delimiter.join(lines).split(delimiter)
    else:
        return None
    if len(rows) != len(lines) or set(map(len, rows)) != {width}:
        return None
    return list(chain.from_iterable(rows))


def has_no_decimal_commas(blocks: list[str], delimiter: str) -> bool:
    """Whether the text as a whole rules them out, which spares looking at each column."""
    sign = '"' if delimiter == "," else ","
    return delimiter != ";" and not any(sign in block or "\u20ac" in block for block in blocks)
