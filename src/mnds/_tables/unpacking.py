"""What a compressed file holds, and the binary formats that are refused by name."""

import io
import re
from importlib import import_module

from mnds._tables import UserError
from mnds._tables.guesses.languages import EXPORT

#: Each is also the module that reads and writes it.
_COMPRESSIONS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh\d(1AY&SY|\x17rE8)", "lzma": rb"\xfd7zXZ\0"}
_UNPACK = "unpack it first"
_OTHERS = [
    (rb"\x28\xb5\x2f\xfd", "compressed with Zstandard", _UNPACK),
    (rb"\x04\x22\x4d\x18", "compressed with LZ4", _UNPACK),
    (b"|".join(_COMPRESSIONS.values()), "compressed twice", _UNPACK),
    (rb"7z\xbc\xaf", "a 7-Zip archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb"[\0-\xff]{257}ustar[\0 ]", "a tar archive", _UNPACK),
    (rb"\x89HDF", "an HDF5 file", EXPORT),
    (rb"MATLAB \d\.\d MAT", "a MATLAB file", EXPORT),
    (rb"SQLite format 3\0", "an SQLite database", EXPORT),
    (rb"\x80[\x02-\x05]", "a Python pickle", EXPORT),
    (rb"RDX\d\n|X\n\0\0", "an R data file", EXPORT),
    (rb"%PDF-", "a PDF document", EXPORT),
    (rb"\x89PNG", "a PNG picture", EXPORT),
    (rb"\xff\xd8\xff", "a JPEG picture", EXPORT),
]


def check_unpacked_size(size: int, packed: int) -> None:
    """Raise if it is too large: a few kilobytes can unpack to more than any machine holds."""
    limit = min(max(100 * packed, 64 << 20), 1 << 30)
    if size > limit:
        raise UserError(
            f"the file unpacks past the limit of {limit >> 20:,} MiB (100 times its size, at least "
            "64 MiB, at most 1 GiB); if it is sound, save it as plain CSV first"
        )


def unpack(data: bytes) -> bytes:
    """Return the content of a compressed file, and any other file as it is."""
    for module, signature in _COMPRESSIONS.items():
        if re.match(signature, data):
            return _decompress(data, module)
    return data


def _decompress(data: bytes, module: str) -> bytes:
    unpacked = io.BytesIO()
    try:
        with import_module(module).open(io.BytesIO(data)) as stream:
            while unpacked.write(stream.read(1 << 22)):
                check_unpacked_size(unpacked.tell(), len(data))
    except (UserError, MemoryError):
        raise
    except Exception as error:  # each module has its own
        raise UserError(f"the compressed file is damaged ({error}); copy it again") from None
    return unpacked.getvalue()


def refuse_other_formats(data: bytes) -> None:
    """Raise if the file is in a binary format that is known, but not read."""
    for signature, name, mend in _OTHERS:
        if re.match(signature, data[:512]):
            raise UserError(f"the file is {name}; {mend}")
