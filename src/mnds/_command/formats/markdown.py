"""Tables within a document: those of Markdown, those ruled with +---+, and any in a code fence."""

import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby, takewhile
from typing import Any

from mnds._command import UserError
from mnds._command.assembly import assemble, lost_row
from mnds._command.formats.choosing import Candidate, candidate
from mnds._command.formats.delimited import likeliest_split
from mnds._command.formats.json_records import json_candidates
from mnds._command.formats.others import reading_as
from mnds._command.header import Layout, Row, find_layout, first_rows, trimmed
from mnds._command.options import Options
from mnds._command.table import Table

_MOST_BARS = 500_000
_MOST_FENCES = 200
_LINE_END = re.compile(r"\r\n?|\n")
_BAR = re.compile(r"(?<!\\)\|")
_MARKDOWN = re.compile(r"^[ >]*+(?:```|~~~|(?=.*\|)(?=.*(?:--|:-|-:|\|-\|))[-:| ]++\r?$)", re.M)
_RULE = re.compile(r"^ *+(?=.*\+)[+|]?[-=:]{2,}+(?:\+[-=:]{2,}+)*+[+|]? *+\r?$", re.M)


def first_sign_of_document(text: str) -> int:
    """Return the first line that has a fence or a table's rule, or a huge number if none has."""
    start = text[: 1 << 20]
    places = [sign.start() for sign in (_MARKDOWN.search(start), _RULE.search(start)) if sign]
    return start.count("\n", 0, min(places)) + 1 if places else sys.maxsize


def document_candidates(text: str, options: Options) -> list[Candidate]:
    if options.delimiter not in (None, "|") and "```" not in text:
        return []
    text = _LINE_END.sub("\n", text)
    if _RULE.search(text):
        return _Document(text, options).ruled_tables()
    return _Document(text, options).markdown_tables() if _MARKDOWN.search(text) else []


def _between_bars(line: str) -> list[str]:
    cells = _BAR.split(line.lstrip("> ").strip().removeprefix("|"))
    return [cell.strip() for cell in cells[: len(cells) - (len(cells) > 1 and not cells[-1])]]


class _Document:
    def __init__(self, text: str, options: Options) -> None:
        self.text, self.options = text, options
        self.lines = text.split("\n")
        self.in_tables: set[int] = set()  # the lines, from 1, that some table has
        self.found: list[Candidate] = []

    def ruled_tables(self) -> list[Candidate]:
        """Return each run of lines that all have bars or are rules, and has both."""
        numbered = enumerate(self.lines, 1)
        for _, run in groupby(numbered, lambda each: "|" in each[1] or bool(_RULE.match(each[1]))):
            lines = dict(run)
            rules = [text for text in lines.values() if _RULE.match(text)]
            if rules and len(rules) < len(lines):
                has_border = rules[0].strip()[0] in "+|"
                split = _between_bars if has_border else _split_at_bars
                rows = [(n, split(text)) for n, text in lines.items() if not _RULE.match(text)]
                self._add(rows, self.options, None)
        return self.found

    def markdown_tables(self) -> list[Candidate]:
        if self.text.count("|") > _MOST_BARS:
            raise UserError(f"the Markdown is past the limit of {_MOST_BARS:,} cells; save a CSV")
        with reading_as("Markdown"):
            from markdown_it import MarkdownIt

            tokens = MarkdownIt("zero").enable(["table", "fence", "blockquote"]).parse(self.text)
        self._inline = MarkdownIt("zero", {"html": True})
        self._inline.enable(["escape", "entity", "backticks", "html_inline"])
        for rows in _rows_of_tables(tokens):
            self._add_markdown(rows)
        for fence in [token for token in tokens if token.type == "fence"][:_MOST_FENCES]:
            assert fence.map is not None
            self._add_fence(fence.content, fence.map[0] + 1)
        return self.found

    def _add_markdown(self, rows: list[Row]) -> None:
        """The library pads short rows, cuts long ones, and takes prose under a table for rows."""
        spellings: dict[str, str] = {}
        header = rows[0][0]
        whole = []
        for line, cells in takewhile(lambda row: "|" in self.lines[row[0] - 1], rows):
            written = _between_bars(self.lines[line - 1])
            texts = [self._text_of(cell) for cell in cells[: len(written)]]
            spellings |= {new: old for new, old in zip(texts, written, strict=False) if new != old}
            self.in_tables.add(line)
            if self.lines[line - 1] != self.lines[header]:  # the rule may come again
                whole.append((line, texts + written[len(texts) :]))
        self.in_tables.add(header + 1)
        has_header = bool(trimmed(whole[0][1])) and self.options.header is not False
        self._add(whole[not has_header :], replace(self.options, header=has_header), spellings)

    def _text_of(self, cell: str) -> str:
        """Return the text that a cell's escapes, entities and line breaks stand for."""
        if not re.search(r"[\\&<]", cell):
            return cell
        parts = []
        for token in self._inline.parseInline(cell)[0].children or []:
            if token.type == "code_inline":
                parts.append(token.markup + token.content + token.markup)
            elif token.type == "html_inline" and re.fullmatch(r"<br ?/?>", token.content):
                parts.append("\n")
            else:
                parts.append(token.content)
        return "".join(parts)

    def _add(self, rows: list[Row], options: Options, spellings: dict[str, str] | None) -> None:
        first = first_rows(rows)
        if not first:
            return
        layout = find_layout(first, options)
        if layout.heading:  # or else it is rows that were cut off from another table
            self.in_tables.update(line for line, _ in rows)

        def read() -> Table:
            self._refuse_lost_rows(layout, _between_bars, {line for line, _ in rows}, number)
            table = assemble(rows, layout, options, len(self.text))
            table.delimiter, table.spellings = "|", spellings
            return table

        self.found.append(candidate("", layout, read))
        number = len(self.found)

    def _add_fence(self, content: str, opening: int) -> None:
        text = "\n" * opening + content  # so that its lines keep their numbers
        try:
            inner = json_candidates(text, self.options) or document_candidates(text, self.options)
        except UserError:  # most fences hold code
            return
        split = None if inner else likeliest_split(text, self.options)
        self.found += inner
        if split is None or not split.layout.fit.any_row:
            return
        own = set(range(opening + 1, opening + 1 + content.count("\n")))
        if split.layout.heading:
            self.in_tables |= own

        def read() -> Table:
            self._refuse_lost_rows(split.layout, split.cells_in, own, number)
            return split.read(self.options)

        self.found.append(candidate("", split.layout, read))
        number = len(self.found)

    def _refuse_lost_rows(
        self, layout: Layout, cells_in: Callable[[str], list[str]], own: set[int], number: int
    ) -> None:
        """Raise if a line of no table could be a row of this one, unless the user chose it."""
        for line, text in enumerate(self.lines if self.options.sheet is None else [], 1):
            if line in own or line in self.in_tables or not text or _RULE.match(text):
                continue
            cells = cells_in(text)
            is_barred = text.lstrip().startswith("|") and len(cells) == layout.width
            if is_barred or (len(cells) > 1 and layout.could_be_row(cells)):
                raise lost_row(line, f"pass --table {number}")


def _split_at_bars(line: str) -> list[str]:
    return [cell.strip() for cell in line.split("|")]


def _rows_of_tables(tokens: list[Any]) -> Iterator[list[Row]]:
    rows: list[Row] = []
    for token in tokens:
        if token.type == "tr_open":
            rows.append((token.map[0] + 1, []))
        elif token.type == "inline" and rows:
            rows[-1][1].append(token.content)
        elif token.type == "table_close":
            yield rows
            rows = []
