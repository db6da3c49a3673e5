"""Labels and numbers as a reader expects them."""

import re
from typing import NamedTuple

from mnds._text import one_line

_LONGEST_NAME = 28
_FORMULA = re.compile(r"(?<!\\)\$\S(?:[^$]*[^\s$\\])?\$")


class Label(NamedTuple):
    text: str
    parse_math: bool


def is_formula(text: str) -> bool:
    """Whether every dollar sign is escaped or opens or closes mathtext, as in "$f_1$"."""
    from matplotlib.mathtext import MathTextParser

    if "$" in _FORMULA.sub("", text).replace(r"\$", ""):
        return False
    try:
        if _FORMULA.search(text):
            MathTextParser("path").parse(text)
    except ValueError:
        return False
    return True


def plain_name(label: object) -> str:
    """Return a row's or a group's label as one short line, which an SVG can hold."""
    text = ", ".join(map(plain_name, label)) if isinstance(label, tuple) else one_line(str(label))
    return text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "\u2026"


def _to_digits(value: float, digits: int) -> str:
    is_whole_enough = 10 ** (digits - 1) <= abs(value) < 1e7
    return f"{value:.0f}" if is_whole_enough else f"{value:.{digits}g}"


def ends(low: float, high: float) -> tuple[str, str]:
    """Return both as text, with at least three digits, and as many as tell them apart."""
    for digits in range(3, 18):
        first = _to_digits(low, digits)
        last = _to_digits(high, digits)
        if first != last or low == high:
            break
    return first, last
