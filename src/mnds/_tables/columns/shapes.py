"""The shape of a cell: what kind of thing it holds, where its digits are, and in what unit."""

import re
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from mnds._tables.columns.numbers import MINUSES, SIGN, SPACING, is_missing, marks_of
from mnds._tables.columns.units import CURRENCY, SYMBOLS, common_scale, singular


class Kind(Enum):
    MISSING = auto()
    NUMBER = auto()  # 1,234.5
    AMOUNT = auto()  # $5, 45%, 1:02:03, 5.2 ± 0.3
    SUFFIXED = auto()  # 7b, 2A, 3rd: an amount, or a label
    WRAPPED = auto()  # tensor(0.31), 4.5/5, run7
    DATE = auto()
    TRUE = auto()
    FALSE = auto()
    TEXT = auto()


class Term(NamedTuple):
    """Where a number's digits are in the cell, and its unit."""

    start: int
    end: int
    unit: str = ""


class Shape(NamedTuple):
    kind: Kind
    terms: tuple[Term, ...] = ()  # they add up, as in 1h 30m
    marks: str = ""  # the decimal marks under which its digits are numbers
    is_negative: bool = False
    currency: str = ""
    is_bracketed: bool = False  # an accountant's minus
    has_deviation: bool = False
    is_clock: bool = False
    is_approximate: bool = False  # ~10

    @property
    def is_numeric(self) -> bool:
        return self.kind is Kind.NUMBER or self.kind is Kind.AMOUNT


_WORDS = {"true": Kind.TRUE, "false": Kind.FALSE}
_LONGEST_WRAPPED = 120
_LONGEST_AMOUNT = 60
#: Letters that are units even when they touch the number. Others, as in 12A, may be labels.
_SURE_LETTERS = "%\u2030\xb0\xd7smhdgkKMBGxWV"

_DIGITS = rf"(?:\d[\d.,{SPACING}]*)?[.,]?\d(?:[eE]{SIGN}?\d+)?"
_UNIT = r"(?:[^\W\d_]|[%\u2030\xb0\xd7/])(?:[^\W\d_]|[/\xb7]|(?<=m)\^?[23])*"
_EMPHASIS = re.compile(r"(?<![\w*])(\*{1,3}|_{1,2}|`)(?=[^\s*_])(.+?)\1(?![\w*])")
_ABOUT = re.compile(r"\s*[~\u2248\u223c]")
_BARE = re.compile(rf"\s*(?P<sign>{SIGN}?)(?P<digits>\S(?:.*\S)?)\s*")
_AMOUNT = re.compile(
    rf"\s*(?P<open>\()?(?P<sign>{SIGN}?)(?P<before>{CURRENCY})?\s?(?P<inner_sign>{SIGN}?)"
    rf"(?P<digits>{_DIGITS})(?P<gap>\s*)(?P<unit>{_UNIT})??\s?(?P<after>{CURRENCY})?(?(open)\))\s*"
)
_CLOCK = re.compile(
    r"\s*(?:(?P<before>-)?(?P<d>\d+) days?,? \+?|(?P<sign>-))?(?:(?P<h>\d+):(?=\d\d?:))?"
    r"(?P<min>\d+):(?P<s>\d\d(?:[.,]\d+)?)\s*"
)
_TERM = re.compile(r"(\d+(?:[.,]\d+)?) ?([a-z\xb5]+),? ?")
_TERMS = re.compile(rf"\s*(?P<sign>-?)(?:{_TERM.pattern}){{2,}}+\s*")
PLUS_MINUS = r"\xb1|\+/?-|\$?\\pm\$?"
_DEVIATION = re.compile(
    rf"(?P<mean>.*?\d.*?)(?:(?:{PLUS_MINUS})(?P<plain>.+)"
    rf"|\((?:{PLUS_MINUS})?(?P<bracketed>[^()]+)\)\s*)"
)
_DATE = re.compile(r"\s*\d{4}-\d\d(-\d\d([T ]\d\d:\d\d(:\d\d([.,]\d+)?)? ?(Z|[+-][\d:]+)?)?)?\s*")
_INNER = rf"(?:[1-9]\d{{0,2}}(?:,\d{{3}})+(?!\d)|\d+)(?:\.\d*|,\d+)?(?:[eEdD]{SIGN}\d+|[eE]\d+)?"
#: A number that stands by itself, as in np.float64(1.5), comes before one that ends a word.
_WRAPPED = [
    re.compile(rf"(?<![\w.])(?P<sign>{SIGN}?)(?P<digits>{_INNER}|\.\d+)"),
    re.compile(rf"(?P<sign>)(?P<digits>{_INNER})"),
]


def without_emphasis(cell: str) -> str:
    """Return the cell with spaces for Markdown's marks of bold, italics and code."""

    def blank(match: re.Match[str]) -> str:
        spaces = " " * len(match[1])
        return spaces + match[2] + spaces

    has_marks = "*" in cell or "_" in cell or "`" in cell
    return _EMPHASIS.sub(blank, cell) if has_marks and len(cell) <= _LONGEST_WRAPPED else cell


