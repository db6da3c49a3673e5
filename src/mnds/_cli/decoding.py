"""From a file's bytes to its text."""

import codecs

from mnds._cli import UserError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_BINARY = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1", b"\x1f\x8b")


def _likely_encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return [encoding]
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > min(len(data), 4096) // 4:  # digits in UTF-16 are half zero bytes
        return ["utf-16-le" if odd > even else "utf-16-be"]
    return ["utf-8", "windows-1252"]


def decode(data: bytes, encoding: str | None) -> tuple[str, str]:
    """Return the text and the encoding that gave it."""
    if data.startswith(_BINARY):
        raise UserError("this is a workbook or an archive; save it as CSV or .npy")
    for candidate in [encoding] if encoding else _likely_encodings(data):
        try:
            text = data.decode(candidate)
        except UnicodeError:
            continue
        except LookupError:
            raise UserError(f"--encoding {candidate} is unknown; try utf-8 or cp1250") from None
        if "\0" not in text:
            return text.lstrip("\ufeff").rstrip("\x1a"), candidate
    tried = encoding or "UTF-8, UTF-16 or Windows-1252"
    raise UserError(f"the file is not text in {tried}; name its encoding with --encoding")
