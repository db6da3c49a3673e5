"""Rows that are handed over as good, though a cell of theirs says that they failed."""

import re
from collections.abc import Collection
from contextlib import suppress

from mnds._tables import UserError
from mnds._tables.advice import naming, requiring
from mnds._tables.cells import Cells, NumberCells, first_rows
from mnds._tables.columns.numbers import is_missing
from mnds._tables.columns.values import ColumnReader
from mnds._tables.guesses.bookkeeping import words_of
from mnds._tables.guesses.columns import Reading, survey
from mnds._tables.names import plain_text
from mnds._tables.table import Table
from mnds._types import Mask

_FAILURES = (
    r"crash(ed)?|fail(ed|ure|s)?|errored|oom|timed?[ _-]?out|killed|aborted|diverged|infeasible"
)
#: These say so only in a column of states: elsewhere, "pruned" may well be a method.
_STATES = rf"({_FAILURES}|error|pruned|running|cancell?ed|invalid|false)([\W_].*)?"

_STATE_NAME = re.compile(r"\b(status|state|result|outcome|success|succeeded|ok|completed?)\b")
_SUCCESS_NAME = re.compile(
    r"(.* )?feasible|(is |has )?(success(ful)?|succeeded|ok|valid|converged|completed?|passed)"
)
_FAILURE_NAME = re.compile(rf"(is |has )?({_FAILURES}|invalid|violated)")
_VIOLATION_NAME = re.compile(r"\b(violations?|infeasibility)\b")
_ZERO = r"0(\.0)?"
_ONE = r"1(\.0)?"
_MOST_WORDS = 4  # that one warning advises to exclude


def _cell_pattern(pattern: str) -> re.Pattern[str]:
    """Return a pattern for cells that are the given one, but for case and emphasis."""
    return re.compile(rf"[\s*_`]*(?:{pattern})[\s*_`:]*", re.I | re.S)


_STATE_OF_FAILURE = _cell_pattern(_STATES)
_BIT = _cell_pattern(f"{_ZERO}|{_ONE}")


def words_of_failure(cells: Cells, among: Mask) -> set[str]:
    """Return, as `--missing` lists them, the cells in those rows that are such as "error"."""
    if isinstance(cells, NumberCells):
        return set()
    return {
        cell.strip().casefold() for cell in first_rows(cells, among, _STATE_OF_FAILURE.fullmatch)
    }


def failed_rows(
    reader: ColumnReader, columns: list[int], is_delivered: Mask, is_ranked: Mask
) -> list[str]:
    """Return a warning for each of these columns in which a delivered row says that it failed."""
    table = reader.table
    warnings = []
    for column in columns:
        name = table.name(column)
        if name == "CV" or _VIOLATION_NAME.search(words_of(name)):
            warnings += _by_amount(reader, column, is_delivered)
        else:
            warnings += _by_word(table, column, is_delivered, is_ranked)
    return warnings


def _by_amount(reader: ColumnReader, column: int, is_delivered: Mask) -> list[str]:
    with suppress(UserError):  # it holds no amounts
        is_broken = is_delivered & (reader.only(column, is_delivered).values(column).nearest > 0)
        if is_broken.any():
            advice = requiring(reader.table, column, "<=0")
            return [_warning(reader.table, int(is_broken.argmax()), column, advice)]
    return []


def _by_word(table: Table, column: int, is_delivered: Mask, is_ranked: Mask) -> list[str]:
    cells = table.columns[column]
    pattern = _sign_of_failure(table, column)
    if pattern is None:
        return []
    delivered = first_rows(cells, is_delivered, pattern.fullmatch)
    if not delivered:
        return []
    words = _spellings(first_rows(cells, is_ranked, pattern.fullmatch))  # so that one mend is all
    if len(words) > _MOST_WORDS:
        words = _spellings(delivered)[:_MOST_WORDS]
    advice = " ".join(requiring(table, column, f"!={word}") for word in words)
    return [_warning(table, min(delivered.values()), column, advice)]


def _sign_of_failure(table: Table, column: int) -> re.Pattern[str] | None:
    """Return the pattern of the cells that tell of a failure in this column, if any could."""
    name = words_of(table.name(column))
    cells = table.columns[column]
    holds_numbers = survey(cells).reading is Reading.NUMBERS
    if _FAILURE_NAME.fullmatch(name):
        return _cell_pattern(_ONE if holds_numbers and _holds_bits(cells) else "true|yes")
    if _SUCCESS_NAME.fullmatch(name):
        return _cell_pattern(_ZERO if holds_numbers and _holds_bits(cells) else f"{_STATES}|no")
    if _STATE_NAME.search(name):
        return _STATE_OF_FAILURE
    # Among numbers, such as another machine's times, OOM is about that measurement alone.
    return None if holds_numbers else _cell_pattern(_FAILURES)


def _holds_bits(cells: Cells) -> bool:
    return all(_BIT.fullmatch(cell) or is_missing(cell) for cell in set(cells.texts()))


def _spellings(cells: Collection[str]) -> list[str]:
    """Return one spelling of each word, whatever the order of the cells."""
    by_key = {word.casefold(): word for word in sorted(map(plain_text, cells))}
    return [by_key[key] for key in sorted(by_key)]


def _warning(table: Table, row: int, column: int, advice: str) -> str:
    cell = plain_text(table.columns[column].texts(row, row + 1)[0])
    return (
        f"{table.row_name(row)} is among the best, but its {table.name(column)} is {cell[:40]!r}; "
        f"if it failed, pass {advice}"
    )


def backward_violations(table: Table, violations: list[int]) -> list[str]:
    """Return a warning for each of these constraints whose name says that True is good."""
    warnings = []
    for column in violations:
        if _SUCCESS_NAME.fullmatch(words_of(table.name(column))):
            holds_truths = survey(table.columns[column]).reading is Reading.TRUTHS
            advice = requiring(table, column, "=True" if holds_truths else ">0")
            warnings.append(
                f"{naming('--violation', table, [column])} reads that column backwards, since "
                f"there True means broken; replace it with {advice}"
            )
    return warnings
