"""Where the table is among a file's first rows. The user's names find its header."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from mnds._command import UserError
from mnds._command.cells import Kind, is_missing, read_cell
from mnds._command.names import column_numbered, key_of, keys_in, split_condition
from mnds._command.options import Options
from mnds._command.table import columns_by_key
from mnds._command.units import is_known_unit

#: The number of a line, and its cells.
Row = tuple[int, list[str]]

_ROWS_SEARCHED = 1000
_CELLS_SEARCHED = 100_000
_ROWS_TRIED = 20  # under a header, to see how well they fit
_CELLS_TRIED = 100  # in each of those
_MOST_LEVELS = 3
_WORD = re.compile(r"[^\W_]+")
#: How well a cell that is no plain value fits an objective. A row that was not split is WRAPPED.
_WORTH = {Kind.TEXT: 0, Kind.MISSING: 0, Kind.WRAPPED: 0.75}


class Fit(NamedTuple):
    """How well the first rows under a header hold objectives. A greater one is better."""

    any_row: bool = False
    first_row: bool = False
    mean_share: float = 0


@dataclass
class Layout:
    heading: list[Row]  # the rows of names, and any of units. There may be none.
    start: int  # the first line that may hold data
    width: int
    objectives: list[int]  # as far as they are known: the columns in which a row has values
    has_names: bool = False  # all that the user gave
    has_labels: bool = False  # the header is one cell short, as R and pandas print it
    levels: list[list[str]] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    fit: Fit = field(default_factory=Fit)

    @property
    def first_line(self) -> int:
        return self.heading[0][0] if self.heading else self.start

    def names(self) -> list[str]:
        return _joined(self.levels)

    def could_be_row(self, cells: list[str]) -> bool:
        """Whether the cells are as many as a row's, with numbers for the objectives."""
        if not len(trimmed(cells)) <= self.width <= len(cells):
            return False
        values = [cells[column] for column in self.objectives if not is_missing(cells[column])]
        return bool(values) and all(read_cell(cell).is_numeric for cell in values)


def trimmed(cells: list[str]) -> list[str]:
    """Return the cells without the empty ones at their end."""
    length = len(cells)
    while length and not cells[length - 1].strip():
        length -= 1
    return cells[:length]


def first_rows(rows: Iterable[Row]) -> list[Row]:
    """Return the first rows that are not empty, among which the table must start."""
    found: list[Row] = []
    cells = 0
    for row in islice((row for row in rows if trimmed(row[1])), _ROWS_SEARCHED):
        found.append(row)
        cells += len(row[1])
        if cells > _CELLS_SEARCHED and len(found) > 2 * _MOST_LEVELS:
            break
    return found


def named_objectives(keys: dict[str, list[int]], width: int, options: Options) -> list[int] | None:
    """Return the objectives, or None unless these columns have every name that the user gave.

    It is None too if the user gave only numbers, since those find no header.
    """
    objectives = keys_in(options.lists_of_objectives(), keys)
    conditions = filter(None, (split_condition(each, keys) for each in options.require))
    others = keys_in(options.group_by + options.violation, keys) + [key for key, *_ in conditions]
    if objectives and len(options.files) > 1:  # each need not have the others
        others = []
    names = [key for key in objectives + others if column_numbered(key, width) is None]
    if not names or not all(name in keys for name in names):
        return None
    return [keys[key][0] if key in keys else int(key) - 1 for key in objectives]


def find_layout(rows: list[Row], options: Options) -> Layout:
    """Return the layout of the table that these first rows start."""
    if options.header is not False and options.header_rows != 0 and _given_names(options):
        layouts = []
        for layout in _named_layouts(rows, options):
            if layout.fit.first_row:
                return layout
            layouts.append(layout)
        if layouts:
            return max(layouts, key=lambda each: each.fit.any_row)
    return _layout_by_numbers(rows, options)


def _given_names(options: Options) -> str:
    lists = options.lists_of_objectives() + options.group_by + options.violation
    return " ".join(lists + options.require)


def _joined(levels: list[list[str]]) -> list[str]:
    """Return a name for each column. An upper cell spans the empty ones after it."""
    if len(levels) < 2:
        return levels[0] if levels else []
    names, spanning = [], ""
    for top, *lower in zip(*levels, strict=True):
        spanning = top.strip() or (spanning if any(map(str.strip, lower)) else "")
        names.append("_".join(filter(None, [spanning, *map(str.strip, lower)])))
    return names


