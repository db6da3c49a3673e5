"""What one cell holds: nothing, a number as people write it, a date, a truth value or text."""

import re
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from mnds._command.units import CURRENCY, SYMBOLS, common_scale, singular


class Kind(Enum):
    MISSING = auto()
    NUMBER = auto()  # 1,234.5
    AMOUNT = auto()  # $5, 45%, 1:02:03, 5.2 ± 0.3, ~10
    WRAPPED = auto()  # tensor(0.31), 4.5/5, run7
    DATE = auto()
    TRUTH = auto()
    TEXT = auto()


class Cell(NamedTuple):
    kind: Kind
    #: Digits and their unit. They add up, as in 1h 30m, and the smallest unit is the last.
    terms: tuple[tuple[str, str], ...] = ()
    is_negative: bool = False
    currency: str = ""
    wrapper: str = ""  # the cell with # for its number, such as tensor(#)
    remark: str = ""  # on how it was read, if there is another way

    @property
    def is_numeric(self) -> bool:
        return self.kind is Kind.NUMBER or self.kind is Kind.AMOUNT

    @property
    def unit(self) -> str:
        return self.terms[-1][1]


_LONGEST = 120  # characters of a cell that is more than a plain number
_MISSING = {"", "na", "n/a", "<na>", "nan", "-nan", "nat", "null", "none"}
_MISSING |= {"-", "--", "---", "\u2013", "\u2014"}
#: In English, and those that differ in German, French and Spanish.
_SPREADSHEET_ERROR = re.compile(
    r"#(N/[AD]|DIV/0!|(VALUE|NUM|REF|NULL|SPILL|CALC|ERROR|FIELD)!|NAME\?|NV|(WERT|ZAHL|BEZUG)!"
    r"|(VALEUR|NOMBRE)!|NOM\?|\xa1(DIV/0|VALOR|NUM|REF)!)|Err:\d{3}",
    re.I,
)
#: What may stand between thousands, beside the point or comma that is not the decimal mark.
_SPACING = " '\u2019\u00a0\u2009\u202f"
#: The hyphen, the minus sign, and the hyphens and dashes that typesetting puts in their place.
_MINUSES = "-\u2212\u2010\u2011\u2012\u2013\u2014\uff0d"
_SIGN = f"[{_MINUSES}+]"


def _unsigned(mark: str, other: str) -> re.Pattern[str]:
    whole = rf"(?:[1-9]\d{{0,2}}(?:[{other}{_SPACING}]\d{{3}})+|\d+)"
    digits = rf"(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eEdD]{_SIGN}?\d+)?"
    return re.compile(rf"(?:{digits}|(?ai:inf|infinity))(?<!,)")


def _to_python(mark: str, other: str) -> dict[int, str | None]:
    """Return how to translate digits for Python. D is Fortran's exponent."""
    changes = {mark: ".", "d": "e", "D": "e"} | dict.fromkeys(_MINUSES, "-")
    return str.maketrans({**changes, **dict.fromkeys(_SPACING + other)})


#: Each by the decimal mark.
_UNSIGNED = {".": _unsigned(".", ","), ",": _unsigned(",", ".")}
_TO_PYTHON = {".": _to_python(".", ","), ",": _to_python(",", ".")}

_DIGITS = rf"(?:\d[\d.,{_SPACING}]*)?[.,]?\d(?:[eE]{_SIGN}?\d+)?"
_UNIT = r"(?:[^\W\d_]|[%\u2030\xb0\xd7/])(?:[^\W\d_]|[/\xb7]|(?<=m)\^?[23])*"
_EMPHASIS = re.compile(r"(?<![\w*])(\*{1,3}|_{1,2}|`)(?=[^\s*_])(.+?)\1(?![\w*])")
_AMOUNT = re.compile(
    rf"(?P<open>\()?(?P<sign>{_SIGN}?)(?P<before>{CURRENCY})?\s?(?P<inner_sign>{_SIGN}?)"
    rf"(?P<digits>{_DIGITS})\s*(?P<unit>{_UNIT})??\s?(?P<after>{CURRENCY})?(?(open)\))"
)
_CLOCK = re.compile(
    r"(?:(?P<d>-?\d+) days?,? \+?|(?P<sign>-))?(?:(?P<h>\d+):(?=\d\d?:))?"
    r"(?P<min>\d+):(?P<s>[0-5]\d(?:[.,]\d+)?)"
)
_TERM = re.compile(r"(\d+(?:[.,]\d+)?) ?([a-z\xb5]+),? ?")
_TERMS = re.compile(rf"(?P<sign>-?)(?:{_TERM.pattern}){{2,}}+")
PLUS_MINUS = r"\xb1|\+/?-|\$?\\pm\$?"
_DEVIATION = re.compile(
    rf"(?P<mean>\D*\d.*?)(?:(?:{PLUS_MINUS})(?P<plain>.+)|\((?:{PLUS_MINUS})?(?P<inner>[^()]+)\))"
)
_DATE = re.compile(r"\d{4}-\d\d(-\d\d([T ]\d\d:\d\d(:\d\d([.,]\d+)?)? ?(Z|[+-][\d:]+)?)?)?")
_INNER = rf"(?:[1-9]\d{{0,2}}(?:,\d{{3}})+(?!\d)|\d+)(?:\.\d*|,\d+)?(?:[eEdD]{_SIGN}\d+|[eE]\d+)?"
#: A number that stands by itself, as in np.float64(1.5), comes before one that ends a word.
_WRAPPED = [
    re.compile(rf"(?<![\w.])(?P<sign>{_SIGN}?)(?P<digits>{_INNER}|\.\d+)"),
    re.compile(rf"(?P<sign>)(?P<digits>{_INNER})"),
]


