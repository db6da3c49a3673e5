"""The cells of one column, as the file held them."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mnds._types import Mask

#: Joins the cells of a piece. No text file holds it.
SEPARATOR = "\0"
PIECE_ROWS = 20_000
_SAMPLED = 500
#: Returns a column's values in the types that its file gave them, with None for a missing one.
Stored = Callable[[], list[Any]]


class TextCells:
    """Text, kept in pieces of joined cells: a Python string for each would take 50 bytes more."""

    def __init__(self, cells: Sequence[str] = (), stored: Stored | None = None) -> None:
        self.stored = stored  # None if the file has no types
        self._pieces: list[str | Sequence[str]] = []
        self._starts = [0]
        for start in range(0, len(cells), PIECE_ROWS):
            self.append(cells[start : start + PIECE_ROWS])

    def append(self, cells: Sequence[str]) -> None:
        """Add some cells as one piece."""
        joined = SEPARATOR.join(cells)
        can_be_split = joined.count(SEPARATOR) == len(cells) - 1
        self._pieces.append(joined if can_be_split else cells)
        self._starts.append(len(self) + len(cells))

    def __len__(self) -> int:
        return self._starts[-1]

    def pieces(self) -> Iterator[str]:
        """Yield the cells, many at a time, joined by SEPARATOR."""
        for piece in self._pieces:
            yield piece if isinstance(piece, str) else joined_cells(piece)

    def holds(self, text: str) -> bool:
        return any(text in piece for piece in self.pieces())

    def is_empty(self) -> bool:
        return not any(piece.strip(SEPARATOR) for piece in self.pieces())

    def texts(self, start: int = 0, stop: int | None = None) -> list[str]:
        """Return the cells from `start` up to `stop`."""
        stop = len(self) if stop is None else min(stop, len(self))
        cells: list[str] = []
        place = bisect_right(self._starts, start) - 1
        while self._starts[place] < stop:
            offset = self._starts[place]
            piece = self._pieces[place]
            if isinstance(piece, str):
                piece = piece.split(SEPARATOR, stop - offset)
            cells += piece[max(start - offset, 0) : stop - offset]
            place += 1
        return cells

    def sample(self) -> list[str]:
        """Return some hundreds of cells, from all over the column."""
        if len(self) <= _SAMPLED:
            return self.texts()
        if len(self._pieces) < 8:
            return self.texts()[:: len(self) // _SAMPLED + 1]
        run = _SAMPLED // len(self._pieces) + 1
        return [cell for start in self._starts[:-1] for cell in self.texts(start, start + run)]


class NumberCells:
    """Real numbers from a binary file, masked where they are missing."""

    def __init__(self, array: NDArray[Any]) -> None:
        self.array = array
        self.stored: Stored | None = array.tolist

    def __len__(self) -> int:
        return len(self.array)

    def texts(self, start: int = 0, stop: int | None = None) -> list[str]:
        """Return the cells from `start` up to `stop`, as text."""
        return ["" if cell is np.ma.masked else str(cell) for cell in self.array[start:stop]]


Cells: TypeAlias = TextCells | NumberCells


def only_rows(cells: Cells, wanted: Mask) -> Cells:
    """Return the column with every other row's cell missing."""
    if isinstance(cells, NumberCells):
        return NumberCells(np.ma.masked_where(~wanted, cells.array))
    kept = TextCells()
    for start in range(0, len(cells), PIECE_ROWS):
        texts = cells.texts(start, start + PIECE_ROWS)
        for place in np.flatnonzero(~wanted[start : start + PIECE_ROWS]).tolist():
            texts[place] = ""
        kept.append(texts)
    return kept


def first_rows(cells: Cells, among: Mask, is_wanted: Callable[[str], object]) -> dict[str, int]:
    """Return each wanted text that the cells have among some rows, with the first of those."""
    found: dict[str, int] = {}
    for start in range(0, len(cells), PIECE_ROWS):
        places = np.flatnonzero(among[start : start + PIECE_ROWS]).tolist()
        texts = cells.texts(start, start + places[-1] + 1) if places else []
        place_of = {texts[place]: place for place in reversed(places)}
        for text in filter(is_wanted, place_of):
            found.setdefault(text, start + place_of[text])
    return found


def cells_that(cells: Cells, is_wanted: Callable[[str], object]) -> Mask:
    """Return which cells have a wanted text."""
    found = np.zeros(len(cells), bool)
    for start in range(0, len(cells), PIECE_ROWS):
        texts = cells.texts(start, start + PIECE_ROWS)
        wanted = set(filter(is_wanted, set(texts)))
        found[start : start + len(texts)] = [text in wanted for text in texts]
    return found


def joined_cells(cells: Sequence[str]) -> str:
    """Return the cells as one piece, to be read but not written."""
    joined = SEPARATOR.join(cells)
    if joined.count(SEPARATOR) < len(cells):
        return joined
    return SEPARATOR.join(cell.replace(SEPARATOR, "?") for cell in cells)
