"""Text with a delimiter between its cells. The one under which the names are found is taken."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, pairwise

from mnds._command import UserError
from mnds._command.assembly import assemble
from mnds._command.cells import PLUS_MINUS, Kind, is_missing, read_cell
from mnds._command.header import Layout, Row, find_layout, first_rows, refuse_doubtful_first_row
from mnds._command.options import Options
from mnds._command.table import Table
from mnds._command.units import is_known_unit

#: Two spaces or more, as in a printed table whose names and cells have single ones.
_WIDE_GAP = "  "
_DELIMITERS = [",", "\t", ";", "|", " ", _WIDE_GAP]
_BLOCK = 1 << 20  # characters, since a StringIO takes four bytes for each
_EXCELS_HINT = re.compile(r'\n*"?sep=(.)"?(?=[\r\n])')
_DEVIATION = re.compile(rf"(?<=\S) ({PLUS_MINUS}) ")
_DECLARED = re.compile(r"# ?(?:NumberOf)?Variables ?= ?([1-9]\d{0,5})\b")
_NUMBERS_TRIED = 50  # rows


def _lines(text: str) -> Iterator[str]:
    def blocks() -> Iterator[io.StringIO]:
        start = 0
        while start < len(text):
            end = text.find("\n", start + _BLOCK) + 1 or len(text)
            yield io.StringIO(text[start:end], newline="")
            start = end

    return chain.from_iterable(blocks())


@dataclass
class Split:
    """One way to divide a text into cells, with the layout that it gives."""

    text: str
    delimiter: str
    has_comments: bool
    comments: list[tuple[int, str]] = field(default_factory=list)
    first: list[Row] = field(default_factory=list)
    layout: Layout = field(init=False)

    def _reader(self, lines: Iterator[str]) -> Iterator[list[str]]:
        csv.field_size_limit(2**31 - 1)
        if self.delimiter == _WIDE_GAP:
            spaced = (line.strip().replace("\t", _WIDE_GAP) for line in lines)
            return ([*filter(None, map(str.strip, line.split(_WIDE_GAP)))] for line in spaced)
        if self.delimiter == " ":
            return csv.reader(map(_evenly_spaced, lines), delimiter=" ", strict=True)
        has_padding = f'{self.delimiter} "' in self.text[:_BLOCK]
        return csv.reader(
            lines, delimiter=self.delimiter, skipinitialspace=has_padding, strict=True
        )

    def cells_in(self, line: str) -> list[str]:
        with suppress(csv.Error):
            return next(self._reader(iter([line])), [])
        return []

    def rows(self) -> Iterator[Row]:
        if not any(sign in self.text for sign in '"#/'):  # so each line is a row
            return enumerate(self._reader(_lines(self.text)), 1)
        return self._rows_among_comments()

    def _rows_among_comments(self) -> Iterator[Row]:
        """Yield the rows, and gather the comments. A line within a quoted cell is none."""
        self.comments = []
        start = 0  # the line at which the row in hand began, or 0 between rows

        def lines() -> Iterator[str]:
            nonlocal start
            for number, line in enumerate(_lines(self.text), 1):
                if not start and line[0] in "#/ " and self._is_comment(line):
                    self.comments.append((number, line.strip()))
                else:
                    start = start or number
                    yield line

        try:
            for cells in self._reader(lines()):
                yield start, cells
                start = 0
        except csv.Error:
            raise UserError(
                f"row {start}: a quoted cell is not closed, or has more after its quote; correct it"
            ) from None

    def _is_comment(self, line: str) -> bool:
        if not self.has_comments or not line.lstrip().startswith(("#", "//")):
            return False
        return not is_missing(line.lstrip().partition(self.delimiter)[0])  # such as #N/A

    def find_layout(self, options: Options) -> bool:
        """Find it, and say whether the text has rows. The last comment may hold the names."""

        def until_error() -> Iterator[Row]:
            with suppress(UserError):
                yield from self.rows()

        self.first = first_rows(until_error())
        if not self.first:
            return False
        self.layout = find_layout(self.first, options)
        above = [comment for comment in self.comments if comment[0] < self.first[0][0]]
        if above and not self.layout.heading:
            line, text = above[-1]
            for header in map(self.cells_in, (text, text.lstrip("#/ "))):
                is_words = not any(read_cell(cell).is_numeric for cell in header)
                if is_words and len(header) == self.layout.width:
                    self.layout = find_layout([(line, header), *self.first], options)
                    if self.layout.has_names:
                        break
        return True

    def is_unlikely(self, options: Options) -> bool:
        """Whether it splits at decimal commas, or takes a header of commas for one long name."""
        if self.delimiter == ",":
            return options.decimal == "," and not self.layout.has_names
        names = list(filter(None, self.layout.names()))
        return len(names) == 1 and "," in names[0]

    def merit(self) -> tuple[object, ...]:
        """Return what makes a split the one that was meant, the weightiest first."""
        layout = self.layout
        is_plain = layout.width > 1 and self.delimiter not in (" ", _WIDE_GAP)
        form = (not layout.has_labels, is_plain)
        if layout.has_names:
            return layout.has_names, layout.fit, -layout.start, form, layout.width
        rows = [cells for line, cells in self.first if line >= layout.start][:_NUMBERS_TRIED]
        whole = [cells for cells in rows if len(cells) >= layout.width]
        kinds = Counter(read_cell(cell).kind for cells in whole for cell in cells)
        numbers = kinds[Kind.NUMBER] + kinds[Kind.AMOUNT]
        keeps_quotes = not any(cell.count('"') % 2 for cells in rows for cell in cells)
        return layout.has_names, keeps_quotes, numbers, -kinds[Kind.WRAPPED], layout.fit, form

    def read(self, options: Options) -> Table:
        layout = self.layout
        if self.delimiter != " ":
            refuse_doubtful_first_row(layout, self.first, options)
        if layout.has_labels and not options.header:
            self._refuse_doubtful_labels()
        table = assemble(self.rows(), layout, options, len(self.text))
        table.delimiter = self.delimiter[0]
        for line, text in self.comments:
            self._check_comment(line, text, options)
        return table

    def _refuse_doubtful_labels(self) -> None:
        """Raise if the rows may have a cell more than the header since a value was cut in two."""
        rows = [row for row in self.first if row[0] >= self.layout.start]
        if not rows:
            return
        line, cells = rows[0]
        is_cut = any(
            read_cell(number).is_numeric and (is_known_unit(rest) or rest.startswith("("))
            for number, rest in pairwise(cells[1:])
        )
        if self.delimiter == "," or (self.delimiter == " " and is_cut):
            raise UserError(
                f"row {line} has more cells than the header; if the first cell labels the row, "
                "pass --header, and otherwise put quotes around cells such as 1,5 and 5 ms"
            )

    def _check_comment(self, line: int, text: str, options: Options) -> None:
        declared = _DECLARED.match(text)
        if declared and not options.lists_of_objectives():
            raise UserError(
                f"row {line} says that the first {declared[1]} columns are variables; "
                f"name the objectives, as in --minimize {int(declared[1]) + 1},..."
            )
        first = self.layout.start if self.layout.heading else self.layout.start - 1
        if options.comments is None and line >= first:
            spellings = map(self.cells_in, (text, text.lstrip("#/ ")))
            if any(map(self.layout.could_be_row, spellings)):
                raise UserError(
                    f"row {line} may be a comment or a row; pass --comments or --no-comments"
                )


def _evenly_spaced(line: str) -> str:
    """Return the line with single spaces, none within 5.2 ± 0.3, and no comment at its end."""
    if '"' in line:
        parts = line.strip().split('"')
        parts[::2] = [re.sub(r"[ \t]+", " ", part) for part in parts[::2]]
        return '"'.join(parts) + "\n"
    line = " ".join(filter(None, line.strip().replace("\t", " ").split(" ")))
    return _DEVIATION.sub(r"\1", line.partition(" # ")[0])


def likeliest_split(text: str, options: Options) -> Split | None:
    """Return the best way to divide the text, or None if it has no rows."""
    delimiters = [options.delimiter] if options.delimiter else _DELIMITERS
    hint = _EXCELS_HINT.match(text)
    if hint is not None:
        delimiters = [options.delimiter or hint[1]]
        text = "\n" * hint[0].count("\n") + text[hint.end() :]
    splits = []
    for delimiter in delimiters:
        split = Split(text, delimiter, has_comments=options.comments is not False)
        with suppress(UserError):  # no table starts under that delimiter
            if split.find_layout(options):
                splits.append(split)
    likely = [split for split in splits if not split.is_unlikely(options)]
    return max(likely or splits, key=Split.merit, default=None)  # the first, of equally good ones
