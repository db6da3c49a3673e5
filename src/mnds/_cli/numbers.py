"""From the cells of a column to numbers, as people and spreadsheets write them."""

import re
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

import mnds
from mnds._types import Floats

_MISSING = {"", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "null", "none", "-"}
_SPACING = "[ '\u2019\u00a0\u202f]"
_EXPONENT = r"(?:[eE][+-]?\d+)?"


def _number(mark: str, other: str) -> re.Pattern[str]:
    whole = rf"(?:[1-9]\d{{0,2}}(?:(?:[{other}]|{_SPACING})\d{{3}})+|\d+)"
    digits = rf"(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+){_EXPONENT}"
    return re.compile(rf"[+\-\u2212]?(?:{digits}|(?i:inf|infinity))(?<!,)")


#: What a number looks like under each decimal mark, thousands separators included.
_NUMBER = {".": _number(".", ","), ",": _number(",", ".")}
#: A number with a currency, percent or comparison sign, which is refused rather than ignored.
_DECORATED = re.compile(r"[-(<>~]?\s?[$€£¥]?\s?-?\d[\d., \u00a0]*(?<=[\d \u00a0])[%$€£¥)]?")


class BadCell(Exception):
    def __init__(self, row: int, problem: str) -> None:
        super().__init__(problem)
        self.row = row


def is_missing(cell: str) -> bool:
    return cell.strip().lower() in _MISSING


def is_number(cell: str) -> bool:
    return any(pattern.fullmatch(cell.strip()) for pattern in _NUMBER.values())


def _is_decorated(cell: str) -> bool:
    return any(sign in cell for sign in "%$€£¥") and bool(_DECORATED.fullmatch(cell.strip()))


def is_numeric(cells: Sequence[str]) -> bool:
    """Whether at least half of the cells that are not missing are meant as numbers."""
    present = [cell for cell in cells[:: len(cells) // 2000 + 1] if not is_missing(cell)]
    present = present or [cell for cell in cells if not is_missing(cell)]
    numbers = sum(is_number(cell) or _is_decorated(cell) for cell in present)
    return numbers > 0 and 2 * numbers >= len(present)


def evident_mark(cells: Sequence[str]) -> str | None:
    """The decimal mark of the first cell that can be read in only one way."""
    for cell in cells:
        marks = [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(cell.strip())]
        if len(marks) == 1:
            return marks[0]
    return None


def doubtful_row(cells: Sequence[str], separators: str) -> int | None:
    """A cell such as 1,234, if the column's order depends on whether that is about 1 or 1000."""
    marked = {row for row, cell in enumerate(cells) if any(s in cell for s in separators)}
    numbers = {row for row, cell in enumerate(cells) if is_number(cell)} if marked else set()
    return min(marked & numbers) if marked & numbers and numbers - marked else None


def _plain(cells: Sequence[str], mark: str) -> list[str]:
    """The cells as `float` reads them."""
    pattern, plain = _NUMBER[mark], []
    changes = {mark: ".", ".,".replace(mark, ""): "", "\u2212": "-"}
    translation = str.maketrans(dict.fromkeys(_SPACING[1:-1], "") | changes)
    for row, cell in enumerate(cells):
        if pattern.fullmatch(text := cell.strip()):
            plain.append(text.translate(translation))
        elif is_missing(text):
            plain.append("nan")
        elif is_number(text):
            problem = (
                f"{text!r} does not use the decimal mark {mark!r}; correct it or set --decimal"
            )
            raise BadCell(row, problem)
        else:
            problem = (
                f"{text[:40]!r} is not a number; correct it, or omit the column with --objectives"
            )
            raise BadCell(row, problem)
    return plain


def parse(cells: Sequence[str], mark: str) -> tuple[Floats, Floats]:
    """Return floats in exactly the numbers' order, and the numbers. Missing ones are NaN."""
    joined = "".join(cells)
    try:
        if "_" in joined or ".,".replace(mark, "") in joined:
            raise ValueError
        plain = cells if mark == "." else [cell.replace(",", ".") for cell in cells]
        values = np.fromiter(map(float, plain), float, len(plain))
    except ValueError:
        plain = _plain(cells, mark)
        values = np.fromiter(map(float, plain), float, len(plain))

    large = np.flatnonzero(np.abs(values) >= 2**53).tolist()
    if len({Decimal(text) for text in {plain[row] for row in large}}) == len(set(values[large])):
        return values, values
    exact = values.astype(object)  # float64 has tied some large numbers
    exact[large] = [Decimal(plain[row]) for row in large]
    return np.where(np.isnan(values), np.nan, mnds.rank(exact[:, None], nan_policy="worst")), values
