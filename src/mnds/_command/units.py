"""Units and currencies, and which units convert to each other."""

import re
from collections.abc import Collection
from decimal import Decimal

Scale = dict[str, Decimal]


def _scale(text: str) -> Scale:
    """Return the sizes in a text such as "1 s sec, 60 min"."""
    scale: Scale = {}
    for entry in text.split(","):
        size, *names = entry.split()
        scale |= dict.fromkeys(names, Decimal(size))
    return scale


_SMALL = _scale("1e-15 f, 1e-12 p, 1e-9 n, 1e-6 u \xb5 \u03bc, 1e-3 m, 1e-2 c")
_LARGE = _scale("1e3 k K, 1e6 M, 1e9 G, 1e12 T, 1e15 P, 1e18 E")
_BINARY = {f"{letter}i": Decimal(1024**power) for power, letter in enumerate("KMGTPE", 1)}
_PREFIXES = {"": Decimal(1)} | _SMALL | _LARGE | _BINARY
_MICRO = "u \xb5 \u03bc"
_USUAL = f"n {_MICRO} m k M G T"


def _prefixed(unit: str, prefixes: str = _USUAL, size: int = 1) -> Scale:
    return {prefix + unit: _PREFIXES[prefix] * size for prefix in ["", *prefixes.split()]}


_COUNTS = _prefixed("", "k K M G T") | _scale("1e6 million, 1e9 B bn billion, 1e12 trillion")
_BYTES = _prefixed("B", "k K M G T P Ki Mi Gi Ti Pi") | _scale("1 byte")
#: As du and Kubernetes write sizes, with the prefix alone.
SHORT_BYTES = _BYTES | _LARGE | _BINARY | {"": Decimal(1)}
_TIMES = _prefixed("s", f"f p n {_MICRO} m") | _scale(
    "1e-3 msec, 1 sec second, 60 m min minute, 3600 h hr hrs hour, 86400 d day, 604800 week"
)
_LENGTHS = _prefixed("m", f"n {_MICRO} m c k") | _scale(
    "0.0254 in, 0.3048 ft, 0.9144 yd, 1609.344 mi mile"
)
_MASSES = _prefixed("g", f"{_MICRO} m k K") | _scale("1e6 t, 453.59237 lb lbs, 28.349523125 oz")
#: Units that convert to each other. A column takes the first scale that has all of its units.
_SCALES = [
    _COUNTS,
    _TIMES,
    _LENGTHS,
    _MASSES,
    _BYTES,
    _prefixed("Wh", size=3600) | _prefixed("J"),
    _prefixed("L", "m c") | _prefixed("l", "m c"),
    _scale("1 %, 0.1 \u2030"),
    *map(_prefixed, ["W", "Hz", "V", "A", "Ah", "N", "Pa", "bps", "bit", "FLOP", "FLOPS"]),
]
#: Only these take the small prefixes: the m of "mb" or "mph" is no thousandth.
_SI_UNITS = re.compile(
    "s|m|g|[Ll]|M|mol|K|A|Ah|V|eV|W|Wh|J|N|Pa|Hz|F|H|C|S|T|Sv|Gy|Bq|bar|rad|[\u03a9\u2126]|[Oo]hm"
)
_KNOWN = {unit for scale in _SCALES for unit in scale if unit}
_KNOWN |= {"x", "\xd7", "\xb0C", "\xb0F", "\xb0", "dB"}
_KNOWN |= {"fps", "rpm", "mph", "mpg", "hp", "psi", "bar"}

CURRENCY = r"[A-Z]{0,2}\$|[\xa2-\xa5\u20a0-\u20bf]|USD|EUR|GBP|JPY|CNY|CHF|CAD|AUD|INR|SEK|NOK|kr"
SYMBOLS = {"USD": "$", "US$": "$", "EUR": "\u20ac", "GBP": "\xa3"}


def singular(unit: str) -> str:
    """Return a unit such as "cores" without its plural."""
    if unit in _KNOWN or len(unit) < 4 or "/" in unit:
        return unit
    return unit.removesuffix("s")


def is_multiplier(unit: str) -> bool:
    """Whether it is a word for a number, as the k of 10k is."""
    return unit in _COUNTS


def is_known_unit(text: str) -> bool:
    """Whether it is a unit or a currency, perhaps squared, cubed or per something."""
    unit = singular(text.partition("/")[0].rstrip("23\xb2\xb3^"))
    return unit in _KNOWN or re.fullmatch(CURRENCY, unit) is not None


def common_scale(units: Collection[str]) -> Scale | None:
    """Return the size of each unit, or None unless they convert. Rates must be per one thing."""
    if len(units) <= 1:
        return dict.fromkeys(units, Decimal(1))
    tops = {unit: unit.partition("/")[0] for unit in units}
    if len({unit.removeprefix(top) for unit, top in tops.items()}) > 1:
        return None
    for scale in [*_SCALES, SHORT_BYTES, *_prefix_scales(set(tops.values()))]:
        if all(top in scale for top in tops.values()):
            return {unit: scale[top] for unit, top in tops.items()}
    return None


def _prefix_scales(units: set[str]) -> list[Scale]:
    """Return the scales of the bases that the shortest unit may be a prefix away from."""
    shortest = min(sorted(units), key=len)
    scales = []
    for base in (shortest, shortest[1:], shortest[2:]):
        if _SI_UNITS.fullmatch(base):
            scales.append(_prefixed(base, " ".join(_SMALL | _LARGE)))
        elif base.isalpha() and base not in ("i", "ph"):  # Mph is not a million of anything
            scales.append(_prefixed(base, " ".join(_LARGE | _BINARY)))
    return scales
