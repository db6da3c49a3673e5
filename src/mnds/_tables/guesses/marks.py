"""Whether 1,234 and 1.234 are about one, or about a thousand."""

from collections.abc import Iterator

from mnds._tables import UserError
from mnds._tables.guesses.columns import is_numeric
from mnds._tables.numbers import marks_of
from mnds._tables.table import Table
from mnds._tables.units import amount_of


def _numbers(cells: list[str]) -> Iterator[tuple[int, str, str]]:
    """Each one's row, digits and currency."""
    for row, cell in enumerate(cells):
        if amount := amount_of(cell):
            yield row, amount.terms[0][0], amount.currency


def _evident_mark(cells: list[str]) -> str | None:
    """That of the first number which can be read in only one way."""
    for _, digits, currency in _numbers([cell for cell in cells if "," in cell or "." in cell]):
        if len(marks := marks_of(digits)) == 1:
            return marks[0]
        if currency and ("," in digits or currency in "$\xa3\xa5"):  # prices have no 3 decimals
            return "."
    return None


def decimal_mark(table: Table, column: int, cells: list[str], sizes_matter: bool) -> str:
    """From the column, or else from the others. `sizes_matter` beyond their order."""
    if mark := table.decimal or _evident_mark(cells[:200]):
        return mark
    joined = "".join(cells)
    if "," not in joined and "." not in joined:
        return "."
    others = [
        other
        for other in table.columns
        if isinstance(other, list) and other is not table.columns[column] and is_numeric(other)
    ]
    usual = "," not in joined and table.delimiter != ";" and "\u20ac" not in joined
    if usual and not any("," in "".join(other) for other in others):
        return "."
    if mark := _evident_mark(cells):
        return mark
    marks = {_evident_mark(other) for other in others} - {None}
    # In a file of commas, a quoted 64,32 is more likely a list than a sign of decimal commas.
    if marks == {"."} or (marks == {","} and table.delimiter != ","):
        return str(marks.pop())
    marked = {row: "," in digits or "." in digits for row, digits, _ in _numbers(cells)}
    if any(marked.values()) and (sizes_matter or not all(marked.values())):
        row = next(row for row in marked if marked[row])
        raise UserError(
            f"{table.place(row, column)}: {cells[row]!r} may have a decimal mark or a "
            "thousands separator; pass --decimal . or --decimal ,"
        )
    return "," if "," in joined and table.delimiter != "," else "."
