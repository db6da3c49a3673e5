"""Write a Table and its ranks in the format that the file's name says."""

import contextlib
import gzip
import re
import sys
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from mnds._command import UserError
from mnds._command.writing import text
from mnds._command.writing.arrow import write_feather, write_parquet
from mnds._command.writing.ranked import Ranked
from mnds._command.writing.workbook import write_workbook
from mnds._extras import needing
from mnds._files import replacing


class _Format(NamedTuple):
    write: Callable[[BinaryIO, Ranked], None]
    library: str | None = None  # from the extra "tables"


#: By suffix. A file with any other is text, unless that names a format that is not written.
FORMATS = {
    ".csv": _Format(partial(text.write_file, text.as_csv)),
    ".tsv": _Format(partial(text.write_file, text.as_tsv)),
    ".txt": _Format(partial(text.write_file, text.like_input)),
    **dict.fromkeys([".md", ".markdown"], _Format(partial(text.write_file, text.as_markdown))),
    **dict.fromkeys([".parquet", ".pq"], _Format(write_parquet, "pyarrow")),
    **dict.fromkeys([".feather", ".arrow"], _Format(write_feather, "pyarrow")),
    ".xlsx": _Format(write_workbook, "xlsxwriter"),
}
_NOT_WRITTEN = re.compile(
    r"\.(np[yz]|(nd)?jsonl?|xls[bm]?|ods|zip|zst|lz4|7z|t(ar|gz)|h(df)?5|pkl|pickle|mat|orc|db"
    r"|sqlite|html?|xml|pdf|png|svg)"
)
_COMPRESSIONS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}


def _format_of(path: Path) -> tuple[_Format, str | None]:
    """Return the format that the name says, and the module that compresses it, if any."""
    compression = _COMPRESSIONS.get(path.suffix.lower())
    suffix = (Path(path.stem) if compression else path).suffix.lower()
    if _NOT_WRITTEN.fullmatch(suffix):
        raise UserError(f"--output cannot write {suffix}; use one of {', '.join(FORMATS)}")
    return FORMATS.get(suffix, FORMATS[".txt"]), compression


def check_writable(path: Path) -> None:
    """Raise now, before the work, if the format cannot be written."""
    form, _ = _format_of(path)
    if form.library is not None:
        with needing("tables"):
            import_module(form.library)


def write_table(ranked: Ranked) -> None:
    """Write to the file, or to standard output if there is none."""
    path = ranked.options.output
    if path is None:
        text.write_pieces(sys.stdout.buffer, text.like_input(ranked))
        sys.stdout.flush()
        return
    form, compression = _format_of(path)
    with replacing(path) as file, _compressing(file, compression, path.name) as stream:
        form.write(stream, ranked)


def _compressing(file: BinaryIO, module: str | None, name: str) -> Any:
    """Return a context that gives the stream to write to."""
    if module is None:
        return contextlib.nullcontext(file)
    if module == "gzip":  # which would otherwise store the name of the draft
        return gzip.GzipFile(name, "wb", 6, file)
    return import_module(module).open(file, "wb")
