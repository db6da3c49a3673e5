"""Markdown's marks within a cell: reading past them, and writing text so that it has none."""

import html
import re

_PUNCTUATION = r"[!-/:-@\[-`{-~]"
_ENTITY = r"&#?\w+;"
_ESCAPED = re.compile(
    rf"(?P<code>`[^`]+`)|\\(?P<sign>{_PUNCTUATION})|(?P<entity>{_ENTITY})|<br ?/?>"
)
#: A backslash or an underscore within a word does nothing. The last two signs would start a URL.
_ACTIVE = re.compile(
    rf"\\(?={_PUNCTUATION}|[\r\n]|$)|[*`|~]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.", re.I
)
_STARTS_HTML = re.compile(rf"<(?=[A-Za-z/!?])|(?={_ENTITY})&")
_LINK = re.compile(r"!?\[([^\[\]]*)\]\([^ ]*\)|</?[A-Za-z][^<>]*>")


def unescaped(cell: str) -> str:
    """Return the text that a cell's escapes, entities and line breaks stand for."""
    may_have_any = "\\" in cell or "&" in cell or "<" in cell
    return _ESCAPED.sub(_meaning, cell) if may_have_any else cell


def _meaning(match: re.Match[str]) -> str:
    if match["code"]:  # within which only a table's own escape counts
        return match["code"].replace("\\|", "|")
    if match["entity"]:
        return html.unescape(match["entity"])
    return match["sign"] or "\n"


def escaped(text: str) -> str:
    """Return a cell that shows as that text."""
    text = _ACTIVE.sub(r"\\\g<0>", text)
    if "](" in text:  # without that, a bracket starts no link
        text = text.replace("[", "\\[")
    text = _STARTS_HTML.sub(lambda match: html.escape(match[0]), text)
    return _with_line_breaks(text)


def in_one_cell(markdown: str) -> str:
    """Return Markdown with only those changes that keep it in its cell."""
    return _with_line_breaks(markdown.replace("|", "\\|"))


def _with_line_breaks(text: str) -> str:
    return re.sub(r"\r\n?|\n", "<br>", text)


def without_links(cell: str) -> str:
    """Return the cell with each link as its text, and no HTML tags, unless they are all of it."""
    return _LINK.sub(lambda match: match[1] or "", cell).strip() or cell
