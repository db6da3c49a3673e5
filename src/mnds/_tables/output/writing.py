"""Write a Table and its ranks in the format that the file's name says."""

import contextlib
import gzip
import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any, BinaryIO

from mnds._extras import needing
from mnds._files import replacing
from mnds._tables.output.arrow import write_arrow
from mnds._tables.output.formats import output_format
from mnds._tables.output.ranked import Ranked
from mnds._tables.output.text import delimited_text, markdown_text
from mnds._tables.output.workbook import write_workbook

_LIBRARIES = {"parquet": "pyarrow", "feather": "pyarrow", "workbook": "xlsxwriter"}


def check_writable(path: Path) -> None:
    """Raise now, before the work, if the format cannot be written."""
    kind, _ = output_format(path)
    if kind in _LIBRARIES:
        with needing("tables"):
            import_module(_LIBRARIES[kind])


def write_table(path: Path | None, ranked: Ranked, raw: bool) -> None:
    """Write to the file, or to standard output if there is none."""
    if path is None:
        _write_text(sys.stdout.buffer, _text(ranked, None, raw))
        sys.stdout.flush()
        return
    kind, compression = output_format(path)
    with replacing(path) as file, _compressing(file, compression, path.name) as stream:
        if kind == "workbook":
            write_workbook(stream, ranked)
        elif kind in _LIBRARIES:
            write_arrow(stream, ranked, kind)
        else:
            if ranked.table.encoding != "utf-8" and not ranked.ranks_only:
                stream.write("\ufeff".encode())  # or the spreadsheet it came from would misread it
            _write_text(stream, _text(ranked, kind, raw))


def _compressing(file: BinaryIO, module: str | None, name: str) -> Any:
    """Return a context that gives the stream to write to."""
    if module is None:
        return contextlib.nullcontext(file)
    if module == "gzip":  # which would otherwise store the name of the draft
        return gzip.GzipFile(name, "wb", 6, file)
    return import_module(module).open(file, "wb")


def _text(ranked: Ranked, kind: str | None, raw: bool) -> Iterator[str]:
    """Return the text in pieces. If no kind is named, it is in the form that the input had."""
    delimiter = ranked.table.delimiter
    was_markdown = ranked.table.format == "markdown" and not ranked.ranks_only
    if kind == "markdown" or (kind is None and was_markdown):
        return markdown_text(ranked, raw)
    if kind == "tsv":
        delimiter = "\t"
    elif kind == "csv" and delimiter != ";":
        delimiter = ","
    return delimited_text(ranked, delimiter, raw)


def _write_text(stream: BinaryIO, pieces: Iterator[str]) -> None:
    stream.writelines(piece.encode(errors="replace") for piece in pieces)
