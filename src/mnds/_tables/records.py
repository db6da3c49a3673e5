"""From text to rows of cells."""

import contextlib
import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice, repeat
from typing import NamedTuple

from mnds._tables import UserError
from mnds._tables.guesses.lines import is_comment
from mnds._tables.numbers import SPREADSHEET_ERROR

#: How many rows are enough to tell a file's layout.
SAMPLE = 200
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")


class Record(NamedTuple):
    line: int
    cells: list[str]


def is_blank(cells: list[str]) -> bool:
    return not (cells[0].strip() or "".join(cells).strip())


class Records:
    """The rows of a text, less its comments and empty lines.

    `comments` is True, False, or None if the user did not say what a leading # or // means.
    """

    def __init__(self, text: str, delimiter: str, skip: int, comments: bool | None) -> None:
        self.text, self.delimiter, self.skip, self.comments = text, delimiter, skip, comments
        self.width: int | None = None
        self.leading_comments: dict[int, str] = {}

    def _is_comment(self, line: str, number: int, first: bool) -> bool:
        if self.comments is None:
            return is_comment(line, number, self.delimiter, self.width, first)
        return self.comments and not SPREADSHEET_ERROR.match(line)

    def sample(self, forgiving: bool = False) -> list[Record]:
        """The first rows that hold anything; if `forgiving`, up to any error."""
        rows: list[Record] = []
        with contextlib.suppress(*[UserError] * forgiving):
            for line, cells in self._rows(self._first_lines()):
                rows += [] if is_blank(cells) else [Record(line, cells)]
                if len(rows) == SAMPLE:
                    break
        return rows

    def line_text(self, number: int) -> str:
        return next(islice(self._first_lines(), number - 1, None), "")

    def _first_lines(self) -> Iterator[str]:
        """Slower for each line than StringIO, which begins by copying the text."""
        return (line[0] for line in _LINE.finditer(self.text))

    def plain_cells(self, first_line: int, width: int) -> list[str] | None:
        """All cells from that line on, several times faster, if each line is just `width` cells."""
        lines = self.text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\n").split("\n")
        del lines[: first_line - 1]
        delimiter = self.delimiter
        joined = delimiter.join(lines)
        if '"' in joined or "#" in joined or "/" in joined or (delimiter == " " and "\t" in joined):
            return None
        if set(map(str.count, lines, repeat(delimiter))) != {width - 1}:
            return None
        del lines
        cells = joined.split(delimiter)
        gapless = all(cells) if delimiter == " " else all(map(str.strip, cells[::width]))
        return cells if gapless else None

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        return self._rows(io.StringIO(self.text, newline=""))

    def _rows(self, text: Iterable[str]) -> Iterator[tuple[int, list[str]]]:
        self.leading_comments = {}
        start, first = 0, True  # `start` is the line on which the row being read began

        def lines() -> Iterator[str]:
            nonlocal start
            spaced = self.delimiter == " "
            numbered = enumerate(text, 1)
            for number, line in islice(numbered, self.skip, None):
                if not start:
                    if (bare := line.lstrip(" ")).startswith(("#", "//")):
                        if self._is_comment(bare, number, first):
                            if first:
                                self.leading_comments[number] = bare
                            continue
                    elif spaced and self.comments is not False and '"' not in line:
                        line = line.partition(" # ")[0]
                    start = number
                yield line.replace("\t", " ").strip() + "\n" if spaced else line

        reader = csv.reader(
            lines(), delimiter=self.delimiter, skipinitialspace=self.delimiter == " ", strict=True
        )
        try:
            for cells in reader:
                line, start = start, 0
                if cells:
                    first = first and is_blank(cells)
                    yield line, cells
        except csv.Error as error:
            raise UserError(f"row {start}: a quoted cell is broken ({error}); correct it") from None
