"""From lines of delimited text to rows, one line at a time, with care for comments and quotes."""

import csv
import io
import re
from collections import deque
from collections.abc import Iterable, Iterator

from mnds._tables import UserError
from mnds._tables.columns.numbers import SPREADSHEET_ERROR
from mnds._tables.columns.shapes import PLUS_MINUS
from mnds._tables.grid import Row, is_blank
from mnds._tables.guesses.lines import is_comment

_LOOSE_DEVIATION = re.compile(rf"(?:{PLUS_MINUS})[\d.,]*%?")
HAS_DEVIATION = re.compile(PLUS_MINUS)


class LineSplitter:
    """Takes blocks of lines from the front of a queue, and counts the lines."""

    def __init__(
        self,
        blocks: Iterable[str],
        delimiter: str,
        skip: int,
        comments: bool | None,
        width: int | None,
    ) -> None:
        self.blocks = deque(blocks)
        self.delimiter = delimiter
        self.line = 0  # the last one that was taken
        self.leading_comments: list[str] = []
        self.dropped_text = False
        self.guessed_comments: list[Row] = []
        self._skip = skip
        self._comments = comments  # None if the user did not say what # and // mean
        self._width = width
        self._has_begun = False
        self._start: Row | None = None  # the first line of the row that is being read

    def all_rows(self) -> Iterator[Row]:
        while self.blocks:
            yield from self.rows_of_next_block()

    def rows_of_next_block(self) -> Iterator[Row]:
        """Yield its rows, and those of as many more blocks as an open quote runs into."""
        is_spaced = self.delimiter == " "
        reader = csv.reader(
            self._lines(), delimiter=self.delimiter, skipinitialspace=is_spaced, strict=True
        )
        try:
            for cells in reader:
                assert self._start is not None
                line, _, text = self._start
                self._start = None
                if not cells:
                    continue
                if is_spaced and HAS_DEVIATION.search(text):
                    cells = _with_deviations_joined(cells)
                self._has_begun = self._has_begun or not is_blank(cells)
                yield Row(line, cells, text)
        except csv.Error as error:
            line = self._start.line if self._start else self.line
            raise UserError(f"row {line}: a quoted cell is broken ({error}); correct it") from None

    def _lines(self) -> Iterator[str]:
        while self.blocks:
            for text in io.StringIO(self.blocks.popleft(), newline=""):
                self.line += 1
                if self.line <= self._skip:
                    continue
                if self._start is None:
                    if self._is_comment(text):
                        continue
                    self._start = Row(self.line, [], text)
                    text = self._without_remark(text)
                if self.delimiter == " ":
                    text = text.replace("\t", " ").strip() + "\n"
                yield text
            if self._start is None:
                return

    def _is_comment(self, text: str) -> bool:
        text = text.lstrip(" ")
        if not text.startswith(("#", "//")):
            return False
        if self._comments is None:
            found = is_comment(text, self.line, self.delimiter, self._width, not self._has_begun)
            if found:
                self.guessed_comments.append(Row(self.line, cells_in(text, self.delimiter)))
        else:
            found = self._comments and not SPREADSHEET_ERROR.match(text)
        if found:
            self.dropped_text = True
            if not self._has_begun:
                self.leading_comments.append(text)
        return found

    def _without_remark(self, text: str) -> str:
        """Return a line of cells between spaces without any comment that follows them."""
        if self.delimiter != " " or self._comments is False or '"' in text or " # " not in text:
            return text
        self.dropped_text = True
        return text.partition(" # ")[0]


def cells_in(line: str, delimiter: str) -> list[str]:
    """Return the cells that a line would have as a row, however broken its quotes are."""
    if delimiter == " ":
        return line.split()
    return next(csv.reader([line.rstrip("\r\n")], delimiter=delimiter), [])


def _with_deviations_joined(cells: list[str]) -> list[str]:
    """Put 5.2 ± 0.3 together again, which spaces have split."""
    joined: list[str] = []
    lacks_deviation = False
    for cell in cells:
        if joined and (lacks_deviation or _LOOSE_DEVIATION.fullmatch(cell)):
            joined[-1] += " " + cell
        else:
            joined.append(cell)
        lacks_deviation = HAS_DEVIATION.fullmatch(cell) is not None or cell.endswith("\xb1")
    return joined
