"""Write a Table and its ranks in the format that the file's name says."""

import contextlib
import sys
from collections.abc import Collection
from importlib import import_module
from pathlib import Path

from mnds._extras import needing
from mnds._files import replacing
from mnds._tables.binary_out import write_arrow, write_workbook
from mnds._tables.formats import output_format
from mnds._tables.text_out import Ranked, ranked_text

_LIBRARIES = {"parquet": "pyarrow", "feather": "pyarrow", "workbook": "xlsxwriter"}


def check_writable(path: Path) -> None:
    """Before the work, not after it."""
    if library := _LIBRARIES.get(output_format(path)[0]):
        with needing("tables"):
            import_module(library)


def write_table(path: Path | None, ranked: Ranked, raw: bool, missing: Collection[str]) -> None:
    """To standard output if there is no path."""
    delimiter = ranked.table.delimiter
    if path is None:
        sys.stdout.buffer.writelines(
            piece.encode(errors="replace") for piece in ranked_text(ranked, delimiter, raw)
        )
        sys.stdout.flush()
        return
    kind, compression = output_format(path)
    with replacing(path) as file, contextlib.ExitStack() as stack:
        if (
            compression is not None and compression.__name__ == "gzip"
        ):  # or it stores the draft's name
            stream = stack.enter_context(compression.GzipFile(path.name, "wb", 6, file))
        else:
            stream = stack.enter_context(compression.open(file, "wb")) if compression else file
        if kind == "workbook":
            write_workbook(stream, ranked, missing)
        elif kind in _LIBRARIES:
            write_arrow(stream, ranked, kind, missing)
        else:
            if kind == ".tsv" or (kind == ".csv" and delimiter != ";"):
                delimiter = "\t" if kind == ".tsv" else ","
            if ranked.table.encoding != "utf-8" and not ranked.ranks_only:
                stream.write("\ufeff".encode())  # or the spreadsheet it came from would misread it
            stream.writelines(
                piece.encode(errors="replace") for piece in ranked_text(ranked, delimiter, raw)
            )