def without_emphasis(cell: str) -> str:
    """Return the cell without Markdown's marks of bold, italics and code."""
    return _EMPHASIS.sub(r"\2", cell) if len(cell) <= _LONGEST else cell


def is_missing(cell: str) -> bool:
    text = cell.strip()
    return text.lower() in _MISSING or _SPREADSHEET_ERROR.fullmatch(text) is not None


@lru_cache(maxsize=4096)
def read_cell(cell: str) -> Cell:
    text = without_emphasis(cell.strip()).strip()
    if is_missing(text):
        return Cell(Kind.MISSING)
    digits = text[1:] if text[0] in _MINUSES + "+" else text
    if _is_number(digits) and "d" not in digits.lower():  # 1d2 may be a hash
        return Cell(Kind.NUMBER, ((digits, ""),), text[0] in _MINUSES)
    if len(text) > _LONGEST:
        return Cell(Kind.TEXT)
    if text.lower() in ("true", "false"):
        return Cell(Kind.TRUTH, (("1" if text.lower() == "true" else "0", ""),))
    if _DATE.fullmatch(text):
        return Cell(Kind.DATE)
    amount = _amount(text.lstrip("~\u2248\u223c")) or _mean(text)
    return amount or _wrapped(text) or Cell(Kind.TEXT)


def value_of(cell: Cell, mark: str) -> Decimal | None:
    """Return the cell's number in its smallest unit, or None if it has another decimal mark."""
    scale = common_scale({unit for _, unit in cell.terms}) or {}
    total = Decimal(0)
    for digits, unit in cell.terms:
        if not _UNSIGNED[mark].fullmatch(digits.removeprefix("-")):
            return None
        total += Decimal(digits.translate(_TO_PYTHON[mark])) * scale[unit] / scale[cell.unit]
    return -total if cell.is_negative else total


def _is_number(digits: str) -> bool:
    return any(pattern.fullmatch(digits) for pattern in _UNSIGNED.values())


def _is_minus(sign: str) -> bool:
    return sign not in ("", "+")


def _amount(text: str) -> Cell | None:
    text = text.strip()
    return _single_amount(text) or _clock(text) or _sum_of_amounts(text)


def _single_amount(text: str) -> Cell | None:
    match = _AMOUNT.fullmatch(text)
    if match is None or not _is_number(match["digits"]):
        return None
    unit = singular(match["unit"] or "")
    currency = match["before"] or match["after"] or ""
    has_minus = _is_minus(match["sign"]) or _is_minus(match["inner_sign"])
    is_bracketed = match["open"] is not None and not has_minus
    return Cell(
        Kind.AMOUNT,
        ((match["digits"], "th" if unit in ("st", "nd", "rd") else unit),),
        is_negative=has_minus or is_bracketed,
        currency=SYMBOLS.get(currency, currency),
        remark="brackets as a minus" if is_bracketed else "",
    )


def _clock(text: str) -> Cell | None:
    """Read 1:02:03. In pandas' -1 days +23:59:59, only the days are negative."""
    match = _CLOCK.fullmatch(text)
    if match is None:
        return None
    terms = tuple((match[unit], unit) for unit in ("d", "h", "min", "s") if match[unit])
    return Cell(Kind.AMOUNT, terms, bool(match["sign"]))


def _sum_of_amounts(text: str) -> Cell | None:
    match = _TERMS.fullmatch(text)
    terms = [(digits, singular(unit)) for digits, unit in _TERM.findall(text)]
    scale = common_scale({unit for _, unit in terms})
    if match is None or scale is None:
        return None
    terms.sort(key=lambda term: -scale[term[1]])
    return Cell(Kind.AMOUNT, tuple(terms), bool(match["sign"]))


def _mean(text: str) -> Cell | None:
    """Read the mean in 5.2 ± 0.3 or 5.2 (0.3)."""
    match = _DEVIATION.fullmatch(text)
    if match is None:
        return None
    mean, deviation = _amount(match["mean"]), _amount(match["plain"] or match["inner"])
    if mean is None or deviation is None:
        return None
    if match["plain"] and not mean.unit and deviation.unit != "%":  # as in 5.2 ± 0.3 ms
        mean = mean._replace(terms=((mean.terms[0][0], deviation.unit),))
    return mean._replace(remark="by its means")


def _wrapped(text: str) -> Cell | None:
    for pattern in _WRAPPED:
        match = pattern.search(text)
        if match is not None:
            wrapper = f"{text[: match.start()]}#{text[match.end() :]}"
            terms = ((match["digits"], ""),)
            return Cell(Kind.WRAPPED, terms, _is_minus(match["sign"]), wrapper=wrapper)
    return None
