"""Amounts: prices, percentages, durations and other numbers with units."""

import re
from collections.abc import Collection
from decimal import Decimal
from typing import NamedTuple

from mnds._tables.numbers import SPACING, is_number


def _scale(text: str) -> dict[str, Decimal]:
    sizes = (part.split() for part in text.split(","))
    return {name: Decimal(size) for size, *names in sizes for name in names}


def _metric(unit: str, prefixes: str = "nu\xb5\u03bcmkMGT") -> dict[str, Decimal]:
    sizes = _scale("1e-9 n, 1e-6 u \xb5 \u03bc, 1e-3 m, 1e-2 c, 1e3 k K, 1e6 M, 1e9 G, 1e12 T")
    return {unit: Decimal(1)} | {prefix + unit: sizes[prefix] for prefix in prefixes}


#: Units that convert to each other. A column takes the first scale that has all of its units.
_SCALES = [
    {"": Decimal(1)} | _scale("1e3 k K, 1e6 M million, 1e9 B G bn billion, 1e12 T"),
    _metric("s", "nu\xb5\u03bcm")
    | _scale(
        "1e-3 msec, 1 sec second, 60 m min minute, 3600 h hr hrs hour, 86400 d day, 604800 week"
    ),
    _metric("m", "nu\xb5\u03bcmck") | _scale("0.0254 in, 0.3048 ft, 0.9144 yd, 1609.344 mi mile"),
    _metric("g", "u\xb5\u03bcmkK") | _scale("1e6 t, 453.59237 lb lbs, 28.349523125 oz"),
    _metric("B", "kKMGT")
    | _scale("1 byte")
    | {f"{p}iB": Decimal(1024**n) for n, p in enumerate("KMGT", 1)},
    _metric("Wh") | {unit: size / 3600 for unit, size in _metric("J").items()},
    _metric("L", "mc") | _metric("l", "mc"),
    _scale("1 %, 0.1 \u2030"),
    *map(_metric, ["W", "Hz", "V", "A", "Ah", "N", "Pa", "bps", "bit", "FLOP", "FLOPS"]),
]
_KNOWN = {unit for scale in _SCALES for unit in scale} - {""}
_KNOWN |= {
    "x",
    "\xd7",
    "\xb0C",
    "\xb0F",
    "\xb0",
    "dB",
    "fps",
    "rpm",
    "mph",
    "mpg",
    "hp",
    "psi",
    "bar",
}
_CURRENCY = r"[A-Z]{0,2}\$|[\xa2-\xa5\u20a0-\u20bf]|USD|EUR|GBP|JPY|CNY|CHF|CAD|AUD|INR|SEK|NOK|kr"
_SYMBOLS = {"USD": "$", "US$": "$", "EUR": "\u20ac", "GBP": "\xa3"}
_DIGITS = rf"[+\-\u2212]?(?:\d[\d.,{SPACING}]*)?[.,]?\d(?:[eE][+-]?\d+)?"
_UNIT = r"(?:[^\W\d_]|[%\u2030\xb0\xd7/])(?:[^\W\d_]|[/\xb7]|(?<=m)\^?[23])*"
_SINGLE = re.compile(
    rf"(?P<sign>[+\-\u2212]?)(?P<before>{_CURRENCY})?\s?(?P<number>{_DIGITS})(?P<gap>\s?)"
    rf"(?:(?P<unit>{_UNIT})??\s?(?P<after>{_CURRENCY})?)"
)
_TERM = re.compile(r"(\d+(?:[.,]\d+)?) ?([a-z\xb5]+),? ?")
_CLOCK = re.compile(r"(?:(-?\d+) days?,? \+?|(-))?(?:(\d+):(?=\d\d?:))?(\d+):([0-5]\d(?:[.,]\d+)?)")


class Amount(NamedTuple):
    terms: list[tuple[str, str]]  # numbers, as written, and their units; they add up
    currency: str = ""
    negated: bool = False


def _singular(unit: str) -> str:
    return unit if unit in _KNOWN or len(unit) < 4 or "/" in unit else unit.removesuffix("s")


def is_known_unit(text: str) -> bool:
    unit = _singular(text.partition("/")[0].rstrip("23\xb2\xb3^"))
    return unit in _KNOWN or bool(re.fullmatch(_CURRENCY, unit))


def _is_unit(unit: str, attached: bool) -> bool:
    """Labels such as 1st, 2b and 12A are not amounts."""
    if attached and len(unit) == 1:
        return unit in "%\u2030\xb0\xd7smhdgkKMBGxWV"
    return not attached or unit not in ("st", "nd", "rd", "th")


def amount_of(cell: str) -> Amount | None:
    text = cell.strip()
    if is_number(text):
        return Amount([(text, "")])
    if len(text) > 60:
        return None
    if bracketed := text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = text[1:-1]
    if (single := _SINGLE.fullmatch(text)) and is_number(single["number"]):
        unit, currency = single["unit"] or "", single["before"] or single["after"] or ""
        if unit and not _is_unit(unit, not single["gap"]):
            return None
        negated = bracketed or single["sign"] not in "+"
        return Amount(
            [(single["number"], _singular(unit))], _SYMBOLS.get(currency, currency), negated
        )
    if clock := _CLOCK.fullmatch(text):
        days, minus, *parts = clock.groups()
        terms = zip((parts[2], parts[1], parts[0], days), ("s", "min", "h", "d"), strict=True)
        return Amount([(number, unit) for number, unit in terms if number], "", bool(minus))
    if not _TERM.sub("", text.removeprefix("-")):  # such as 1h 30m
        listed = [(number, _singular(unit)) for number, unit in _TERM.findall(text)]
        if len(listed) > 1 and common_scale({unit for _, unit in listed}):
            return Amount(listed, "", text.startswith("-"))
    return None


def common_scale(units: Collection[str]) -> dict[str, Decimal] | None:
    """The size of each, if they convert. Rates do if they are per the same thing."""
    if len(units) <= 1:
        return dict.fromkeys(units, Decimal(1))
    tops = {unit: unit.partition("/")[0] for unit in units}
    if len({unit.removeprefix(top) for unit, top in tops.items()}) == 1:
        for scale in _SCALES:
            if all(top in scale for top in tops.values()):
                return {unit: scale[top] for unit, top in tops.items()}
    return None
