"""Every format that is read or written: how it is known, its reader and its writer."""

import io
import re
from collections.abc import Callable
from typing import BinaryIO, NamedTuple

from mnds._tables import UserError
from mnds._tables.options import Options
from mnds._tables.output.arrow import write_feather, write_parquet
from mnds._tables.output.ranked import Ranked
from mnds._tables.output.text import write_csv, write_like_input, write_markdown, write_tsv
from mnds._tables.output.workbook import write_workbook
from mnds._tables.readers import read_text, read_workbook
from mnds._tables.splitters.typed import read_feather, read_npy, read_parquet
from mnds._tables.table import Table
from mnds._tables.unpacking import refuse_other_formats

_PARQUET = rb"PAR1[\0-\x08\x0e-\x1f]"
_FEATHER = rb"ARROW1\0|FEA1[\0-\xff]*\0|\xff\xff\xff\xff"
_WORKBOOK = rb"PK\x03\x04|\xd0\xcf\x11\xe0"


class Format(NamedTuple):
    name: str
    suffixes: tuple[str, ...]  # of the files that are written in it
    read: Callable[[io.BytesIO, Options, str], Table]  # it is also given the file's name
    write: Callable[[BinaryIO, Ranked], None] | None
    signature: bytes | None = None  # the pattern that a file starts with; text has none
    library: str | None = None  # that writing needs, from the extra "tables"


_TEXT = Format("text", (".txt",), read_text, write_like_input)
FORMATS = [
    Format("csv", (".csv",), read_text, write_csv),
    Format("tsv", (".tsv",), read_text, write_tsv),
    _TEXT,
    Format("markdown", (".md", ".markdown"), read_text, write_markdown),
    Format("parquet", (".parquet", ".pq"), read_parquet, write_parquet, _PARQUET, "pyarrow"),
    Format("feather", (".feather", ".arrow"), read_feather, write_feather, _FEATHER, "pyarrow"),
    Format("workbook", (".xlsx",), read_workbook, write_workbook, _WORKBOOK, "xlsxwriter"),
    Format("npy", (), read_npy, None, rb"\x93NUMPY"),
]
_NOT_WRITTEN = re.compile(
    r"\.(np[yz]|(nd)?jsonl?|xls[bm]?|ods|zip|zst|lz4|7z|t(ar|gz)|h(df)?5|pkl|pickle|mat|orc|db"
    r"|sqlite|html?|xml|pdf|png|svg)"
)


def format_of(data: bytes) -> Format:
    """Return the format that a file is in, by its content."""
    for form in FORMATS:
        if form.signature is not None and re.match(form.signature, data[:512]):
            return form
    refuse_other_formats(data)
    return _TEXT


def format_named(suffix: str) -> Format:
    """Return the format in which to write a file. It is text unless the suffix names another."""
    for form in FORMATS:
        if suffix in form.suffixes:
            return form
    if _NOT_WRITTEN.fullmatch(suffix):
        *others, last = [form.suffixes[0] for form in FORMATS if form.suffixes]
        raise UserError(f"--output cannot write {suffix}; use {', '.join(others)} or {last}")
    return _TEXT
