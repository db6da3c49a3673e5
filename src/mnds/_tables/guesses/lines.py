"""Which lines are comments, and what separates the cells of the others."""

import csv
import re
from collections import Counter
from collections.abc import Mapping, Sequence

from mnds._tables import UserError
from mnds._tables.columns.numbers import SPREADSHEET_ERROR, is_missing
from mnds._tables.columns.outlines import shapes_of
from mnds._tables.columns.shapes import Kind, shape_of
from mnds._tables.columns.units import is_known_unit
from mnds._tables.grid import Row

DELIMITERS = ",\t;| "
_CELLS_JUDGED = 50


def is_comment(line: str, number: int, delimiter: str, width: int | None, is_first: bool) -> bool:
    """Whether a line that starts with # or // is a comment. `width` is the table's, once known."""
    if SPREADSHEET_ERROR.match(line) or re.match(r"###+[,;\t]", line):
        return False
    cells = next(csv.reader([line.strip()], delimiter=delimiter, skipinitialspace=True))
    is_like_prose = re.match(r"(#+|//)([ \r\n]|$)|##|//\w+=", line) is not None
    if len(cells) != width:
        return True
    if is_like_prose and (delimiter == " " or width == 1):
        return True
    values = cells[1:]
    if not is_like_prose:
        values.append(cells[0].lstrip("#"))
    values = [cell for cell in values if cell.strip()]
    if not values:
        return True
    if any(shape_of(cell).is_numeric for cell in values) or all(map(is_missing, values)):
        sign = "#" if line.startswith("#") else "//"
        raise UserError(
            f"row {number} starts with {sign} and may be a comment or data; "
            "pass --comments or --no-comments"
        )
    is_header = is_first and re.fullmatch(r"#( of .*)?", cells[0].strip(), re.I) is not None
    return not is_header


def names_in_comment(comments: list[str], delimiter: str, width: int) -> list[str]:
    """Return the names in the last comment, where numpy.savetxt writes a header, or none."""
    if not comments:
        return []
    text = comments[-1].lstrip("#").strip()
    names = text.split() if delimiter == " " else text.split(delimiter)
    if not text or len(names) != width or re.search("^//|=", text):
        return []
    return names


def usual_width(rows: Sequence[Row]) -> int:
    """Return the commonest number of cells; on a tie, that of the later rows."""
    widths = Counter(len(row.cells) for row in reversed(rows))
    return widths.most_common(1)[0][0] if rows else 0


def likeliest_delimiter(rows_by: Mapping[str, list[Row]]) -> str:
    """Return the delimiter that gives most lines the same width, and numbers in them."""
    merits = {delimiter: _merit(rows, delimiter) for delimiter, rows in rows_by.items()}
    best = max(merits, key=merits.__getitem__)
    if merits[best][0]:
        return best
    # In a lone column of amounts, a comma belongs to a number such as $1,299.
    if any(len(row.cells) > 1 and _is_one_amount(row.cells, ",") for row in rows_by[","]):
        return "\t"
    return ","


def _merit(rows: list[Row], delimiter: str) -> tuple[float, ...]:
    """Return what makes a delimiter likely, the weightiest first."""
    width = usual_width(rows)
    table = [row.cells for row in rows if len(row.cells) == width]
    if width < 2 or all(_is_one_amount(cells, delimiter) for cells in table):
        return (0,)
    judged = [cell for cells in table for cell in cells[:_CELLS_JUDGED]]
    shapes = shapes_of(judged)
    numbers = sum(shape.is_numeric for shape in shapes)
    # Numbers in wrappers count only for a delimiter that splits every row alike.
    splits_all_alike = len(table) == len(rows) > 1
    has_wrapped = any(shape.terms or shape.kind is Kind.DATE for shape in shapes)
    if not numbers and not (splits_all_alike and has_wrapped):
        return (0,)
    # A quoted cell may hold many lines, each of which another delimiter would take for a row.
    lines = len(table) + sum(cell.count("\n") for cells in table for cell in cells)
    keeps_quotes_whole = lines > len(table)
    # Commas and spaces also occur inside cells, so they lose a tie.
    return lines, keeps_quotes_whole, numbers > 0, delimiter not in ", ", numbers / len(shapes)


def _is_one_amount(cells: list[str], delimiter: str) -> bool:
    """Whether the cells, put together again, are one amount in a known unit or currency."""
    shape = shape_of(delimiter.join(cells[:_CELLS_JUDGED]))
    if not shape.is_numeric:
        return False
    return bool(shape.currency) or shape.has_deviation or is_known_unit(shape.terms[0].unit)


def refuse_program_text(rows: Sequence[Row]) -> None:
    """Raise if the rows are LaTeX, tuples or lists, whose outer cells would not be numbers."""
    for is_of_kind, cause in (
        (_is_latex, "are LaTeX; replace each & by a comma and delete each \\\\"),
        (_is_bracketed, "are in brackets, as tuples or lists are; delete the brackets"),
        (_ends_in_semicolon, "end in a semicolon; delete it"),
    ):
        found = [row for row in rows if is_of_kind(row)]
        if 2 * len(found) >= len(rows) or (is_of_kind is _is_latex and len(found) > 1):
            example = found[0]
            raise UserError(
                f"rows such as row {example.line}, {example.text.strip()[:40]!r}, {cause}"
            )


def _is_latex(row: Row) -> bool:
    return "&" in row.text and re.search(r"\\\\\s*(\\\w+\s*)*$", row.text[-80:]) is not None


def _is_bracketed(row: Row) -> bool:
    """Whether a bracket opens in the first cell, before a number, and closes only in the last."""
    text = row.text.strip().rstrip(",")
    first = row.cells[0]
    if len(row.cells) < 2 or not text.endswith((")", "]", "}")) or text.startswith('"'):
        return False
    return sum(map(first.count, "([{")) > sum(map(first.count, ")]}"))


def _ends_in_semicolon(row: Row) -> bool:
    last = row.cells[-1].strip()
    return last.endswith(";") and shape_of(last.rstrip(";")).is_numeric
