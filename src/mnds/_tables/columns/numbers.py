"""Plain numbers and missing values, as people and spreadsheets write them."""

import re

_MISSING = {"", "na", "n/a", "<na>", "nan", "-nan", "nat", "null", "none"}
_MISSING |= {"-", "--", "---", "\u2013", "\u2014"}
#: In English, and those that differ in German, French and Spanish.
SPREADSHEET_ERROR = re.compile(
    r"#(N/[AD]|DIV/0!|(VALUE|NUM|REF|NULL|SPILL|CALC|ERROR|FIELD)!|NAME\?|NV|(WERT|ZAHL|BEZUG)!"
    r"|(VALEUR|NOMBRE)!|NOM\?|\xa1(DIV/0|VALOR|NUM|REF)!)|Err:\d{3}",
    re.I,
)
#: What may stand between thousands, beside the point or comma that is not the decimal mark.
SPACING = " '\u2019\u00a0\u2009\u202f"
#: The hyphen, the minus sign, and the hyphens and dashes that typesetting puts in their place.
MINUSES = "-\u2212\u2010\u2011\u2012\u2013\u2014\uff0d"
SIGN = f"[{MINUSES}+]"


def _unsigned(mark: str, other: str) -> re.Pattern[str]:
    whole = rf"(?:[1-9]\d{{0,2}}(?:[{other}{SPACING}]\d{{3}})+|\d+)"
    digits = rf"(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eEdD]{SIGN}?\d+)?"
    return re.compile(rf"(?:{digits}|(?ai:inf|infinity))(?<!,)")


_UNSIGNED = {".": _unsigned(".", ","), ",": _unsigned(",", ".")}


def is_missing(cell: str) -> bool:
    text = cell.strip()
    return text.lower() in _MISSING or SPREADSHEET_ERROR.fullmatch(text) is not None


def marks_of(digits: str) -> str:
    """Return the decimal marks under which the text is a number without a sign."""
    return "".join(mark for mark, pattern in _UNSIGNED.items() if pattern.fullmatch(digits))


def plain_form(digits: str, mark: str) -> list[tuple[int, str]]:
    """Return the characters of a number that `float` needs: where each is, and what to read."""
    form = []
    for place, character in enumerate(digits):
        if character == mark:
            form.append((place, "."))
        elif character in MINUSES:
            form.append((place, "-"))
        elif character in "dD":  # Fortran's exponent
            form.append((place, "e"))
        elif character not in SPACING + ".,":
            form.append((place, character))
    return form
