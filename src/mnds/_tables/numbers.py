"""Plain numbers and missing values, as people and spreadsheets write them."""

import re

_MISSING = {"", "na", "n/a", "<na>", "nan", "-nan", "nat", "null", "none", "-", "\u2013", "\u2014"}
#: In English, and those that differ in German, French and Spanish.
SPREADSHEET_ERROR = re.compile(
    r"#(N/[AD]|DIV/0!|(VALUE|NUM|REF|NULL|SPILL|CALC|ERROR|FIELD)!|NAME\?|NV|(WERT|ZAHL|BEZUG)!"
    r"|(VALEUR|NOMBRE)!|NOM\?|\xa1(DIV/0|VALOR|NUM|REF)!)|Err:\d{3}",
    re.I,
)
SPACING = " '\u2019\u00a0\u202f"


def _number(mark: str, other: str) -> re.Pattern[str]:
    whole = rf"(?:[1-9]\d{{0,2}}(?:[{other}{SPACING}]\d{{3}})+|\d+)"
    digits = rf"(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?"
    return re.compile(rf"[+\-\u2212]?(?:{digits}|(?ai:inf|infinity))(?<!,)")


#: What a number looks like under each decimal mark, thousands separators included.
NUMBER = {".": _number(".", ","), ",": _number(",", ".")}
SWAP_MARKS = str.maketrans(".,", ",.")
_PLAIN = str.maketrans(dict.fromkeys(SPACING + ",", "") | {"\u2212": "-"})


def is_missing(cell: str) -> bool:
    return (text := cell.strip()).lower() in _MISSING or bool(SPREADSHEET_ERROR.fullmatch(text))


def marks_of(cell: str) -> list[str]:
    """The decimal marks under which it is a number."""
    return [mark for mark, pattern in NUMBER.items() if pattern.fullmatch(cell.strip())]


def is_number(cell: str) -> bool:
    return bool(marks_of(cell))


def plain(cell: str) -> str | None:
    """As `float` reads it, if it is a number with a decimal point."""
    return text.translate(_PLAIN) if NUMBER["."].fullmatch(text := cell.strip()) else None
