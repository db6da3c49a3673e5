"""Many cells at once: group them by outline, and convert each group's numbers together.

A cell's outline is the cell with 1 for its digits. Only the digits that can change its shape
stay: a leading 0, which rules out thousands separators, and the 2 or 3 of m2 and m^3.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mnds._tables.cells import SEPARATOR, joined_cells
from mnds._tables.columns.numbers import plain_form
from mnds._tables.columns.shapes import Shape, Term, shape_of
from mnds._types import Floats, Indices

Codes = NDArray[np.uint32]
_FOREIGN_DIGIT = re.compile(r"[^\D0-9]")


class Group(NamedTuple):
    """The cells of a piece that have one outline."""

    outline: str
    shape: Shape
    rows: Indices
    starts: Indices  # of each cell in `codes`
    codes: Codes  # the characters of the whole piece

    def cell(self, member: int) -> str:
        start = self.starts[member]
        return _text(self.codes[start : start + len(self.outline)])

    def numbers(self, term: Term, mark: str) -> Floats:
        """Return the value of that term in each cell."""
        form = plain_form(self.outline[term.start : term.end], mark)
        places = np.array([term.start + place for place, _ in form])
        characters = self.codes[self.starts[:, None] + places].astype(np.uint8)
        for column, (_, character) in enumerate(form):
            if not character.isdigit():
                characters[:, column] = ord(character)
        texts = characters.view(f"S{len(form)}").ravel().tolist()
        return np.fromiter(map(float, texts), float, len(texts))

    def with_other_wrapper(self) -> int | None:
        """Return the first member whose digits outside its number differ from the first's."""
        start, end, _ = self.shape.terms[0]
        outside = [*range(start), *range(end, len(self.outline))]
        places = np.array([place for place in outside if self.outline[place].isdigit()], np.intp)
        digits = self.codes[self.starts[:, None] + places]
        differs = (digits != digits[0]).any(axis=1)
        return int(differs.argmax()) if differs.any() else None


def shapes_of(cells: Sequence[str]) -> list[Shape]:
    """Return the shape of each cell."""
    if not cells:
        return []
    return list(map(shape_of, _outlines(_codes(joined_cells(cells)))))


def groups_of(piece: str) -> Iterator[Group]:
    """Yield the groups of a piece's cells, in the order of their first rows."""
    codes = _codes(piece)
    outlines = _outlines(codes)
    number_of = {outline: number for number, outline in enumerate(dict.fromkeys(outlines))}
    numbers = np.fromiter(map(number_of.__getitem__, outlines), np.intp, len(outlines))
    starts = np.append(0, np.flatnonzero(codes == ord(SEPARATOR)) + 1)
    order = np.argsort(numbers.astype(np.min_scalar_type(len(number_of))), kind="stable")
    first = 0
    for outline, count in zip(number_of, np.bincount(numbers).tolist(), strict=True):
        rows = order[first : first + count]
        yield Group(outline, shape_of(outline), rows, starts[rows], codes)
        first += count


def _codes(piece: str) -> Codes:
    if not piece.isascii():
        piece = _FOREIGN_DIGIT.sub(lambda digit: str(int(digit[0])), piece)
    return np.frombuffer(piece.encode("utf-32-le", "surrogatepass"), "<u4")


def _text(codes: Codes) -> str:
    return codes.astype("<u4", copy=False).tobytes().decode("utf-32-le", "surrogatepass")


def _outlines(codes: Codes) -> list[str]:
    narrow = np.minimum(codes, 255).astype(np.uint8)
    is_digit = narrow - np.uint8(ord("0")) < 10
    before = np.append(np.uint8(0), narrow)[:-1]
    follows_digit = np.append(False, is_digit)[:-1]
    is_leading_zero = (narrow == ord("0")) & ~follows_digit
    is_power = (before == ord("m")) | (before == ord("^"))
    is_replaced = is_digit & ~is_leading_zero & ~is_power
    return _text(np.where(is_replaced, np.uint32(ord("1")), codes)).split(SEPARATOR)