@lru_cache(maxsize=4096)
def shape_of(cell: str) -> Shape:
    text = without_emphasis(cell)
    if is_missing(text):
        return Shape(Kind.MISSING)
    bare = _bare(text)
    if bare is not None:
        return bare
    if len(text.strip()) > _LONGEST_WRAPPED:
        return Shape(Kind.TEXT)
    if text.strip().lower() in _WORDS:
        return Shape(_WORDS[text.strip().lower()])
    if _DATE.fullmatch(text):
        return Shape(Kind.DATE)
    amount = _amount(text) or _with_deviation(text) or _approximate(text)
    return amount or _wrapped(text) or Shape(Kind.TEXT)


def wrapper_of(cell: str, shape: Shape) -> str:
    """Return a cell with # for its number, such as tensor(#)."""
    start, end, unit = shape.terms[0]
    if shape.kind is Kind.SUFFIXED:
        return f"#{unit}"
    text = without_emphasis(cell)
    before = text[: start - shape.is_negative].lstrip()
    return f"{before}#{text[end:].rstrip()}"


def _is_minus(sign: str | None) -> bool:
    return bool(sign) and str(sign) in MINUSES


def _bare(text: str) -> Shape | None:
    match = _BARE.fullmatch(text)
    if match is None:
        return None
    marks = marks_of(match["digits"])
    if not marks or "d" in match["digits"].lower():  # 1d2 may be a hash
        return None
    return Shape(Kind.NUMBER, (Term(*match.span("digits")),), marks, _is_minus(match["sign"]))


def _amount(text: str) -> Shape | None:
    if len(text.strip()) > _LONGEST_AMOUNT:
        return None
    return _single_amount(text) or _clock(text) or _sum_of_amounts(text)


def _single_amount(text: str) -> Shape | None:
    match = _AMOUNT.fullmatch(text)
    if match is None or not marks_of(match["digits"]):
        return None
    kind = Kind.AMOUNT
    unit = match["unit"] or ""
    if unit in ("st", "nd", "rd", "th") and not match["gap"]:
        kind = Kind.SUFFIXED
        unit = "th"
    elif len(unit) == 1 and unit not in _SURE_LETTERS and not match["gap"]:
        kind = Kind.SUFFIXED
    currency = match["before"] or match["after"] or ""
    is_bracketed = match["open"] is not None
    has_minus = _is_minus(match["sign"]) or _is_minus(match["inner_sign"])
    return Shape(
        kind,
        (Term(*match.span("digits"), singular(unit)),),
        marks_of(match["digits"]),
        is_negative=is_bracketed or has_minus,
        currency=SYMBOLS.get(currency, currency),
        is_bracketed=is_bracketed and not has_minus,
    )


def _marks_of_all(text: str, terms: tuple[Term, ...]) -> str:
    each = [marks_of(text[term.start : term.end]) for term in terms]
    return "".join(mark for mark in ".," if all(mark in marks for marks in each))


def _clock(text: str) -> Shape | None:
    """Return the shape of 1:02:03. In pandas' -1 days +23:59:59, only the days are negative."""
    match = _CLOCK.fullmatch(text)
    if match is None:
        return None
    terms = [Term(*match.span(unit), unit) for unit in ("s", "min", "h", "d") if match[unit]]
    marks = _marks_of_all(text, tuple(terms))
    if match["before"]:
        terms[-1] = terms[-1]._replace(start=match.start("before"))
    return Shape(Kind.AMOUNT, tuple(terms), marks, bool(match["sign"]), is_clock=True)


def _sum_of_amounts(text: str) -> Shape | None:
    match = _TERMS.fullmatch(text)
    if match is None:
        return None
    terms = tuple(Term(*term.span(1), singular(term[2])) for term in _TERM.finditer(text))
    if common_scale({term.unit for term in terms}) is None:
        return None
    return Shape(Kind.AMOUNT, terms, _marks_of_all(text, terms), bool(match["sign"]))


def _with_deviation(text: str) -> Shape | None:
    """Return the shape of the mean in 5.2 ± 0.3 or 5.2 (0.3)."""
    match = _DEVIATION.fullmatch(text)
    if match is None:
        return None
    mean = _amount(match["mean"])
    deviation = _amount(match["plain"] or match["bracketed"])
    if mean is None or deviation is None or not (mean.is_numeric and deviation.is_numeric):
        return None
    unit = deviation.terms[0].unit
    if match["plain"] and not mean.terms[0].unit and unit != "%":  # as in 5.2 ± 0.3 ms
        mean = mean._replace(terms=(mean.terms[0]._replace(unit=unit),))
    return mean._replace(has_deviation=True)


def _approximate(text: str) -> Shape | None:
    """Return the shape of the amount in ~10 GB."""
    about = _ABOUT.match(text)
    amount = None if about is None else _amount(" " * about.end() + text[about.end() :])
    if amount is None:
        return None
    return amount._replace(kind=Kind.AMOUNT, is_approximate=True)


def _wrapped(text: str) -> Shape | None:
    for pattern in _WRAPPED:
        match = pattern.search(text)
        if match is not None:
            term = Term(*match.span("digits"))
            return Shape(Kind.WRAPPED, (term,), marks_of(match["digits"]), _is_minus(match["sign"]))
    return None
