"""Read a .npy file or delimited text into a Table."""

import argparse
import csv
import io
import re
import sys
from array import array
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

import numpy as np

from mnds._cli import UserError
from mnds._cli.decoding import decode
from mnds._cli.header import Layout, find_layout, usual_width
from mnds._cli.records import SAMPLE, Record, Records, find_delimiter
from mnds._cli.table import Table

_DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " "}


def count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number")
    return int(text)


def _delimiter(text: str) -> str:
    delimiter = _DELIMITERS.get(text, text)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise argparse.ArgumentTypeError("use one character, or comma, semicolon, tab or space")
    return delimiter


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    either = argparse.BooleanOptionalAction
    add = parser.add_argument_group("reading text (all detected, unless ambiguous)").add_argument
    add("--delimiter", type=_delimiter, help="a character, or comma, semicolon, tab or space")
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    add("--header", action=either, help="whether the table's first row holds names")
    add("--comments", action=either, help="whether lines that start with # are comments")
    add("--skip", type=count, default=0, metavar="N", help="ignore the first N lines")
    add("--encoding", help="such as cp1250 or shift_jis")


def read_table(name: str, options: argparse.Namespace) -> Table:
    """`options` holds those of `add_reading_options`; the name - is standard input."""
    data = sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
    if data.startswith(b"\x93NUMPY"):
        return _read_npy(data)
    text, encoding = decode(data, options.encoding)
    del data
    table = _read_text(text, options)
    table.encoding = encoding
    if encoding == "windows-1252" and not options.encoding:
        table.notes.append("read as Windows-1252; if its text looks wrong, pass --encoding")
    return table


def _read_npy(data: bytes) -> Table:
    try:
        stored = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # a damaged header fails in many ways
        raise UserError(
            f"cannot read this .npy file ({error}); save a numeric array again"
        ) from None
    names = list(stored.dtype.names or ())
    columns = [stored[name] for name in names] or list(stored.T if stored.ndim == 2 else ())
    if not columns or any(column.ndim != 1 for column in columns):
        raise UserError(f"the array has shape {stored.shape}; save N rows by M objectives")
    return Table(columns, names, bool(names), range(1, len(stored) + 1))


def _read_text(text: str, options: argparse.Namespace) -> Table:
    csv.field_size_limit(2**31 - 1)
    delimiter, skip = options.delimiter, options.skip
    if declared := re.match(r'"?sep=([^\r\n"])"?[\r\n]', text):  # Excel's hint
        delimiter, skip = delimiter or declared[1], max(skip, 1)
    if not delimiter:
        delimiter = find_delimiter(text, skip, options.comments)
        delimiter = ";" if delimiter == "," == options.decimal and '"' not in text else delimiter
    records = Records(text, delimiter, skip, options.comments)
    for _ in range(2):  # the first pass finds the width, by which the second judges # lines
        sample = [Record(*record) for record in islice(records, SAMPLE)]
        if not sample:
            raise UserError("the file has no rows; if its lines start with #, pass --no-comments")
        records.width = usual_width(sample)
    layout = find_layout(sample, delimiter == "," and not options.delimiter, options.header)

    names = sample[layout.titles].cells if layout.has_header else []
    body = sample[layout.titles + layout.has_header :]
    if body and (cells := records.plain_cells(body[0].line, layout.width)):
        lines: Sequence[int] = range(body[0].line, body[0].line + len(cells) // layout.width)
    else:
        cells, lines = _checked_cells(records, layout)
    columns = [cells[j :: layout.width] for j in range(layout.width)]
    if names:
        names = (names + [""] * layout.width)[: layout.width]
    else:  # numpy.savetxt writes its header as a comment
        comment = records.leading_comment.lstrip("#").strip()
        names = comment.split(None if delimiter == " " else delimiter)
        names = names if len(names) == layout.width and comment else []
    while len(columns) > 1 and not any(columns[-1]) and not "".join(names[len(columns) - 1 :]):
        del columns[-1], names[len(columns) :]  # a delimiter ended every line
    notes = [f"skipped row {row.line} as a title" for row in sample[: layout.titles]]
    if lines and columns[0][-1].strip().casefold() in ("total", "sum", "mean", "average"):
        notes.append(f"row {lines[-1]} looks like a summary but was ranked; delete it if it is one")
    return Table(
        list(columns), names, layout.has_header, lines, delimiter, options.decimal, notes=notes
    )


def _checked_cells(records: Records, layout: Layout) -> tuple[list[str], Sequence[int]]:
    """All cells of the table's rows, and the line of each row."""
    width = layout.width
    # Trailing text cells may be left off, except where a gap could be anywhere.
    needed = width if records.delimiter == " " else max(layout.numeric, default=0) + 1
    flat: list[str] = []
    lines = array("q")
    for line, cells in islice(records, layout.titles + layout.has_header, None):
        if len(cells) != width:
            if len(cells) < needed or "".join(cells[width:]).strip():
                raise UserError(
                    f"row {line}, column {min(len(cells), width) + 1}: the row has {len(cells)} "
                    f"cells but the table has {width}; correct it, or check --delimiter"
                )
            cells = (cells + [""] * width)[:width]
        flat += cells
        lines.append(line)
    return flat, lines
