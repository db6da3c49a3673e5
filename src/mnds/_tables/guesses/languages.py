"""Text in a language that is not read. It is named, since no option about tables could help."""

import json
import re
from itertools import pairwise

from mnds._tables import UserError

EXPORT = "export the table as CSV or Parquet"
_INSPECTED = 4096
_COMMENTS = re.compile(r"(?:\s*(?:(?://|#)[^\n]*|/\*.*?\*/))*\s*", re.S)
_MARKUP = re.compile(
    r"\A<(\?xml|!doctype|!--|html|head|body|div|p|h\d|style)[\s>]|^\s*<(table|tr)[\s>]", re.I | re.M
)
_JAVASCRIPT = re.compile(
    r"((export +)?(const|let|var) +[\w$]+|(window|module|exports)\.[\w$.]+) *=|export default\b"
)
_YAML_KEY = r"""[\w"'][^:,;\t|]*:"""
_YAML_LINE = re.compile(rf" *(- .*|{_YAML_KEY}( .*)?|---|#.*)")
_YAML_OPENING = re.compile(rf" *(- {_YAML_KEY}.*|{_YAML_KEY})")


def refuse_other_languages(text: str, is_delimiter_given: bool) -> None:
    """Raise if the text is XML, HTML, JavaScript, YAML, or JSON that holds no list of records."""
    comments = _COMMENTS.match(text, 0, _INSPECTED)
    text = text[comments.end() if comments else 0 :]
    start = text[:_INSPECTED]
    if _MARKUP.search(start):
        raise UserError(f"the file is XML or HTML, which mnds does not read; {EXPORT}")
    if _JAVASCRIPT.match(start):
        raise UserError("the file is JavaScript, which mnds does not read; save its data as JSON")
    if not is_delimiter_given and _is_yaml(start):
        raise UserError("the file is YAML, which mnds does not read; save it as JSON or CSV")
    is_json = re.match(r'\{\s*"', start)
    if is_json or (start.startswith(("[", "{")) and _starts_with_json(text)):
        raise other_json()


def other_json() -> UserError:
    return UserError(
        f"the file is JSON, but no list of records; {EXPORT}, "
        "as pandas.read_json(FILE).to_csv() does"
    )


def _starts_with_json(text: str) -> bool:
    """Whether it starts with a value that ends its line, unlike a cell such as [64, 32]."""
    try:
        end = json.JSONDecoder().raw_decode(text)[1]
    except (ValueError, RecursionError):
        return False
    return not text[end : end + 80].partition("\n")[0].strip()


def _is_yaml(start: str) -> bool:
    """Whether nearly all lines are keys or items, and one holds others, as no table's row does."""
    lines = [line.rstrip() for line in start.splitlines() if line.strip()]
    if sum(_YAML_LINE.fullmatch(line) is not None for line in lines) < 0.8 * len(lines):
        return False
    return any(_holds_next(line, following) for line, following in pairwise(lines))


def _holds_next(line: str, following: str) -> bool:
    if re.match(rf" *- \{{{_YAML_KEY}", line):  # a record on one line
        return True
    is_deeper = _indent(following) > _indent(line) or (line.endswith(":") and following[0] == "-")
    return is_deeper and _YAML_OPENING.fullmatch(line) is not None


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip(" "))
