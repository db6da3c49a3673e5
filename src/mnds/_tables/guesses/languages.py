"""Text in a language that is not read. It is named, since no option about tables could help."""

import json
import re
from collections.abc import Sequence
from itertools import pairwise

from mnds._tables import UserError
from mnds._tables.grid import Row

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
#: A rule of box characters, and then a row.
_BOX = re.compile(r"^ *[\u250c-\u257f][\u2500-\u257f]{2,} *\r?\n *[\u2502\u2503\u2551]", re.M)
_POLARS_NUMBER = re.compile(r"[iuf](8|16|32|64|128)")
_POLARS_TYPE = re.compile(
    rf"{_POLARS_NUMBER.pattern}|str|bool|cat|enum|null|binary|date|time|object|\w+\[.*|\u2026|\.\.\.|"
)
_ROWS_ABOVE_TYPES = 4
_MAY_BE_CUT = "such a print may be cut short, so export the table as CSV"


def refuse_other_languages(text: str, skip: int, is_delimiter_given: bool) -> None:
    """Raise if the text is XML, HTML, JavaScript, YAML, JSON with no records, or a drawn box."""
    has_box = _BOX.search("".join(text[:_INSPECTED].splitlines(keepends=True)[skip:]))
    comments = _COMMENTS.match(text, 0, _INSPECTED)
    text = text[comments.end() if comments else 0 :]
    start = text[:_INSPECTED]
    if _MARKUP.search(start):
        raise UserError(f"the file is XML or HTML, which mnds does not read; {EXPORT}")
    if _JAVASCRIPT.match(start):
        raise UserError("the file is JavaScript, which mnds does not read; save its data as JSON")
    if not is_delimiter_given and _is_yaml(start):
        raise UserError("the file is YAML, which mnds does not read; save it as JSON or CSV")
    if not is_delimiter_given and has_box:
        raise UserError(
            f"the table is drawn with box characters; {_MAY_BE_CUT}: by write_csv(FILE) in polars "
            "or DuckDB, or after .mode csv in the shell of sqlite or DuckDB"
        )
    is_json = re.match(r'\{\s*"', start)
    if is_json or (start.startswith(("[", "{")) and _starts_with_json(text)):
        raise other_json()


def refuse_printed_types(rows: Sequence[Row]) -> None:
    """Raise if a row under the header has the types of the columns, as polars prints them."""
    for _, cells, _ in rows[1:_ROWS_ABOVE_TYPES]:
        if all(map(_POLARS_TYPE.fullmatch, cells)) and any(map(_POLARS_NUMBER.fullmatch, cells)):
            raise UserError(f"the table is as polars prints it; {_MAY_BE_CUT}, by write_csv(FILE)")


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