def _padded(cells: list[str], width: int) -> list[str]:
    return (cells + [""] * width)[:width]


def _named_layouts(rows: list[Row], options: Options) -> Iterator[Layout]:
    """Yield a layout for each run of rows that has all the names. A title may have them too."""
    words = set(_WORD.findall(_given_names(options).casefold()))
    depths = [options.header_rows] if options.header_rows else range(1, _MOST_LEVELS + 1)
    seen = set()
    for first, (_, cells) in enumerate(rows):
        text = " ".join(cells).casefold().strip()
        is_unrelated = words and words.isdisjoint(_WORD.findall(text)) and not options.header_rows
        if text in seen or is_unrelated:
            continue
        seen.add(text)  # a header that comes again starts no table
        for depth in depths:
            block = rows[first : first + depth]
            width = max(len(cells) for _, cells in block)
            levels = [_padded(cells, width) for _, cells in block]
            keys = columns_by_key(_joined(levels), levels)
            objectives = named_objectives(keys, width, options)
            if objectives is not None and _holds_no_data(levels, objectives, options):
                layout = _layout_under(rows, first, len(block), objectives, options)
                layout.has_names = True
                yield layout
                break


def _holds_no_data(levels: list[list[str]], objectives: list[int], options: Options) -> bool:
    """Whether no objective has a number in the header, unless that is a part of its name."""
    if options.header_rows or (options.header and len(levels) == 1):
        return True
    names = _joined(levels)
    named = set(keys_in(options.lists_of_objectives(), set(map(key_of, names))))
    top_counts = Counter(levels[0])
    for column in objectives or range(len(names)):
        top, *lower = (read_cell(level[column]).is_numeric for level in levels)
        spans = top_counts[levels[0][column]] > 1 or not levels[-1][0].strip()
        if (top or any(lower)) and key_of(names[column]) not in named:
            return False
        if any(lower) and not spans:
            return False
    return True


def _layout_under(
    rows: list[Row], first: int, depth: int, objectives: list[int], options: Options
) -> Layout:
    """Return the layout whose header has those rows, and any others that belong to it."""
    end = first + depth
    width = max(len(cells) for _, cells in rows[first:end])
    below = [len(trimmed(cells)) for _, cells in rows[end : end + _ROWS_TRIED]]
    has_labels = bool(below) and set(below[1:] or below) == {width + 1}
    if has_labels:
        width += 1
        objectives = [column + 1 for column in objectives]
        rows = [(line, ["", *cells]) for line, cells in rows[:end]] + rows[end:]
    else:  # empty cells at the end of every row are no column
        width = min(width, max(len(trimmed(cells)) for _, cells in rows[first:]))
    objectives = [column for column in objectives if column < width]
    if first and not options.header_rows and _is_upper_level(rows[first - 1], rows[first]):
        first -= 1
    layout = Layout([], 0, width, objectives, has_labels=has_labels)
    for cells in (_padded(cells, width) for _, cells in rows[first:end]):
        if layout.levels and _is_units(cells, objectives):
            layout.units = cells
        else:
            layout.levels.append(cells)
    while not options.header_rows and end < len(rows) and _joins_header(layout, rows[end]):
        end += 1
    layout.heading = [(line, _padded(cells, width)) for line, cells in rows[first:end]]
    layout.start = rows[end - 1][0] + 1
    layout.fit = _fit(layout, rows[end : end + _ROWS_TRIED])
    return layout


def _is_upper_level(upper: Row, header: Row) -> bool:
    """Whether the row above a header is no title, since it names what the header leaves blank."""
    filled = [cell for cell in upper[1] if cell.strip()]
    is_words = len(filled) > 1 and not any(read_cell(cell).is_numeric for cell in filled)
    is_alike = len(upper[1]) == len(header[1]) and upper[0] + 1 == header[0]
    is_needed = not header[1][0].strip() or len(set(header[1])) < len(header[1])
    return is_words and is_alike and is_needed


def _is_units(cells: list[str], objectives: list[int]) -> bool:
    """Whether it has units, such as kg or [stone], and nothing else in the objectives."""

    def is_unit(cell: str) -> bool:
        return is_known_unit(cell.strip()) or bool(re.fullmatch(r"[(\[]\D+[)\]]", cell.strip()))

    has_values = any(not is_unit(cells[j]) and not is_missing(cells[j]) for j in objectives)
    has_numbers = any(read_cell(cell).is_numeric for cell in cells)
    return not has_values and not has_numbers and any(map(is_unit, cells[1:] or cells))


