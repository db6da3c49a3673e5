"""Which lines are comments, and what separates the cells of the others."""

import csv
import re
from collections import Counter
from collections.abc import Callable

from mnds._tables import UserError
from mnds._tables.numbers import SPREADSHEET_ERROR, is_missing
from mnds._tables.units import amount_of, is_known_unit


def is_comment(line: str, number: int, delimiter: str, width: int | None, first: bool) -> bool:
    """`line` starts with # or //. `width` is the table's, once it is known."""
    if SPREADSHEET_ERROR.match(line) or re.match(r"###+[,;\t]", line):
        return False
    cells = next(csv.reader([line.strip()], delimiter=delimiter, skipinitialspace=True))
    loose = re.match(r"(#+|//)([ \r\n]|$)|##|//\w+=", line)
    if len(cells) != width or (loose and (delimiter == " " or width == 1)):
        return True
    values = [cell for cell in [*cells[1:], "" if loose else cells[0].lstrip("#")] if cell.strip()]
    if any(map(amount_of, values)) or (values and all(map(is_missing, values))):
        raise UserError(
            f"row {number} starts with {line[0] * (1 + (line[0] == '/'))} and may be a comment "
            "or data; pass --comments or --no-comments"
        )
    return not (first and values and re.fullmatch(r"#( of .*)?", cells[0].strip(), re.I))


def names_in_comment(comments: list[str], delimiter: str, width: int) -> list[str]:
    """As numpy.savetxt writes a header."""
    text = comments[-1].lstrip("#").strip() if comments else ""
    names = text.split(None if delimiter == " " else delimiter)
    return names if text and len(names) == width and not re.search("^//|=", text) else []


def _has_unit(text: str) -> bool:
    amount = amount_of(text)
    return amount is not None and (bool(amount.currency) or is_known_unit(amount.terms[0][1]))


def likeliest_delimiter(rows_by: Callable[[str], list[list[str]]]) -> str:
    """The one that gives most rows the same width, and numbers in them."""

    def merit(delimiter: str) -> tuple[int, bool, float]:
        rows = rows_by(delimiter)
        width = Counter(map(len, reversed(rows))).most_common(1)[0][0] if rows else 0
        table = [row for row in rows if len(row) == width]
        numbers = sum(bool(amount_of(cell)) for row in table for cell in row[:50])
        if not numbers or width < 2 or all(_has_unit(delimiter.join(row)) for row in table):
            return 0, False, 0.0
        # Commas and spaces also occur inside cells, so they lose a tie.
        return len(table), delimiter not in ", ", numbers / (len(table) * min(width, 50))

    best = max(",\t;| ", key=merit)
    # In a lone column of amounts, a comma belongs to a number such as $1,299.
    split = any(len(row) > 1 and _has_unit(",".join(row)) for row in rows_by(","))
    return "\t" if split and not merit(best)[0] else best
