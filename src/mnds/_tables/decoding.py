"""From a file's bytes to its text."""

import codecs
import re

from mnds._tables import UserError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CONTROL = re.compile(r"[\0-\x08\x0e-\x19]")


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
    for candidate in [encoding] if encoding else _likely_encodings(data):
        try:
            text = data.decode(candidate)
        except UnicodeError:
            continue
        except LookupError:
            raise UserError(f"--encoding {candidate} is unknown; try utf-8 or cp1250") from None
        if "\0" not in text and len(_CONTROL.findall(text, 0, 4096)) <= min(len(text), 4096) // 50:
            return text.lstrip("\ufeff").rstrip("\x1a"), candidate
    if not encoding and _CONTROL.search(data[:4096].decode("latin-1")):
        raise UserError("the file is binary, in no format that mnds reads; export it as CSV")
    tried = encoding or "UTF-8, UTF-16 or Windows-1252"
    raise UserError(f"the file is not text in {tried}; name its encoding with --encoding")
