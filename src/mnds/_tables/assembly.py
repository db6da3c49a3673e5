"""From a grid and its layout to a Table."""

from array import array

from mnds._tables import UserError
from mnds._tables.cells import PIECE_ROWS, Cells, TextCells
from mnds._tables.columns.shapes import without_emphasis
from mnds._tables.guesses.layout import Layout
from mnds._tables.guesses.lines import names_in_comment
from mnds._tables.options import Options
from mnds._tables.splitters.grid import FullRows, Grid, Row, is_blank
from mnds._tables.table import Table

#: Cells wait as Python strings until there are this many, unless that is only a few rows.
_WAITING_CELLS = 50_000
_LEAST_PIECE_ROWS = 200
_SUMMARIES = ("total", "sum", "mean", "average")


class _Body:
    """Gathers the rows of data into columns."""

    def __init__(self, width: int, keep_blank: bool) -> None:
        self.width = width
        self.columns = [TextCells() for _ in range(width)]
        self.lines = array("q")
        self.short_rows: dict[int, int] = {}
        self.skipped: list[int] = []
        self._keep_blank = keep_blank
        self._blank: list[int] = []  # lines that count only if another row follows
        self._cells: list[str] = []
        rows = min(max(_WAITING_CELLS // width, _LEAST_PIECE_ROWS), PIECE_ROWS)
        self._piece_cells = rows * width

    def add(self, rows: Row | FullRows) -> None:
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


def assemble(grid: Grid, layout: Layout, options: Options) -> Table:
    """Return the table that the layout finds in the grid."""
    body = _Body(layout.width, options.keep_blank)
    for rows in grid.rows_after(layout.last_line, layout.width):
        body.add(rows)
    body.flush()

    notes = [*grid.notes, *layout.notes]
    names = _names(layout)
    if not names:
        names = names_in_comment(grid.comments, grid.delimiter, layout.width)
        if names:
            notes.append("took the names from a comment; --no-comments keeps that line as a header")
    width = _width_in_use(body.columns, names)
    short_rows = {line: count for line, count in body.short_rows.items() if count < width}
    columns: list[Cells] = list(body.columns[:width])
    return Table(
        columns,
        names[:width],
        [row[:width] for row in layout.heading],
        body.lines,
        delimiter=grid.delimiter,
        comments=grid.comments,
        is_whole_file=grid.is_whole_file and not layout.titles,
        short_rows=short_rows,
        notes=notes + _notes_on_rows(body, short_rows),
    )


def _names(layout: Layout) -> list[str]:
    """Return each column's name: those in the rows of the header, joined."""
    names = []
    for parts in zip(*layout.named_rows, strict=True):
        plain = [_without_bold(part) for part in parts if part]
        names.append("_".join(plain))
    return names


def _without_bold(name: str) -> str:
    """Return a name without Markdown's marks. Underscores may be its own, as in __index__."""
    if name.startswith(("*", "`")):
        return without_emphasis(name).strip()
    return name


def _width_in_use(columns: list[TextCells], names: list[str]) -> int:
    """Return the width without the last columns that only a delimiter at each line's end made."""
    width = len(columns)
    while width > 1 and columns[width - 1].is_empty() and not (names and names[width - 1]):
        width -= 1
    return width


def _notes_on_rows(body: _Body, short_rows: dict[int, int]) -> list[str]:
    notes = []
    if body.skipped:
        notes.append(f"skipped empty {_rows(body.skipped)}; --nan-policy worst keeps such rows")
    if short_rows:
        notes.append(f"read short {_rows(list(short_rows))} as lacking the last cells")
    if body.lines:
        last_label = body.columns[0].texts(len(body.lines) - 1)[0]
        if without_emphasis(last_label).strip().casefold() in _SUMMARIES:
            line = body.lines[-1]
            notes.append(f"row {line} looks like a summary but was ranked; delete it if it is one")
    return notes


def _rows(lines: list[int]) -> str:
    if len(lines) == 1:
        return f"row {lines[0]}"
    return f"row {lines[0]} and {len(lines) - 1} more"
