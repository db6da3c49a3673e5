"""Doubts that would change the answer, each with the option that settles it."""

import re
import shlex
from collections.abc import Iterator

import numpy as np

from mnds._tables.cells import SEPARATOR, TextCells
from mnds._tables.guesses.bookkeeping import words_of
from mnds._tables.table import Table
from mnds._types import Mask

_HIGHER_IS_BETTER = re.compile(
    r"\b(acc|accuracy|score|f1|f ?measure|throughput|precision|recall|auc|auroc|auprc|m ap|iou"
    r"|m io u|r2|bleu|rouge|psnr|ssim|reward|yield|profit|revenue|efficiency|speedup|speed up"
    r"|bandwidth|fps|qps|rps|tps|mpg|elo|(win|success|hit|pass) rate"
    r"|(per|tokens|tok) (s|sec|second))\d*\b"
)
_LOWER_IS_BETTER = re.compile(
    r"\b(loss|err|error|neg|negative|drop|gap|cost|time|penalty|risk|std|var|rank|brier|1 minus)\b"
)
_FAILURES = r"crash(ed)?|fail(ed|ure|s)?|errored|oom|timed?[ _-]?out|killed|aborted|diverged"
#: These say so only in a column of states: elsewhere, "pruned" may well be a method.
_STATES_OF_FAILURE = rf"{_FAILURES}|error|pruned|running|cancell?ed|invalid|false"
_STATE_NAME = re.compile(r"\b(status|state|result|outcome|success|succeeded|ok|completed?)\b")
_FAILURE_NAME = re.compile(rf"(is |has )?({_FAILURES})")
_TOTALS = r"(grand |sub)?totals?"
_SUMMARIES = (
    rf"{_TOTALS}|sum|summary|overall|aggregated?|average|avg|median"
    r"|((geometric|geo|harmonic|arithmetic)[ _.-]*)?mean"
)
_LAST_ROWS = 4  # of a file, among which summaries stand


def wrong_directions(table: Table, undirected: list[int]) -> list[str]:
    """Return a warning if an objective that is minimised by default sounds like a gain."""
    gains = []
    for column in undirected:
        words = words_of(table.name(column))
        if _HIGHER_IS_BETTER.search(words) and not _LOWER_IS_BETTER.search(words):
            gains.append(table.name(column))
    return [
        f"{name} is minimised; if higher is better, pass --maximize {shlex.quote(name)}, "
        "and if not, name it in --minimize"
        for name in gains
    ]


def failed_rows(table: Table, columns: list[int], is_best: Mask) -> list[str]:
    """Return a warning for each of these columns in which one of the best rows says it failed."""
    warnings = []
    for column in columns:
        name = words_of(table.name(column))
        pattern = _FAILURES
        if _FAILURE_NAME.fullmatch(name):
            pattern = "true|yes"
        elif _STATE_NAME.search(name):
            pattern = rf"({_STATES_OF_FAILURE})([\W_][^{SEPARATOR}]*)?"
        for row, cell in _cells_matching(table, column, pattern):
            if is_best[row]:
                warnings.append(
                    f"{_row_name(table, row)} is on the front, but its {table.name(column)} is "
                    f"{cell[:40]!r}; if it failed, pass {_excluding(table, column, cell)}"
                )
                break
    return warnings


def summary_rows(table: Table, columns: list[int], is_ranked: Mask) -> list[str]:
    """Return a warning for each label, in these columns, of a ranked row that sums up others."""
    ends = np.cumsum([len(part.lines) for part in table.parts or [table]])
    warnings: dict[str, str] = {}
    for column in columns:
        rows_of: dict[str, list[int]] = {}
        for row, cell in _cells_matching(table, column, _SUMMARIES):
            rows_of.setdefault(cell, []).append(row)
        summaries = {row for rows in rows_of.values() for row in rows}
        for cell, rows in rows_of.items():
            file_ends = ends[ends.searchsorted(rows, "right")].tolist()
            come_last = all(
                end - row <= _LAST_ROWS and summaries.issuperset(range(row, end))
                for row, end in zip(rows, file_ends, strict=True)
            )
            is_total = re.fullmatch(_TOTALS, cell.strip("*_`:"), re.I) is not None
            row = rows[0]
            if (
                (come_last or is_total)
                and is_ranked[row]
                and _is_label(table, row, column, columns)
            ):
                warnings[cell] = (
                    f"{_row_name(table, row)} looks like a summary but was ranked; "
                    f"if it is one, pass {_excluding(table, column, cell)}"
                )
    return list(warnings.values())


def incomplete_rows(table: Table, columns: list[int], is_missing: Mask, is_best: Mask) -> list[str]:
    """Return a warning if one of the best rows has no value in one of these columns."""
    places = np.argwhere(is_missing & is_best[:, None])
    if not len(places):
        return []
    row, place = places[0].tolist()
    return [
        f"{_row_name(table, row)} has rank 0 though it has no {table.name(columns[place])}, as no "
        f"rival is complete; to rank such rows last, pass {_excluding(table, columns[place], '')}"
    ]


def _cells_matching(table: Table, column: int, pattern: str) -> Iterator[tuple[int, str]]:
    """Yield the row and the text of each cell that is the pattern, but for case and emphasis."""
    cells = table.columns[column]
    if not isinstance(cells, TextCells):
        return
    whole_cell = re.compile(rf"{SEPARATOR}[ *_`]*(?:{pattern})[ *_`:]*(?={SEPARATOR})", re.I)
    first_row = 0
    for piece in cells.pieces():
        text = SEPARATOR + piece + SEPARATOR
        row = first_row
        place = 0
        for match in whole_cell.finditer(text):
            row += text.count(SEPARATOR, place, match.start())
            place = match.start()
            yield row, match[0][1:].strip()
        first_row += piece.count(SEPARATOR) + 1


def _is_label(table: Table, row: int, column: int, columns: list[int]) -> bool:
    """Whether no word comes before that cell in its row."""
    earlier = [table.columns[other].texts(row, row + 1)[0] for other in columns if other < column]
    return not any(map(str.isalpha, "".join(earlier)))


def _row_name(table: Table, row: int) -> str:
    for part in table.parts:
        if row < len(part.lines):
            return f"row {part.lines[row]} of {part.source}"
        row -= len(part.lines)
    return f"row {table.lines[row]}"


def _excluding(table: Table, column: int, cell: str) -> str:
    """Return the option that makes rows with this cell fail."""
    name = table.name(column)
    if len(table.columns_by_key().get(name.casefold(), ())) != 1:
        name = str(column + 1)
    return "--require " + shlex.quote(f"{name}!={cell.strip('*`')}")
