"""Read files of any format into one Table."""

import argparse
import csv
import re
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from mnds._tables import UserError, binary_in, formats
from mnds._tables.decoding import decode
from mnds._tables.grid import assemble
from mnds._tables.guesses.layout import Sample
from mnds._tables.guesses.lines import likeliest_delimiter
from mnds._tables.records import Records
from mnds._tables.table import Cells, Table, as_text, key_of


def read_tables(sources: Sequence[str], options: argparse.Namespace, keep_blank: bool) -> Table:
    """`options` holds those of `add_reading_options`; the source - is standard input."""
    tables = []
    for source in sources:
        try:
            tables.append(_read(source, options, keep_blank))
        except UserError as error:
            raise UserError(f"{source}: " * (len(sources) > 1) + str(error)) from None
    if options.sheet is not None and all(table.format != "workbook" for table in tables):
        raise UserError(f"--sheet needs a workbook, and {sources[0]} is none; leave it out")
    return tables[0] if len(tables) == 1 else _pool(tables)


def _read(source: str, options: argparse.Namespace, keep_blank: bool) -> Table:
    data = formats.unpack(sys.stdin.buffer.read() if source == "-" else Path(source).read_bytes())
    kind = formats.format_of(data)
    if kind == "npy":
        table = binary_in.read_npy(data)
    elif kind == "workbook":
        table = binary_in.read_workbook(data, options, keep_blank)
    elif kind != "text":
        table = binary_in.read_arrow(data, kind)
    else:
        text, encoding = decode(data, options.encoding)
        del data
        table = _read_text(text, options, keep_blank, source)
        table.encoding = encoding
        if encoding == "windows-1252" and not options.encoding:
            table.notes.append("read as Windows-1252; if its text looks wrong, pass --encoding")
    table.source, table.format, table.decimal = source, kind, table.decimal or options.decimal
    return table


def _read_text(text: str, options: argparse.Namespace, keep_blank: bool, source: str) -> Table:
    formats.refuse_markup(text)
    csv.field_size_limit(2**31 - 1)
    delimiter, skip = options.delimiter, options.skip
    if declared := re.match(r'"?sep=([^\r\n"])"?[\r\n]', text):  # Excel's hint
        delimiter, skip = delimiter or declared[1], max(skip, 1)

    def rows_by(delimiter: str) -> list[list[str]]:
        records = Records(text, delimiter, skip, options.comments)
        return [cells for _, cells in records.sample(forgiving=True)]

    if not delimiter:
        delimiter = likeliest_delimiter(rows_by)
        delimiter = ";" if delimiter == "," == options.decimal and '"' not in text else delimiter
    records = Records(text, delimiter, skip, options.comments)
    for _ in range(2):  # the first pass finds the width, by which the second judges # lines
        if not (first_rows := records.sample()):
            raise UserError("the file has no rows; if its lines start with #, pass --no-comments")
        records.width = Sample.width_of(first_rows)
    table = assemble(first_rows, records, options, keep_blank, source)
    if delimiter != ";" and ('"' if delimiter == "," else ",") not in text and "\u20ac" not in text:
        table.decimal = options.decimal or "."  # as decimal_mark would find, but slowly
    return table


def _keys(table: Table) -> list[tuple[str, int]]:
    """A column's name, and which of that name it is."""
    names = list(map(key_of, table.names)) or [""] * len(table.columns)
    return [(name, names[:j].count(name)) for j, name in enumerate(names)]


def _joined(columns: list[Cells]) -> Cells:
    arrays = [cells for cells in columns if not isinstance(cells, list)]
    if len(arrays) == len(columns) and len({cells.dtype for cells in arrays}) == 1:
        return np.ma.concatenate(arrays)  # type: ignore[no-any-return,no-untyped-call]
    return [cell for cells in columns for cell in as_text(cells)]


def _pool(tables: list[Table]) -> Table:
    """Columns are matched by name. A last one names each row's file."""
    first = tables[0]
    names: dict[tuple[str, int], str] = {}
    for table in tables:
        if bool(table.names) != bool(first.names) or (
            not first.names and _keys(table) != _keys(first)
        ):
            raise UserError(
                f"{table.source} and {first.source} have different columns; give every file a "
                "header, or none a header and all the same columns"
            )
        for j, key in enumerate(_keys(table)):
            names.setdefault(key, table.names[j] if table.names else "")
    parts, labels = [], {len(names)}
    for table in tables:
        own = dict(zip(_keys(table), table.columns, strict=True))
        columns = [own.get(key, [""] * len(table.lines)) for key in names]
        columns.append([table.source] * len(table.lines))
        parts.append(
            replace(table, columns=columns, names=[*names.values(), ""] if first.names else [])
        )
        labels |= {list(names).index(_keys(table)[j]) for j in table.labels}
    pooled = replace(
        first, names=list(names.values()) if first.names else [], parts=parts, labels=labels
    )
    pooled.columns = [_joined([part.columns[j] for part in parts]) for j in range(len(names) + 1)]
    pooled.names = [*(pooled.names or [""] * len(names)), pooled.free_name("file", "source_")]
    pooled.heading, pooled.typed = [pooled.names] if first.heading else [], {}
    pooled.lines = [line for table in tables for line in table.lines]
    pooled.notes = [f"{table.source}: {note}" for table in tables for note in table.notes]
    return pooled
