"""Where a table starts: titles, then perhaps a header, then data."""

from collections import Counter
from typing import NamedTuple

from mnds._cli import UserError
from mnds._cli.numbers import is_missing, is_number, is_numeric
from mnds._cli.records import Record

_MAX_TITLES = 20
_SETTLE = "pass --header or --no-header"


class Layout(NamedTuple):
    titles: int  # rows before the table
    has_header: bool
    width: int
    numeric: list[int]


def usual_width(sample: list[Record]) -> int:
    return Counter(len(row.cells) for row in reversed(sample)).most_common(1)[0][0]


def find_layout(sample: list[Record], guessed_comma: bool, header: bool | None) -> Layout:
    """`header` is what the user said, or None."""
    width = usual_width(sample)
    rows = [row.cells + [""] * (width - len(row.cells)) for row in sample]
    with_numbers = [row for row in rows if any(map(is_number, row))]
    numeric = [
        j for j in range(width) if is_numeric([row[j] for row in with_numbers[1:] or with_numbers])
    ]

    def is_data(row: list[str]) -> bool:
        cells = [row[j] for j in numeric]
        return any(map(is_number, cells)) and all(is_number(c) or is_missing(c) for c in cells)

    def is_header(row: list[str]) -> bool:
        named = [row[j] for j in numeric if row[j].strip() or j > 0]  # an index may have no name
        filled = sum(bool(cell.strip()) for cell in row)
        wide = filled > 1 or width == 1 or (width == 2 and not row[0].strip())
        return wide and all(cell.strip() and not is_number(cell) for cell in named)

    if header is False:
        return Layout(0, False, width, numeric)
    for titles, row in enumerate(rows[:_MAX_TITLES]):
        if is_data(row):
            break
        if is_header(row) and not "".join(row[width:]).strip():
            if header is None and numeric and all(is_missing(row[j]) for j in numeric):
                raise UserError(
                    f"row {sample[titles].line} may be a header or missing values; {_SETTLE}"
                )
            return Layout(titles, True, width, numeric)

    # No row reads as a header. Titles are the rows before the first number.
    titles = next((i for i, row in enumerate(rows) if any(is_number(row[j]) for j in numeric)), 0)
    if header is None and numeric:
        _refuse_doubtful_start(sample, titles, guessed_comma, numeric, is_data(rows[titles]))
    return Layout(titles, bool(header), width, numeric)


def _refuse_doubtful_start(
    sample: list[Record], titles: int, guessed_comma: bool, numeric: list[int], is_data: bool
) -> None:
    line, cells = sample[titles]
    if not is_data:
        j = next(j for j in numeric if not is_number(cells[j]) and not is_missing(cells[j]))
        raise UserError(
            f"row {line}, column {j + 1}: {cells[j][:40]!r} may be a name or a bad number; "
            + _SETTLE
        )
    later = [cell for row in sample[titles + 1 :] for cell in row.cells]
    counts = len(cells) > 1 and cells == [str(j) for j in range(len(cells))]
    if counts and later and all("." in cell for cell in later):
        raise UserError(f"row {line} may be column numbers or data; {_SETTLE}")
    split = titles and guessed_comma and len(cells) == 2 * len(sample[titles - 1].cells)
    if split and all(cell.lstrip("-").isdigit() for cell in cells + later):
        raise UserError(
            f"row {line}: a comma may be a decimal mark; pass --delimiter , or --decimal ,"
        )
