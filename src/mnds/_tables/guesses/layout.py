"""Where a table starts: titles, then perhaps a header and rows that go with it, then data."""

from dataclasses import dataclass, field

from mnds._tables import UserError
from mnds._tables.columns.shapes import without_emphasis
from mnds._tables.grid import Grid
from mnds._tables.guesses import headers
from mnds._tables.guesses.lines import usual_width
from mnds._tables.guesses.sample import Sample
from mnds._tables.guesses.uneven_headers import aligned_names, short_header, width_of_longer_header
from mnds._tables.names import has_named_columns
from mnds._tables.notes import Note
from mnds._tables.options import Options


@dataclass
class Layout:
    width: int
    titles: int = 0  # rows before the table
    last_line: int = 0  # of the titles and the heading
    heading: list[list[str]] = field(default_factory=list)  # the rows above the data
    named_rows: list[list[str]] = field(default_factory=list)  # those of them that hold names
    notes: list[Note] = field(default_factory=list)

    def names(self) -> list[str]:
        """Return each column's name: those in the rows of the header, joined."""
        names = []
        for parts in zip(*self.named_rows, strict=True):
            plain = [_without_bold(part) for part in parts if part]
            names.append("_".join(plain))
        return names


def _without_bold(name: str) -> str:
    """Return a name without Markdown's marks. Underscores may be its own, as in __index__."""
    if name.startswith(("*", "`")):
        return without_emphasis(name).strip()
    return name


def find_layout(grid: Grid, options: Options, source: str) -> Layout:
    """Return the layout that the grid's first rows show, or the one that has the user's columns."""
    try:
        layout = _likeliest_layout(grid, options, source)
    except UserError:
        named = _layout_by_names(grid, options)
        if named is None:
            raise
        return named
    if has_named_columns(layout.names(), options):
        return layout
    return _layout_by_names(grid, options) or layout


def _layout_by_names(grid: Grid, options: Options) -> Layout | None:
    """Return the layout under the first row of words that has all the columns that were named."""
    if options.header is False or options.header_rows == 0 or has_named_columns((), options):
        return None
    for place, row in enumerate(grid.first_rows):
        if has_named_columns(row.cells, options):
            sample = Sample(grid.first_rows, len(row.cells), options.missing)
            if not any(shape.is_numeric for shape in sample.shapes[place]):
                return _with_header(sample, place, row.cells, 1, options)
    return None


def _likeliest_layout(grid: Grid, options: Options, source: str) -> Layout:
    rows = grid.first_rows
    is_refused = options.header is False or options.header_rows == 0
    is_demanded = bool(options.header or options.header_rows)
    width = len(rows[0].cells) if grid.starts_with_header else usual_width(rows)
    sample = Sample(rows, width, options.missing)
    if is_refused:
        return Layout(width)
    if grid.starts_with_header:
        return _with_header(sample, 0, sample.cells[0], 1, options)

    longer = width_of_longer_header(sample, grid.delimiter)
    if longer is not None:
        sample = Sample(rows, longer, options.missing)
    short = short_header(sample, grid.delimiter, is_demanded)
    if short is not None:
        layout = _with_header(sample, short.place, short.names, short.rows, options)
        if not short.names[0]:
            line = rows[short.place].line
            text = (
                f"read row {line} as a header with no name for the first column; "
                f"if it is a title, pass --skip {line}"
            )
            layout.notes.append(Note("short header", text))
        return layout

    aligned = aligned_names(sample, is_demanded) if grid.delimiter == " " else None
    if aligned is not None:
        return _with_header(sample, sample.first_with_values() - 1, aligned, 1, options)

    titles, has_header = headers.header_row(sample, is_demanded)
    if has_header:
        return _with_header(sample, titles, sample.cells[titles], 1, options)
    layout = _after_titles(sample, titles)
    if sample.numeric:
        if grid.is_delimiter_guessed and grid.delimiter == ",":
            headers.refuse_split_decimals(sample, titles)
        is_like_csv = grid.delimiter in ",;" and not source.lower().endswith(".pf")
        doubts = headers.doubtful_first_row(sample, titles, is_like_csv)
        layout.notes += [Note("first row", text) for text in doubts]
    if titles and len(rows[titles - 1].cells) == sample.width - 1:
        text = layout.notes[titles - 1].text
        text += "; if it names all columns but the first, pass --header"
        layout.notes[titles - 1] = Note("title or header", text)
    return layout


def _after_titles(sample: Sample, titles: int) -> Layout:
    layout = Layout(sample.width, titles)
    for row in sample.rows[:titles]:
        layout.notes.append(Note("title", f"skipped row {row.line} as a title"))
        layout.last_line = row.line
    return layout


def _with_header(
    sample: Sample, titles: int, names: list[str], rows: int, options: Options
) -> Layout:
    """Return the layout with a header that takes up `rows`, and whatever goes with it."""
    layout = _after_titles(sample, titles)
    header = names[: sample.width]
    layout.heading.append(header)
    layout.named_rows.append(header)
    layout.last_line = sample.rows[titles + rows - 1].line
    for place in range(titles + rows, len(sample.rows)):
        if len(layout.heading) == options.header_rows:
            break
        cells = sample.cells[place][: sample.width]
        # Under a MultiIndex, pandas gives the name of the index a row of its own.
        is_index_name = len(layout.named_rows) > 1 and not header[0] and not any(cells[1:])
        holds_names = is_index_name or headers.is_second_header(sample, header, place)
        if not (options.header_rows or holds_names or headers.is_units_row(sample, place)):
            break
        layout.last_line = sample.rows[place].line
        layout.heading.append(cells)
        if holds_names:
            layout.named_rows.append(cells)
        role = "more of the header" if holds_names else "units"
        layout.notes.append(Note(role, f"read row {layout.last_line} as {role}"))
    return layout
