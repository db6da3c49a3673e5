"""Text: its encoding, and which kind of table it holds."""

import json
import re

from mnds._command import UserError
from mnds._command.formats.choosing import choose
from mnds._command.formats.delimited import likeliest_split
from mnds._command.formats.json_records import json_candidates
from mnds._command.formats.markdown import document_candidates, first_sign_of_document
from mnds._command.formats.others import EXPORT, refuse_other_languages
from mnds._command.options import Options
from mnds._command.table import Table

_SKIPPED_LINE = re.compile(r"[^\r\n]*(\r\n?|\n|\Z)")


def read_text(data: bytes, options: Options) -> Table:
    encoding = options.encoding or json.detect_encoding(data)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise UserError(f"--encoding: {encoding!r} is unknown; use one such as cp1252") from None
    except UnicodeError:
        _refuse_binary(data.decode("latin-1"), options)
        raise UserError(
            f"the text is not {options.encoding or 'UTF-8'}; if it is from Windows in Western "
            "Europe or the Americas, pass --encoding cp1252, and otherwise name its encoding so"
        ) from None
    _refuse_binary(text, options)
    table = _table_in(_with_skipped_lines_empty(text.removeprefix("\ufeff"), options.skip), options)
    table.encoding = encoding
    return table


def _refuse_binary(text: str, options: Options) -> None:
    if "\0" in text:
        mend = "correct --encoding" if options.encoding else EXPORT
        raise UserError(f"the file is binary, in no format that mnds reads; {mend}")


def _with_skipped_lines_empty(text: str, skip: int) -> str:
    """The other lines so keep their numbers."""
    return _SKIPPED_LINE.sub("\n", text, count=min(skip, len(text))) if skip else text


def _table_in(text: str, options: Options) -> Table:
    candidates = json_candidates(text, options)
    if candidates:
        return choose(candidates, options)

    split = likeliest_split(text, options)
    # What looks like Markdown below the start of a delimited table is a part of that table.
    has_data = split is not None and split.layout.fit.any_row
    if not (split and has_data and split.layout.first_line + 1 < first_sign_of_document(text)):
        candidates = document_candidates(text, options)
    has_names = split is not None and split.layout.has_names and has_data
    if not has_names:
        refuse_other_languages(text.lstrip("\r\n"))
    if any(each.has_names for each in candidates) or (candidates and not has_names):
        return choose(candidates, options)
    if split is None:
        raise UserError("the file has no rows; pass one that holds a table")
    if options.sheet is not None:
        raise UserError("--sheet needs a workbook, or a file with several tables; leave it out")
    return split.read(options)
