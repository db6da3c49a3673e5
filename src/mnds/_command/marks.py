"""What can be read in two ways: the point in 1.234, and the B in 7B."""

import re
from collections.abc import Collection, Iterable

from mnds._command.cells import read_cell
from mnds._command.names import words_of
from mnds._command.table import Table
from mnds._command.units import CURRENCY

_BYTES_WORDS = {"mem", "memory", "ram", "vram", "rss", "bytes", "disk", "cache", "file"}
_COUNT_WORDS = {"param", "params", "parameters", "tokens", "flops", "weights"}


def _sign_of(mark: str, other: str) -> str:
    """Return the pattern of a number that can only have this decimal mark."""
    return (
        rf"[{mark}](?:\d{{1,2}}+(?!\d)|\d{{4}}|\d{{3}}[eE][-+]?\d)"  # not three digits after it
        rf"|[{mark}](?:(?<![\d.,].)|(?<=\d{{4}}.)|(?<=0.)(?<![\d.,]..))\d"  # no thousands before it
        rf"|[{other}]\d{{3}}[.,]\d"
    )


_EVIDENCE = re.compile(f"(?P<point>{_sign_of('.', ',')})|{_sign_of(',', '.')}")
MARKED = re.compile(r"[.,]\d")
#: Prices have no three decimals.
_PRICE = re.compile(r"[$\xa3\xa5]")


def evident_mark(pieces: Iterable[list[str]]) -> str | None:
    """Return the mark of the first number that can be read in only one way."""
    for piece in pieces:
        text = "\n".join(piece)
        found = _EVIDENCE.search(text)
        if found is not None:
            return "." if found["point"] else ","
        if _PRICE.search(text) or ("," in text and re.search(CURRENCY, text)):
            return "."
    return None


def decimal_mark(table: Table, text: str) -> str | None:
    """Return the mark of a file's column that shows none itself, or None if nothing tells."""
    if not MARKED.search(text):
        return "."
    samples = [column.sample() for column in table.columns[:100] if column.holds_numbers()]
    numbers = [[cell for cell in sample if read_cell(cell).is_numeric] for sample in samples]
    of_others = {evident_mark([cells]) for cells in numbers} - {None}
    hints_at_comma = "," in text or "\u20ac" in text or table.delimiter == ";" or "," in of_others
    if of_others == {"."} or not hints_at_comma:
        return "."
    # In a file of commas, a quoted 64,32 is more likely a list than a sign of decimal commas.
    return "," if of_others == {","} and table.delimiter != "," else None


def meaning_of_b(name: str, units: Collection[str], has_fraction: bool) -> str | None:
    """Return "bytes" or "billions" for a B beside K, M, G or T, or None if it may be either."""
    words = set(words_of(name))
    if has_fraction or words & _COUNT_WORDS:
        return "billions"
    if "G" in units or words & _BYTES_WORDS:  # G would already be the word for a billion
        return "bytes"
    return None if "K" in units or "k" in units else "billions"
