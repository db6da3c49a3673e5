"""Rows that are handed over as good, though a cell of theirs says that they failed."""

import re
from collections.abc import Callable, Collection
from contextlib import suppress

import numpy as np

from mnds._tables import UserError
from mnds._tables.advice import naming, requiring
from mnds._tables.cells import Cells, cells_that, first_rows
from mnds._tables.columns.numbers import is_missing
from mnds._tables.guesses.bookkeeping import words_of
from mnds._tables.guesses.columns import Reading, survey
from mnds._tables.names import key_of, plain_text
from mnds._tables.table import Table
from mnds._tables.values.reader import ColumnReader
from mnds._types import Mask

_FAILURES = (
    r"crash(ed)?|fail(ed|ure|s)?|errored|oom|out[ _-]of[ _-]memory|timed?[ _-]?out|killed|aborted"
    r"|diverged|infeasible"
)
_SUCCESSES = r"feasible|success(ful)?|succeeded|ok|valid|converged|completed?|passed"
#: These say so only in a column of states: elsewhere, "pruned" may well be a method.
_FAILED_STATE = re.compile(
    rf"\b({_FAILURES}|error|exception|not ({_SUCCESSES}))\b"
    r"|^(pruned|running|cancell?ed|abandoned|invalid|false)\b"
)
_DENIAL = re.compile(rf"\b(no|not|without) ({_FAILURES}|error|exception)\b")

_STATE_NAME = re.compile(r"\b(status|state|result|outcome|success|succeeded|ok|completed?)\b")
_SUCCESS_NAME = re.compile(rf"(.* )?feasible|(is |has )?({_SUCCESSES})")
_FAILURE_NAME = re.compile(rf"(is |has )?({_FAILURES}|invalid|violated)")
_VIOLATION_NAME = re.compile(r"\b(violations?|infeasibility)\b")
_EXIT_NAME = re.compile(r"(.* )?(exit|return) ?(code|status)")
_MESSAGE_NAME = re.compile(r"(error|exception|traceback|fail(ure)?)( (message|msg|type|reason))?")
_ZERO = r"0(\.0)?"
_ONE = r"1(\.0)?"
_MOST_WORDS = 4  # that one warning advises to exclude


def _cell_pattern(pattern: str) -> re.Pattern[str]:
    """Return a pattern for cells that are the given one, but for case and emphasis."""
    return re.compile(rf"[\s*_`]*(?:{pattern})[\s*_`:]*", re.I | re.S)


_BIT = _cell_pattern(f"{_ZERO}|{_ONE}")
_NO = _cell_pattern("no")
_ALL_IS_WELL = _cell_pattern(f"no|false|{_ZERO}|{_SUCCESSES}|{_DENIAL.pattern}")


def _is_failed_state(cell: str) -> bool:
    """Whether it is such as "crash", "NODE_FAIL" or "RuntimeError", unlike "no error"."""
    return _FAILED_STATE.search(_DENIAL.sub("", words_of(cell))) is not None


def failed_rows(
    reader: ColumnReader,
    columns: list[int],
    objectives: Collection[int],
    is_delivered: Mask,
    is_ranked: Mask,
) -> list[str]:
    """Return a warning for each of these columns in which a delivered row says that it failed."""
    table = reader.table
    warnings = []
    for column in columns:
        name = words_of(table.name(column))
        found: list[str] = []
        if table.name(column) == "CV" or _VIOLATION_NAME.search(name):
            found = _by_amount(reader, column, is_delivered, must_be_zero=False)
        elif _EXIT_NAME.fullmatch(name) and _holds_numbers(table.columns[column]):
            found = _by_amount(reader, column, is_delivered, must_be_zero=True)
        elif _MESSAGE_NAME.fullmatch(name) and column not in objectives:
            found = _by_message(reader, column, is_delivered)
        warnings += found or _by_word(table, column, is_delivered, is_ranked)
    return warnings


def _by_amount(
    reader: ColumnReader, column: int, is_delivered: Mask, must_be_zero: bool
) -> list[str]:
    with suppress(UserError):  # it holds no amounts
        amounts = reader.only(is_delivered, column).values(column).nearest
        is_broken = is_delivered & ((np.abs(amounts) if must_be_zero else amounts) > 0)
        if is_broken.any():
            advice = requiring(reader.table, column, "=" if must_be_zero else "<=", "0")
            return [_warning(reader.table, int(is_broken.argmax()), column, advice)]
    return []


def _by_message(reader: ColumnReader, column: int, is_delivered: Mask) -> list[str]:
    """Warn of any text in a column that the runs which went well leave empty."""
    table = reader.table
    cells = table.columns[column]
    reading = survey(cells, reader.missing).reading
    if reading not in (Reading.TEXT, Reading.SOME_NUMBERS, Reading.WRAPPED):
        return []
    is_empty = cells_that(cells, lambda cell: is_missing(cell) or key_of(cell) in reader.missing)
    has_message = is_delivered & ~is_empty
    if not is_empty.any() or not has_message.any():
        return []
    if cells_that(cells, _ALL_IS_WELL.fullmatch)[~is_empty].any():  # the advice would drop those
        return []
    return [_warning(table, int(has_message.argmax()), column, requiring(table, column, "="))]


def _by_word(table: Table, column: int, is_delivered: Mask, is_ranked: Mask) -> list[str]:
    cells = table.columns[column]
    has_failed = _sign_of_failure(table, column)
    if has_failed is None:
        return []
    delivered = first_rows(cells, is_delivered, has_failed)
    if not delivered:
        return []
    words = _spellings(first_rows(cells, is_ranked, has_failed))  # so that one mend is all
    if len(words) > _MOST_WORDS:
        words = _spellings(delivered)[:_MOST_WORDS]
    advice = " ".join(requiring(table, column, "!=", word) for word in words)
    return [_warning(table, min(delivered.values()), column, advice)]


def _sign_of_failure(table: Table, column: int) -> Callable[[str], object] | None:
    """Return the test of whether a cell of this column tells of a failure, if any could."""
    name = words_of(table.name(column))
    cells = table.columns[column]
    holds_numbers = _holds_numbers(cells)
    if _FAILURE_NAME.fullmatch(name):
        return _cell_pattern(_ONE if holds_numbers and _holds_bits(cells) else "true|yes").fullmatch
    if _SUCCESS_NAME.fullmatch(name):
        if holds_numbers and _holds_bits(cells):
            return _cell_pattern(_ZERO).fullmatch
        return lambda cell: _NO.fullmatch(cell) or _is_failed_state(cell)
    if _STATE_NAME.search(name) or _EXIT_NAME.fullmatch(name):
        return _is_failed_state
    # Among numbers, such as another machine's times, OOM is about that measurement alone.
    return None if holds_numbers else _cell_pattern(_FAILURES).fullmatch


def _holds_numbers(cells: Cells) -> bool:
    return survey(cells).reading is Reading.NUMBERS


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
            sign, value = ("=", "True") if holds_truths else (">", "0")
            advice = requiring(table, column, sign, value)
            warnings.append(
                f"{naming('--violation', table, [column])} reads that column backwards, since "
                f"there True means broken; replace it with {advice}"
            )
    return warnings
