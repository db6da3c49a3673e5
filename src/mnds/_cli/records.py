"""From text to rows of cells: the delimiter, comments and blank rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, repeat
from typing import NamedTuple

from mnds._cli import UserError
from mnds._cli.numbers import is_number

#: How many rows are enough to tell a file's layout.
SAMPLE = 200
#: A line that starts with one of these starts with a cell, not a comment.
_SPREADSHEET_ERROR = re.compile(r"#(N/A|DIV/0!|VALUE!|NUM!|REF!|NAME\?|NULL!|NV|WERT!|#+[,;\t])")


class Record(NamedTuple):
    line: int
    cells: list[str]


class Records:
    """The rows of a text that are neither blank nor comments.

    `comments` is True, False, or None if the user did not say what a leading # means.
    Then a line that starts with # but not with "# " is held in doubt if it has `width` cells.
    """

    def __init__(self, text: str, delimiter: str, skip: int, comments: bool | None) -> None:
        self.text, self.delimiter, self.skip, self.comments = text, delimiter, skip, comments
        self.width: int | None = None
        self.leading_comment = ""

    def _is_comment(self, line: str, number: int, first: bool) -> bool:
        if self.comments is False or _SPREADSHEET_ERROR.match(line):
            return False
        if self.comments or line[1:2] in ("", " ", "#", "\r", "\n"):
            return True
        if self.width is None or len(cells := line.strip().split(self.delimiter)) != self.width:
            return True
        if any(is_number(cell.lstrip("#")) for cell in cells):
            raise UserError(
                f"row {number} starts with # and may be a comment or data; "
                "pass --comments or --no-comments"
            )
        return not (first and cells[0] == "#")

    def plain_cells(self, first_line: int, width: int) -> list[str] | None:
        """All cells from that line on, several times faster, if each line is just `width` cells."""
        lines = self.text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\n").split("\n")
        del lines[: first_line - 1]
        delimiter = self.delimiter
        joined = delimiter.join(lines)
        if '"' in joined or "#" in joined or (delimiter == " " and "\t" in joined):
            return None
        if set(map(str.count, lines, repeat(delimiter))) != {width - 1}:
            return None
        del lines
        cells = joined.split(delimiter)
        gapless = all(cells) if delimiter == " " else all(map(str.strip, cells[::width]))
        return cells if gapless else None

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        start, first = 0, True  # `start` is the line on which the row being read began

        def lines() -> Iterator[str]:
            nonlocal start
            spaced = self.delimiter == " "
            numbered = enumerate(io.StringIO(self.text, newline=""), 1)
            for number, line in islice(numbered, self.skip, None):
                if not start:
                    if "#" in line and (bare := line.lstrip(" ")).startswith("#"):
                        if self._is_comment(bare, number, first):
                            self.leading_comment = bare if first else self.leading_comment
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
                if cells and (cells[0].strip() or "".join(cells).strip()):
                    first = False
                    yield line, cells
        except csv.Error as error:
            raise UserError(f"row {start}: a quoted cell is broken ({error}); correct it") from None


def find_delimiter(text: str, skip: int, comments: bool | None) -> str:
    """The one that gives most rows the same width, and numbers in them."""

    def merit(delimiter: str) -> tuple[int, bool, float]:
        rows = []
        try:
            for _, cells in islice(Records(text[: 1 << 22], delimiter, skip, comments), SAMPLE):
                rows.append(cells)
        except UserError:
            pass  # reported when the file is read, if this delimiter still wins
        width = Counter(map(len, reversed(rows))).most_common(1)[0][0] if rows else 0
        table = [row for row in rows if len(row) == width]
        numbers = sum(is_number(cell) for row in table for cell in row[:50])
        if not numbers or width < 2:
            return 0, False, 0.0
        # Commas and spaces also occur inside cells, so they lose a tie.
        return len(table), delimiter not in ", ", numbers / (len(table) * min(width, 50))

    return max(",\t;| ", key=merit)
