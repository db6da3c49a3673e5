"""The names of columns as the user writes them, and options as a message advises them."""

import re
import shlex
from collections.abc import Collection, Sequence

from mnds._command.cells import without_emphasis
from mnds._text import one_line

_OPERATOR = re.compile(r"<=|>=|!=|==|[<>=]")
_LEVEL = re.compile(r"'([^']*)'|(\d+)")
_LEVELS = re.compile(r"\('[^']*'(?:, (?:'[^']*'|\d+))+\)")
#: What is written before a cell that a spreadsheet would run, in a name or a list of them.
_APOSTROPHE = re.compile(r"(^|, ?)'(?=[=+\-@])")


def plain_text(cell: str) -> str:
    """Return a cell as conditions and groups see it: on one line, and neither bold nor italic."""
    return one_line(without_emphasis(cell))


def plain_name(name: str) -> str:
    """Return a column's name so too. Its levels are joined, if pandas stored it as a tuple."""
    return _APOSTROPHE.sub(r"\1", plain_text(_LEVELS.sub(_joined_levels, name)))


def _joined_levels(match: re.Match[str]) -> str:
    levels = [word or number for word, number in _LEVEL.findall(match[0])]
    return "_".join(filter(None, levels))


def key_of(name: str) -> str:
    """Return the form in which names match, whatever their case and spacing."""
    return plain_name(name).casefold()


def words_of(name: str) -> list[str]:
    """Return the words of a name such as peak_mem or peakMem, in lower case."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold())


def keys_in(lists: Sequence[str], known: Collection[str]) -> list[str]:
    """Return the keys in comma-separated lists. A known key may hold commas itself."""
    most_parts = 1 + max((key.count(",") for key in known), default=0)
    keys = []
    for listed in lists:
        parts = key_of(listed).split(",")
        while parts:
            length = min(most_parts, len(parts))
            while length > 1 and ",".join(parts[:length]).strip() not in known:
                length -= 1
            keys.append(",".join(parts[:length]).strip())
            del parts[:length]
    return keys


def split_condition(condition: str, known: Collection[str]) -> tuple[str, str, str] | None:
    """Return its column's key, its operator and its value. A known key may hold an operator."""
    splits = [
        (key_of(condition[: match.start()]), match[0], condition[match.end() :].strip())
        for match in _OPERATOR.finditer(condition)
    ]
    return next((split for split in splits if split[0] in known), splits[0] if splits else None)


def column_numbered(key: str, width: int) -> int | None:
    """Return the column that a key such as "2" counts to, if there is one."""
    is_number = key.isdecimal() and len(key) < 10
    return int(key) - 1 if is_number and 1 <= int(key) <= width else None


def option(flag: str, value: str) -> str:
    """Return the option, quoted for a shell."""
    joiner = "=" if value.startswith("-") else " "  # or the value would pass for another option
    return flag + joiner + shlex.quote(value)


def shortened(names: Sequence[str], most: int = 8) -> str:
    """Return the names for a message: all of them, or a few and a count."""
    if len(names) <= most:
        return ", ".join(names)
    return f"{', '.join(names[: most // 2])} and {len(names) - most // 2:,} more"
