"""From rows of cells to a table, with every row accounted for."""

from array import array
from collections.abc import Iterable, Iterator

from mnds._command import UserError
from mnds._command.header import Layout, Row, trimmed
from mnds._command.limits import check_shape
from mnds._command.options import Options
from mnds._command.table import PIECE_ROWS, PackedTexts, Table


def assemble(rows: Iterable[Row], layout: Layout, options: Options, file_size: int) -> Table:
    """Return the table that the layout finds in the rows."""
    width = layout.width
    check_shape(0, width, file_size)
    lines = array("q")
    heading = [cells for _, cells in layout.heading]
    table = Table([], layout.names(), heading, lines, units=layout.units)
    table.levels = layout.levels if len(layout.levels) > 1 else []
    columns = [PackedTexts() for _ in range(width)]
    piece: list[str] = []  # row after row

    def pack() -> None:
        for place, column in enumerate(columns):
            column.append(piece[place::width])
        piece.clear()

    for line, cells in _rows_of_data(rows, layout, options):
        if len(cells) < width:
            check_shape(len(lines), width, file_size)
            table.short_rows[len(lines)] = len(cells)
            cells = cells + [""] * (width - len(cells))
        lines.append(line)
        piece += cells
        if len(piece) == PIECE_ROWS * width:
            pack()
    pack()
    table.columns = [column.column() for column in columns]
    return table


def _rows_of_data(rows: Iterable[Row], layout: Layout, options: Options) -> Iterator[Row]:
    """Yield them, none longer than the header. A header that comes again is left out."""
    heading = [trimmed(cells[layout.has_labels :]) for _, cells in layout.heading]
    heading = [cells for cells in heading if not layout.could_be_row(cells)]
    doubtful = {"", *(mark + cells[0] for cells in heading if cells for mark in ("", "\ufeff"))}
    width, start = layout.width, layout.start
    empty: list[int] = []  # those since the last row, which count only if another follows
    for row in rows:
        line, cells = row
        is_whole = line >= start and len(cells) == width and not empty
        if is_whole and cells[0] not in doubtful and not cells[0].isspace():
            yield row
            continue
        filled = trimmed(cells)
        if line < start:
            if all(line != own for own, _ in layout.heading) and layout.could_be_row(cells):
                raise lost_row(line, f"pass --skip {line}")
        elif not filled:
            has_cells = len(cells) > 1 or cells == [""]  # a blank line has none
            if has_cells and options.keeps_empty_rows():
                empty.append(line)
        elif len(filled) > width:
            raise UserError(
                f"row {line}, column {len(filled)}: the row has more cells than the header, or "
                "than the other rows; put quotes around a cell that holds the delimiter"
            )
        elif [filled[0].removeprefix("\ufeff"), *filled[1:]] not in heading:
            yield from ((each, [""] * width) for each in empty)
            empty.clear()
            yield line, cells[:width]


def lost_row(line: int, mend: str) -> UserError:
    return UserError(
        f"row {line} could be a row of the table, but is outside it; if it is none, {mend}"
    )
