"""Text as a cell of a Markdown table, in which it has no markup."""

import html
import re

_PUNCTUATION = r"[!-/:-@\[-`{-~]"
_ENTITY = r"&#?\w+;"
#: A backslash or an underscore within a word does nothing. The last two signs would start a URL.
_ACTIVE = re.compile(
    rf"\\(?={_PUNCTUATION}|[\r\n]|$)|[*`|~]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.", re.I
)
_STARTS_HTML = re.compile(rf"<(?=[A-Za-z/!?])|(?={_ENTITY})&")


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
