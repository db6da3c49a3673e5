"""From a grid and its layout to a Table."""

from array import array

from mnds._tables import UserError
from mnds._tables.cells import PIECE_ROWS, Cells, TextCells
from mnds._tables.columns.outlines import shapes_of
from mnds._tables.columns.shapes import Kind
from mnds._tables.grid import FullRows, Grid, Reason, Row, is_blank, passed_over
from mnds._tables.guesses.layout import Layout
from mnds._tables.guesses.lines import names_in_comment
from mnds._tables.notes import Note
from mnds._tables.options import Options
from mnds._tables.table import Table

#: Cells wait as Python strings until there are this many, unless that is only a few rows.
_WAITING_CELLS = 50_000
_LEAST_PIECE_ROWS = 200


class _Body:
    """Gathers the rows of data into columns."""

    def __init__(self, width: int, heading: list[list[str]], keep_blank: bool) -> None:
        self.width = width
        self.columns = [TextCells() for _ in range(width)]
        self.lines = array("q")
        self.short_rows: dict[int, int] = {}
        self.skipped: list[int] = []
        self.repeats: list[int] = []  # lines on which joined files have the heading again
        self._heading = [_words(row) for row in heading if not _could_be_data(row)]
        self._keep_blank = keep_blank
        self._blank: list[int] = []  # lines that count only if another row follows
        self._cells: list[str] = []
        rows = min(max(_WAITING_CELLS // width, _LEAST_PIECE_ROWS), PIECE_ROWS)
        self._piece_cells = rows * width

    def add(self, rows: Row | FullRows) -> None:
        if isinstance(rows, Row):
            if self._may_repeat_heading(rows.cells) and _words(rows.cells) in self._heading:
                self.repeats.append(rows.line)
            else:
                self._add_data(rows)
        elif self._may_repeat_heading(rows.cells):
            for place, line in enumerate(rows.lines):
                self.add(Row(line, rows.cells[place * self.width : (place + 1) * self.width]))
        else:
            self._add_data(rows)

    def _may_repeat_heading(self, cells: list[str]) -> bool:
        """Whether the cells hold a row of the heading, as far as a quick search can tell."""
        text = "".join(cells).replace(" ", "")
        return any("".join(words) in text for words in self._heading)

    def _add_data(self, rows: Row | FullRows) -> None:
        if isinstance(rows, Row) and is_blank(rows.cells):
            # An empty line is no row, and nor is a line of spaces in a table of one column.
            if len(rows.cells) >= self.width and (self.width > 1 or not rows.cells[0]):
                self._blank.append(rows.line)
            return
        if self._blank:
            self._settle_blank_rows()
        if isinstance(rows, FullRows):
            self.lines.extend(rows.lines)
            self._cells += rows.cells
        else:
            self.lines.append(rows.line)
            self._cells += rows.cells if len(rows.cells) == self.width else self._fitted(rows)
        if len(self._cells) >= self._piece_cells:
            self.flush()

    def flush(self) -> None:
        """Move the waiting cells to their columns."""
        if self._cells:
            for place, column in enumerate(self.columns):
                column.append(self._cells[place :: self.width])
        self._cells = []

    def _settle_blank_rows(self) -> None:
        if self._keep_blank:
            self.lines.extend(self._blank)
            self._cells += [""] * (self.width * len(self._blank))
        else:
            self.skipped += self._blank
        self._blank = []

    def _fitted(self, row: Row) -> list[str]:
        """Return the row's cells, padded or rid of empty ones to the table's width."""
        count = len(row.cells)
        if "".join(row.cells[self.width :]).strip():
            raise UserError(
                f"row {row.line}, column {self.width + 1}: the row has {count} cells "
                f"but the table has {self.width}; correct it, or check --delimiter"
            )
        if count < self.width:
            self.short_rows[row.line] = count
        return row.cells[: self.width] + [""] * (self.width - count)


def _words(cells: list[str]) -> list[str]:
    """Return a row as words, without the byte-order mark that a file may have started with."""
    return " ".join(cells).lstrip("\ufeff").split()


def _could_be_data(cells: list[str]) -> bool:
    """Whether a row of the heading has no word, so that a row of data might equal it."""
    shapes = shapes_of(cells)
    return all(shape.is_numeric or shape.kind is Kind.MISSING for shape in shapes)


def assemble(grid: Grid, layout: Layout, options: Options) -> Table:
    """Return the table that the layout finds in the grid."""
    body = _Body(layout.width, layout.heading, options.keep_blank)
    for rows in grid.rows_after(layout.last_line, layout.width):
        body.add(rows)
    body.flush()

    notes = [*grid.notes, *layout.notes]
    names = layout.names()
    if not names:
        names = names_in_comment(grid.comments, grid.delimiter, layout.width)
        if names:
            text = "took the names from a comment; --no-comments keeps that line as a header"
            notes.append(Note("names in a comment", text))
    width = _width_in_use(body.columns, names)
    short_rows = {line: count for line, count in body.short_rows.items() if count < width}
    columns: list[Cells] = list(body.columns[:width])
    titles = [passed_over(row, Reason.TITLE) for row in grid.first_rows[: layout.titles]]
    return Table(
        columns,
        names[:width],
        [row[:width] for row in layout.heading],
        body.lines,
        delimiter=grid.delimiter,
        comments=grid.comments,
        is_whole_file=grid.is_whole_file and not layout.titles and not body.repeats,
        short_rows=short_rows,
        passed_over=[*titles, *grid.passed_over],
        notes=notes + _notes_on_rows(body, short_rows),
    )


def _width_in_use(columns: list[TextCells], names: list[str]) -> int:
    """Return the width without the last columns that only a delimiter at each line's end made."""
    width = len(columns)
    while width > 1 and columns[width - 1].is_empty() and not (names and names[width - 1]):
        width -= 1
    return width


def _notes_on_rows(body: _Body, short_rows: dict[int, int]) -> list[Note]:
    notes = []
    if body.skipped:
        text = f"skipped empty {_rows(body.skipped)}; --nan-policy worst keeps such rows"
        notes.append(Note("empty rows", text))
    if short_rows:
        text = f"read short {_rows(list(short_rows))} as lacking the last cells"
        notes.append(Note("short rows", text))
    if body.repeats:
        text = f"skipped the header where it comes again, in {_rows(body.repeats)}"
        notes.append(Note("repeated header", text))
    return notes


def _rows(lines: list[int]) -> str:
    if len(lines) == 1:
        return f"row {lines[0]}"
    return f"row {lines[0]} and {len(lines) - 1} more"
