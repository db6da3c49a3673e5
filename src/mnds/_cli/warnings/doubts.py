"""Doubts that would change the answer, each with the option that settles it."""

import re
from collections.abc import Iterator
from decimal import Decimal, InvalidOperation

import numpy as np

from mnds._tables.advice import naming, requiring
from mnds._tables.cells import SEPARATOR, TextCells
from mnds._tables.guesses.bookkeeping import words_of
from mnds._tables.names import plain_text, shortened
from mnds._tables.table import Table
from mnds._types import Floats, Mask

_HIGHER_IS_BETTER = re.compile(
    r"\b(acc|accuracy|score|f1|f ?measure|throughput|precision|recall|auc|auroc|auprc|ap|m?io ?u"
    r"|r2|bleu|rouge|psnr|ssim|reward|yield|profit|revenue|efficiency|speedup|speed up"
    r"|bandwidth|fps|qps|rps|tps|mpg|elo|(win|success|hit|pass) rate|top ?\d|pass (at )?(\d|k)"
    r"|(per|tokens|tok) (s|sec|second))\d*\b"
)
_LOWER_IS_BETTER = re.compile(
    r"\b(loss|err|error|neg|negative|drop|gap|cost|time|penalty|risk|std|var|rank|brier|1 minus)\b"
)
_TOTALS = r"(grand |sub)?totals?"
_SUMMARIES = (
    rf"({_TOTALS}|sum|summary|overall|aggregated?|average|avg|median"
    r"|((geometric|geo|harmonic|arithmetic)[ _.-]*)?mean)"
    rf"(\.? (of|over|across|\(|\xb1)[^{SEPARATOR}]*)?"
)
_LAST_ROWS = 4  # of a file, among which summaries stand
_MOST_LISTED = 30  # columns in an option that a warning advises


def wrong_directions(table: Table, undirected: list[int], minimized: list[int]) -> list[str]:
    """Return a warning if an objective that is minimised by default sounds like a gain."""
    gains = []
    for column in undirected:
        words = words_of(table.name(column))
        if _HIGHER_IS_BETTER.search(words) and not _LOWER_IS_BETTER.search(words):
            gains.append(column)
    confirmation = "list all that are minimised in --minimize"  # which leaves out any others
    if gains and len(minimized) <= _MOST_LISTED:
        confirmation = naming("--minimize", table, minimized)
    return [
        f"{table.name(column)} is minimised; pass {naming('--maximize', table, [column])} "
        f"if higher is better, or else {confirmation}"
        for column in gains
    ]


def summary_rows(table: Table, columns: list[int], is_ranked: Mask, values: Floats) -> list[str]:
    """Return a warning for each label, in these columns, of a ranked row that sums up others.

    A label such as "mean" may also name a method. It is doubted if it stands last, or if it stands
    once and its row is nowhere extreme, as an average is wherever a sort has put it.
    """
    ends = np.cumsum([len(part.lines) for part in table.parts or [table]])
    warnings: dict[str, str] = {}
    for column in columns:
        rows_of: dict[str, list[int]] = {}
        for row, cell in _cells_matching(table, column, _SUMMARIES):
            rows_of.setdefault(plain_text(cell), []).append(row)
        summaries = {row for rows in rows_of.values() for row in rows}
        for cell, rows in sorted(rows_of.items())[:_MOST_LISTED]:
            file_ends = ends[ends.searchsorted(rows, "right")].tolist()
            come_last = all(
                end - row <= _LAST_ROWS and summaries.issuperset(range(row, end))
                for row, end in zip(rows, file_ends, strict=True)
            )
            row = rows[0]
            is_total = re.match(_TOTALS, cell.strip("*_`"), re.I) is not None
            is_average = len(rows) == 1 and _is_within_others(values, row)
            is_summary = come_last or is_total or is_average
            if is_summary and is_ranked[row] and _is_label(table, row, column, columns):
                warnings[cell] = (
                    f"{table.row_name(row)} looks like a summary but was ranked; "
                    f"if it is one, pass {requiring(table, column, '!=', cell)}"
                )
    return list(warnings.values())


def _is_within_others(values: Floats, row: int) -> bool:
    """Whether in each objective another row is at least as low, and another at least as high."""
    lower = (values <= values[row]).sum(axis=0)
    higher = (values >= values[row]).sum(axis=0)
    return bool((np.minimum(lower, higher) > 1).all())


def similar_labels(table: Table, group_columns: list[int]) -> list[str]:
    """Return a warning for each column whose groups differ only in case, or as 1 and 1.0 do."""
    warnings = []
    for column in group_columns:
        spellings: dict[str | Decimal, list[str]] = {}
        for label in sorted(set(map(plain_text, set(table.columns[column].texts())))):
            spellings.setdefault(_meaning(label), []).append(repr(label))
        similar = [" and ".join(labels) for labels in spellings.values() if len(labels) > 1]
        if similar:
            warnings.append(
                f"{table.name(column)} has groups that look alike but were kept apart "
                f"({shortened(similar)}); to join them, spell them alike in the file"
            )
    return warnings


def _meaning(label: str) -> str | Decimal:
    try:
        number = Decimal(label)
    except InvalidOperation:
        return label.casefold()
    return number if number.is_finite() else label.casefold()


def incomplete_rows(table: Table, columns: list[int], is_missing: Mask, is_best: Mask) -> list[str]:
    """Return a warning if one of the best rows has no value in one of these columns."""
    places = np.argwhere(is_missing & is_best[:, None])
    if not len(places):
        return []
    row, place = places[0].tolist()
    advice = " ".join(requiring(table, columns[each], "!=") for each in np.unique(places[:, 1]))
    return [
        f"{table.row_name(row)} is among the best though it has no {table.name(columns[place])}, "
        f"as too few rivals are complete; to rank such rows last, pass {advice}"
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
    earlier = (table.columns[other].texts(row, row + 1)[0] for other in columns if other < column)
    return not any(sign.isalpha() for cell in earlier for sign in cell)
