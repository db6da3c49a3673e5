"""From a file's bytes to its text."""

import codecs
import re

from mnds._tables import UserError

BLOCK_BYTES = 1 << 18
_INSPECTED = 4096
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
    start = data[:_INSPECTED]
    even = start[0::2].count(0)
    odd = start[1::2].count(0)
    if max(even, odd) > len(start) // 4:  # digits in UTF-16 are half zero bytes
        return ["utf-16-le" if odd > even else "utf-16-be"]
    return ["utf-8", "windows-1252"]


def decode(data: bytes, encoding: str | None) -> tuple[list[str], str]:
    """Return the text, in blocks of whole lines, and the encoding that gave it."""
    candidates = [encoding] if encoding else _likely_encodings(data)
    for candidate in candidates:
        try:
            blocks = _blocks(data, candidate)
        except UnicodeError:
            continue
        except LookupError:
            raise UserError(f"--encoding {candidate} is unknown; try utf-8 or cp1250") from None
        if _is_text(blocks):
            blocks[0] = blocks[0].lstrip("\ufeff")
            blocks[-1] = blocks[-1].rstrip("\x1a")  # the end-of-file mark of DOS
            return blocks, candidate
    if not encoding and _CONTROL.search(data[:_INSPECTED].decode("latin-1")):
        raise UserError("the file is binary, in no format that mnds reads; export it as CSV")
    tried = encoding or "UTF-8, UTF-16 or Windows-1252"
    raise UserError(f"the file is not text in {tried}; name its encoding with --encoding")


def _blocks(data: bytes, encoding: str) -> list[str]:
    """Decode in blocks, so that one wide character does not widen the whole text in memory."""
    "".encode(encoding)  # a LookupError unless the codec is for text
    name = codecs.lookup(encoding).name
    if name in ("utf-16", "utf-32") and not data.startswith(tuple(_MARKS)):
        name += "-le"  # in blocks, Python would insist on a byte-order mark
    decoder = codecs.getincrementaldecoder(name)()
    blocks = []
    unfinished = ""
    for start in range(0, len(data), BLOCK_BYTES):
        text = decoder.decode(data[start : start + BLOCK_BYTES])
        is_last = start + BLOCK_BYTES >= len(data)
        end = text.rfind("\n") + 1 or text.rfind("\r", 0, -1) + 1
        if end and not is_last:
            blocks.append(unfinished + text[:end])
            unfinished = text[end:]
        else:
            unfinished += text
    blocks.append(unfinished + decoder.decode(b"", final=True))
    return blocks


def _is_text(blocks: list[str]) -> bool:
    start = blocks[0][:_INSPECTED]
    has_few_controls = len(_CONTROL.findall(start)) <= len(start) // 50
    return has_few_controls and not any("\0" in block for block in blocks)
