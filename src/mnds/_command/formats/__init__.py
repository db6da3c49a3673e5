"""From the bytes of files to one table. A file's format is told from its content."""

import io
import re
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from mnds._command import UserError
from mnds._command.formats.arrow import read_feather, read_parquet
from mnds._command.formats.npy import read_npy
from mnds._command.formats.others import refuse_other_binaries
from mnds._command.formats.text import read_text
from mnds._command.formats.workbook import read_workbook
from mnds._command.limits import check_size
from mnds._command.options import Options
from mnds._command.pooling import pool
from mnds._command.table import Table

#: Each by the pattern that its files start with. Any other file is text.
_READERS: dict[bytes, Callable[[bytes, Options], Table]] = {
    rb"PAR1[\0-\x08\x0e-\x1f]": read_parquet,
    rb"ARROW1\0|FEA1[\0-\xff]*\0|\xff\xff\xff\xff": read_feather,
    rb"PK\x03\x04|\xd0\xcf\x11\xe0": read_workbook,
    rb"\x93NUMPY": read_npy,
}
#: The module that unpacks each.
_COMPRESSIONS = {rb"\x1f\x8b": "gzip", rb"BZh\d(1AY&SY|\x17rE8)": "bz2", rb"\xfd7zXZ\0": "lzma"}


def read_tables(options: Options) -> Table:
    """Return the table of the one file, or those of all the files pooled."""
    if len(options.files) == 1:
        return _read_table(options.files[0], options)
    tables = []
    for source in options.files:
        try:
            tables.append(_read_table(source, options))
        except UserError as error:
            raise UserError(f"{source}: {error}") from None
    return pool(tables)


def _read_table(source: str, options: Options) -> Table:
    data = _unpacked(sys.stdin.buffer.read() if source == "-" else Path(source).read_bytes())
    start = data[:512]
    refuse_other_binaries(start)
    read = next((each for sign, each in _READERS.items() if re.match(sign, start)), read_text)
    table = read(data, options)
    table.source = source
    return table


def _unpacked(data: bytes) -> bytes:
    """Return the content of a compressed file, and any other file as it is."""
    module = next((name for sign, name in _COMPRESSIONS.items() if re.match(sign, data)), None)
    if module is None:
        return data
    unpacked = io.BytesIO()
    try:
        with import_module(module).open(io.BytesIO(data)) as stream:
            while unpacked.write(stream.read(1 << 22)):
                check_size(unpacked.tell(), len(data))
    except (UserError, MemoryError):
        raise
    except Exception as error:  # each module has its own
        raise UserError(f"the compressed file is damaged ({error}); copy it again") from None
    return unpacked.getvalue()
