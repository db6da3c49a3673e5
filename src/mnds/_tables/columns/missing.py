"""The user's own words and codes for a missing value."""

from collections.abc import Collection
from contextlib import suppress

from mnds._tables.cells import SEPARATOR
from mnds._tables.columns.parsing import BadCell, exact_number
from mnds._tables.columns.shapes import Kind, shape_of


def without_words(piece: str, missing: Collection[str]) -> str:
    """Return a piece of joined cells with those emptied that are words for a missing value."""
    if not missing:
        return piece
    lowered = piece.casefold()
    if not any(word in lowered for word in missing):
        return piece
    cells = piece.split(SEPARATOR)
    return SEPARATOR.join("" if cell.strip().casefold() in missing else cell for cell in cells)


def codes_among(missing: Collection[str]) -> list[float]:
    """Return the words that are numbers, so that -999 also stands for -999.0."""
    codes = []
    for word in missing:
        shape = shape_of(word)
        if shape.kind is Kind.NUMBER and "." in shape.marks:
            with suppress(BadCell):
                codes.append(float(exact_number(word, ".", {}, 0)))
    return codes
