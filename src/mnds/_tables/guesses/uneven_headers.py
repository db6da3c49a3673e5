"""Headers that have fewer cells than the rows under them, or more."""

import re
from bisect import bisect_left, bisect_right
from typing import NamedTuple

from mnds._tables import UserError
from mnds._tables.columns.outlines import shapes_of
from mnds._tables.columns.units import is_known_unit
from mnds._tables.grid import Row
from mnds._tables.guesses.bookkeeping import names_rows
from mnds._tables.guesses.sample import Sample, count_filled, counts_from

_WORD = re.compile(r"\S+")
_SENTENCE = re.compile(r"[A-Z][a-z]+(,? [a-z]+)+|.*[:.]")


class ShortHeader(NamedTuple):
    place: int
    names: list[str]  # with one for the row names, which may be empty
    rows: int  # that it takes up


def width_of_longer_header(sample: Sample, delimiter: str) -> int | None:
    """Return the width of a header under which most rows lack their last cells, or else None."""
    first = sample.first_with_values()
    if first == 0:
        return None
    header = sample.rows[first - 1].cells
    if not count_filled(header[sample.width :]):
        return None
    if any(len(row.cells) == len(header) for row in sample.rows[first:]):
        return len(header)
    is_like_prose = delimiter == " " or any(cell.startswith(" ") for cell in header)
    return None if is_like_prose or first > 1 else len(header)


def short_header(sample: Sample, delimiter: str, is_demanded: bool) -> ShortHeader | None:
    """Find a header with no cell for the row names, as R writes and pandas prints one."""
    first = sample.first_with_values()
    if first == 0 or sample.width < 2:
        return None
    above = sample.rows[first - 1]
    if delimiter == " ":
        _refuse_split_amounts(sample, first)
        if first > 1 and len(above.cells) == 1:  # pandas prints the index's name under the rest
            names = _printed_names(sample.rows[first - 2], sample.width)
            if names is not None:
                return ShortHeader(first - 2, [*above.cells, *names], 2)
        names = _printed_names(above, sample.width)
        if names is not None and (0 not in sample.numeric or _has_whole_labels(sample, first)):
            return ShortHeader(first - 1, ["", *names], 1)

    if not count_filled(above.cells) == len(above.cells) == sample.width - 1:
        return None
    if not any(cells[sample.width - 1].strip() for cells in sample.cells[first:]):
        return None  # a delimiter ends every row
    if not is_demanded and not _has_row_names(sample, first, delimiter):
        return None
    if names_rows(above.cells[0]) and 0 not in sample.numeric and 1 in sample.numeric:
        raise UserError(
            f"row {sample.rows[first].line} has more cells than the header; quote any cell that "
            "holds the delimiter, such as a number with a decimal comma, or add the missing name"
        )
    return ShortHeader(first - 1, ["", *above.cells], 1)


def aligned_names(sample: Sample, is_demanded: bool) -> list[str] | None:
    """Return names of several words, if the line above the data lines up with its columns."""
    first = sample.first_with_values()
    if first == 0 or sample.width < 2 or len(sample.rows[first - 1].cells) <= sample.width:
        return None
    line = sample.rows[first - 1].text
    names = re.split(r"\s\s+|\t", line.strip())
    if len(names) == sample.width:
        is_like_data = any(shape.is_numeric for shape in shapes_of(names))
        return names if is_demanded or not is_like_data else None
    spans = _spans_of_columns(sample.rows[first:], sample.width) if is_demanded else None
    if spans is None:
        return None
    words = list(_WORD.finditer(line.expandtabs()))
    words_over: list[list[str]] = [[] for _ in spans]
    for word, column in zip(words, _columns_of_words(words, spans), strict=True):
        words_over[column].append(word[0])
    return [" ".join(each) for each in words_over] if all(words_over) else None


def _columns_of_words(words: list[re.Match[str]], spans: list[tuple[int, int]]) -> list[int]:
    """Return the column of each word: by the edge that all names line up on, or the nearest."""
    starts = [start for start, _ in spans]
    ends = [end for _, end in spans]
    if {word.end() for word in words}.issuperset(ends):
        return [min(bisect_left(ends, word.end()), len(ends) - 1) for word in words]
    if {word.start() for word in words}.issuperset(starts):
        return [max(bisect_right(starts, word.start()) - 1, 0) for word in words]
    columns = []
    for word in words:
        gaps = [max(start - word.end(), word.start() - end) for start, end in spans]
        columns.append(gaps.index(min(gaps)))
    return columns


def _spans_of_columns(rows: list[Row], width: int) -> list[tuple[int, int]] | None:
    """Return where in a line each column starts and ends, or None if no row shows that."""
    cells_by_row = [list(_WORD.finditer(row.text.expandtabs())) for row in rows]
    columns = list(zip(*(cells for cells in cells_by_row if len(cells) == width), strict=True))
    if not columns:
        return None
    return [
        (min(cell.start() for cell in cells), max(cell.end() for cell in cells))
        for cells in columns
    ]


def _printed_names(row: Row, width: int) -> list[str] | None:
    """Return the names in a line that is indented past an index, or None if it is no such line."""
    if not row.text.startswith((" ", "\t")):
        return None
    for names in (row.cells, re.split(r"\s\s+", row.text.strip())):
        if len(names) == width - 1 and len(row.cells) != width:
            return names
    return None


def _has_whole_labels(sample: Sample, first: int) -> bool:
    return all(cells[0].strip().isdecimal() for cells in sample.cells[first:])


def _has_row_names(sample: Sample, first: int, delimiter: str) -> bool:
    """Whether the first column is an index, for which the row above the data has no name."""
    labels = [cells[0].strip() for cells in sample.cells[first:]]
    if len(set(labels)) < len(labels):
        return False
    if sample.rows[-1].text.lstrip().startswith('"'):  # as R quotes them
        return True
    if sample.width == 2:  # one word is more often a title
        return delimiter == " " and len(labels) > 1 and counts_from(0, labels)
    if 0 not in sample.numeric or counts_from(0, labels) or counts_from(1, labels):
        return True
    is_sentence = _SENTENCE.fullmatch(sample.rows[first - 1].text.strip()) is not None
    return _has_whole_labels(sample, first) and not is_sentence


def _refuse_split_amounts(sample: Sample, first: int) -> None:
    """Raise if the rows are wider than the header only by units that spaces have split off."""
    places = range(first, len(sample.rows))
    tails = [
        column + 1
        for column in sample.numeric
        if column + 1 < sample.width and all(_is_tail(sample, row, column + 1) for row in places)
    ]
    names = len(sample.rows[first - 1].cells)
    if tails and sample.width - len(tails) in (names, names + 1):
        example = " ".join(sample.cells[first][tails[0] - 1 : tails[0] + 1])
        raise UserError(
            f"row {sample.rows[first].line}: spaces separate the columns, but also stand inside "
            f"cells such as {example!r}; quote those, or separate the columns by commas or tabs"
        )


def _is_tail(sample: Sample, place: int, column: int) -> bool:
    """Whether a cell may be the unit or the deviation of the number before it."""
    return is_known_unit(sample.cells[place][column]) or sample.shapes[place][column].is_bracketed
