"""The formats that are not read. They are named, since no option about tables could help."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from mnds._command import UserError
from mnds._extras import MissingExtra, needing

EXPORT = "export the table as CSV or Parquet"
_UNPACK = "unpack it first"
_BINARIES = [
    (rb"\x28\xb5\x2f\xfd", "compressed with Zstandard", _UNPACK),
    (rb"\x04\x22\x4d\x18", "compressed with LZ4", _UNPACK),
    (rb"7z\xbc\xaf|Rar!\x1a", "a 7-Zip or RAR archive", _UNPACK),
    (rb"[\0-\xff]{257}ustar[\0 ]", "a tar archive", _UNPACK),
    (rb"\x89HDF|MATLAB \d\.\d MAT", "an HDF5 or MATLAB file", EXPORT),
    (rb"SQLite format 3\0", "an SQLite database", EXPORT),
    (rb"\x80[\x02-\x05]", "a Python pickle", EXPORT),
    (rb"RDX\d\n|X\n\0\0", "an R data file", EXPORT),
    (rb"%PDF-|\x89PNG|\xff\xd8\xff", "a PDF document or a picture", EXPORT),
]
_PRINTED = "such a print may be cut short, so export the table as CSV, as by write_csv(FILE)"
_KEY = r"[\w\"'][^:,;\t|\n]*:"
_LANGUAGES = [
    (r"\A<(\?xml|!doctype|!--|html)|^ *<(table|tr)[\s>]", "XML or HTML", EXPORT),
    (r"^((export )?(const|let|var) [\w$]+|window\.[\w$]+) *=", "JavaScript", EXPORT),
    (rf"\A(#.*\n|---\n)*(- \{{?{_KEY}|{_KEY} *\n( +|- \{{?){_KEY})", "YAML", EXPORT),
    (r"^[^&\n]*&.*\\\\ *(\\hline)?$", "LaTeX", EXPORT),
    (r"\A *[(\[]+ *[-\d.]+[ ,]+[-\d.][^()\[\]\n]*[)\]]+,?$", "rows in brackets", EXPORT),
    (r"^shape: \(\d[\d_]*, \d+\)$", "a table as polars prints it", _PRINTED),
    (r"^ *[\u250c-\u257f][\u2500-\u257f]{2,}$", "a table drawn with box characters", _PRINTED),
]
_INSPECTED = 2000


def refuse_other_binaries(start: bytes) -> None:
    for signature, name, mend in _BINARIES:
        if re.match(signature, start):
            raise UserError(f"the file is {name}; {mend}")


def refuse_other_languages(text: str) -> None:
    """Raise if the text, which is what stands before any table in a file, is in one of them."""
    start = re.sub(r"\r\n?", "\n", text[:_INSPECTED])
    for pattern, name, mend in _LANGUAGES:
        if re.search(pattern, start, re.I | re.M):
            raise UserError(f"the file is {name}, which mnds does not read; {mend}")


@contextmanager
def reading_as(kind: str) -> Iterator[None]:
    """Turn whatever a library raises over a file into a one-line message."""
    try:
        with needing("tables"):
            yield
    except MissingExtra as error:
        raise UserError(f"the file is {kind}, and {error}") from None
    except (UserError, MemoryError, KeyboardInterrupt):
        raise
    except BaseException as error:  # damage shows in many ways, a Rust panic among them
        raise UserError(f"cannot read the file as {kind} ({error}); save it again") from None