def _joins_header(layout: Layout, row: Row) -> bool:
    """Add a row of units, or of more names as pandas writes them, and say whether it was one."""
    cells = _padded(row[1], layout.width)
    top = layout.levels[0]
    if not layout.units and _is_units(cells, layout.objectives):
        layout.units = cells
        return True
    if any(read_cell(cells[column]).is_numeric for column in layout.objectives):
        return False
    has_spans = len(set(top)) < len(top) or "" in top[1:] or "params" in top
    has_words = not any(read_cell(cell).is_numeric for cell in cells)
    is_level = has_spans and has_words and not cells[0].strip() and len(layout.levels) == 1
    is_nested = len(layout.levels) > 1 or layout.has_labels
    names_index = is_nested and len(trimmed(cells)) == 1 and not _joined(layout.levels)[0]
    if is_level or names_index:
        layout.levels.append(cells)
    return is_level or names_index


def _fit(layout: Layout, rows: list[Row]) -> Fit:
    names = set(map(key_of, layout.levels[-1])) if layout.levels else set()
    shares = []
    for _, cells in rows:
        values = [cells[column] for column in layout.objectives if column < len(cells)]
        values = (values if layout.objectives else cells)[:_CELLS_TRIED]
        kinds = {read_cell(cell).kind for cell in values if key_of(cell) not in names}
        share = max((_WORTH.get(kind, 1) for kind in kinds), default=0)
        is_as_wide = len(trimmed(cells)) <= layout.width <= len(cells)
        shares.append(share if is_as_wide else share / 2)
    return Fit(any(shares), sum(shares[:1]) > 0.5, sum(shares) / max(len(shares), 1))


def _layout_by_numbers(rows: list[Row], options: Options) -> Layout:
    """Return the layout where no name tells: the data starts where numbers fill their columns."""
    tried = rows[: 5 * _ROWS_TRIED]
    numeric = [[read_cell(cell).is_numeric for cell in trimmed(cells)] for _, cells in tried]
    widths = Counter(len(each) for each in numeric if any(each)) or Counter(map(len, numeric))
    width = max(widths, key=lambda each: (widths[each], each), default=0)
    counts = Counter(j for each in numeric for j, is_numeric in enumerate(each) if is_numeric)
    most = max(counts.values(), default=1)
    columns = [j for j in range(width) if 2 * counts[j] >= most]
    depth = options.header_rows or 1
    may_have_header = options.header is not False and options.header_rows != 0
    for first, (line, cells) in enumerate(tried):
        below = numeric[first + 1] if first + 1 < len(tried) else []
        has_names_below = len(below) == width and not any(below) and not options.header_rows
        may_be_title = not any(numeric[first]) and not (options.header and all(below))
        least_names = width if has_names_below else width - 1
        if len(cells) < width - 1 or (may_be_title and len(trimmed(cells)) < least_names):
            continue
        values = [cells[j] for j in columns if j < len(cells) and not is_missing(cells[j])]
        is_data = any(read_cell(cell).is_numeric for cell in values) or (columns and not values)
        if options.header or options.header_rows or (not cells[0] and _counts_columns(cells[1:])):
            is_data = False
        if is_data or not may_have_header:
            widest = max(len(trimmed(each)) for _, each in rows[first:])
            layout = Layout([], line, max(width, min(widest, len(cells))), columns)
            layout.fit = _fit(layout, rows[first : first + _ROWS_TRIED])
            return layout
        if len(trimmed(cells)) > 1 or width == 1 or options.header:
            is_short = len(cells) < width
            shifted = [j - is_short for j in columns if j >= is_short]
            return _layout_under(rows, first, min(depth, len(rows) - first), shifted, options)
    raise UserError("no table starts in the first rows; pass --skip N, or --delimiter")


def _counts_columns(cells: list[str]) -> bool:
    """Whether they are 0, 1, 2, ..., as pandas names columns that have no names."""
    return len(cells) > 1 and cells == list(map(str, range(len(cells))))


def refuse_doubtful_first_row(layout: Layout, rows: list[Row], options: Options) -> None:
    cells = next((cells for line, cells in rows if line == layout.start), [])
    if options.header is None and not layout.heading and _counts_columns(cells):
        raise UserError(
            f"row {layout.start} may be data, or the numbers of the columns; "
            "pass --header or --no-header"
        )
