"""The names of columns, as the user writes them."""

import re
from collections.abc import Collection, Iterable, Sequence

from mnds._tables.columns.shapes import without_emphasis
from mnds._tables.markup import unescaped
from mnds._tables.options import Options
from mnds._text import one_line

OPERATOR = re.compile(r"<=|>=|!=|==|[<>=]")
_LEVEL = re.compile(r"'([^']*)'|(\d+)")
_LEVELS = re.compile(r"\('[^']*'(?:, (?:'[^']*'|\d+))+\)")
#: What output/text.py puts before a cell that a spreadsheet would run, in a name or a list of them.
_GUARD = re.compile(r"(^|, ?)'(?=[=+\-@])")
_NAMES_SHOWN = 8


def plain_text(cell: str) -> str:
    """Return a cell as conditions and groups see it: on one line, and neither bold nor italic."""
    return one_line(without_emphasis(cell))


def plain_name(name: str) -> str:
    """Return a column's name on one line. Its levels are joined, if pandas stored it as a tuple."""
    if "'" not in name:
        return one_line(name)
    return _GUARD.sub(r"\1", one_line(_LEVELS.sub(_joined_levels, name)))


def _joined_levels(match: re.Match[str]) -> str:
    levels = [word or number for word, number in _LEVEL.findall(match[0])]
    return "_".join(filter(None, levels))


def key_of(name: str) -> str:
    """Return the form in which names match, whatever their case, spacing and Markdown escapes."""
    return plain_name(unescaped(name)).casefold()


def keys_in(listed: str, known: Collection[str]) -> list[str]:
    """Return the keys in a comma-separated list. A known key may hold commas itself."""
    parts = key_of(listed).split(",")
    most_parts = 1 + max((key.count(",") for key in known), default=0)
    keys = []
    start = 0
    while start < len(parts):
        end = min(start + most_parts, len(parts))
        while end > start + 1 and ",".join(parts[start:end]).strip() not in known:
            end -= 1
        keys.append(",".join(parts[start:end]).strip())
        start = end
    return keys


def split_condition(condition: str, known: Collection[str]) -> tuple[str, str, str] | None:
    """Return its column, operator and value, or None. A known key may hold an operator itself."""
    splits = [
        (condition[: match.start()], match[0], condition[match.end() :].strip())
        for match in OPERATOR.finditer(condition)
    ]
    after_known = [split for split in splits if key_of(split[0]) in known]
    return next(iter(after_known + splits), None)


def has_named_columns(names: Iterable[str], options: Options) -> bool:
    """Whether these include every column that the options give by name, as is so if none do."""
    known = {key_of(name).strip("*`") for name in names}
    wanted = [key for listed in options.lists_of_columns() for key in keys_in(listed, known)]
    for condition in options.require:
        split = split_condition(condition, known)
        if split is not None:
            wanted.append(key_of(split[0]))
    return all(key in known or key.isdecimal() for key in wanted)


def shortened(names: Sequence[str], most: int = _NAMES_SHOWN) -> str:
    """Return the names for a message: all of them, or a few and a count."""
    if len(names) <= most:
        return ", ".join(names)
    shown = most // 2
    return f"{', '.join(names[:shown])} and {len(names) - shown:,} more"
