"""Write a Table and its ranks in the format that the file's name says."""

import contextlib
import gzip
import sys
from importlib import import_module
from pathlib import Path
from typing import Any, BinaryIO

from mnds._extras import needing
from mnds._files import replacing
from mnds._tables.formats import Format, format_named
from mnds._tables.output.ranked import Ranked
from mnds._tables.output.text import text_like_input, write_pieces

_PACKED_NAMES = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}


def _output_format(path: Path) -> tuple[Format, str | None]:
    """Return the format that the name says, and the module that compresses it, if any."""
    compression = _PACKED_NAMES.get(path.suffix.lower())
    inner = Path(path.stem) if compression else path
    return format_named(inner.suffix.lower()), compression


def check_writable(path: Path) -> None:
    """Raise now, before the work, if the format cannot be written."""
    form, _ = _output_format(path)
    if form.library is not None:
        with needing("tables"):
            import_module(form.library)


def write_table(path: Path | None, ranked: Ranked) -> None:
    """Write to the file, or to standard output if there is none."""
    if path is None:
        write_pieces(sys.stdout.buffer, text_like_input(ranked))
        sys.stdout.flush()
        return
    form, compression = _output_format(path)
    assert form.write is not None
    with replacing(path) as file, _compressing(file, compression, path.name) as stream:
        form.write(stream, ranked)


def _compressing(file: BinaryIO, module: str | None, name: str) -> Any:
    """Return a context that gives the stream to write to."""
    if module is None:
        return contextlib.nullcontext(file)
    if module == "gzip":  # which would otherwise store the name of the draft
        return gzip.GzipFile(name, "wb", 6, file)
    return import_module(module).open(file, "wb")
