"""What would give a wrong answer in silence. Each refusal names the option that settles it."""

import re
from collections import Counter
from collections.abc import Collection

import numpy as np

from mnds._command import UserError
from mnds._command.names import key_of, plain_text, words_of
from mnds._command.table import Table
from mnds._command.units import CURRENCY, common_scale, is_known_unit
from mnds._types import Mask

# docs/command.md lists these words, and promises no more.
_FAILURE = re.compile(r"(crash|crashed|fail|failed|error|killed|diverged|infeasible)(:.*)?")
#: Among numbers, such as another machine's times, these are about that measurement alone.
_NO_MEASUREMENT = ("oom", "timeout")
_SUMMARIES = ("total", "std")
#: These may name a method too, so they count only where they name a single row.
_AVERAGES = ("mean", "average", "avg", "median")
_SUCCESS = ("success", "feasible", "valid", "converged")
_NO = ("false", "no", "0", "0.0")
_MOST_UNITS = 12
_MOST_ADVISED = 8


def is_named_for_success(name: str) -> bool:
    words = words_of(name)
    return bool(words) and words[-1] in _SUCCESS and words[:-1] in ([], ["is"], ["has"])


def refuse_failed_best(
    table: Table, is_best: Mask, settled: Collection[int], most_averages: int
) -> None:
    """Raise if one of the best rows says that it failed, or that it sums up the others."""
    for place, column in enumerate(table.columns):
        has_words = column.array is None or is_named_for_success(table.name(place))
        if place in settled or not has_words:
            continue
        for word, row in _bad_words(table, place, is_best, most_averages).items():
            raise UserError(
                f"{table.row_name(row)} is among the best, but its {table.name(place)} is "
                f"{word[:40]!r}; to leave such rows out, pass "
                f"{_without_bad_words(table, place, most_averages)}, "
                "or any other condition on that column"
            )


def _bad_words(table: Table, place: int, wanted: Mask, most_averages: int) -> dict[str, int]:
    """Return the cells of the wanted rows that tell of a failure or a summary, each with a row."""
    column = table.columns[place]
    words = set(_SUMMARIES)
    words.update(_NO if is_named_for_success(table.name(place)) else ())
    words.update(() if column.holds_numbers() else _NO_MEASUREMENT)
    found = {}
    for cell, row in column.first_rows(wanted).items():
        key = key_of(cell[:200]).removesuffix(":")
        is_average = key in _AVERAGES and _names_one_row(table, row, place, most_averages)
        if key in words or is_average or _FAILURE.fullmatch(key):
            found[plain_text(cell)] = row
    return found


def _without_bad_words(table: Table, place: int, most_averages: int) -> str:
    """Return conditions against all of them, since one condition settles the whole column."""
    words = _bad_words(table, place, np.ones(len(table.lines), bool), most_averages)
    if len(words) > _MOST_ADVISED:
        counts = Counter(map(plain_text, table.columns[place].all_texts()))
        for word, _ in counts.most_common():
            if word not in words:
                return table.requiring(place, "=", word)
    return " ".join(table.requiring(place, "!=", word) for word in list(words)[:_MOST_ADVISED])


def _names_one_row(table: Table, row: int, place: int, most: int) -> bool:
    """Whether the word stands among numbers, or is the first word of its row and is rare."""
    column = table.columns[place]
    if column.holds_numbers():
        return True
    earlier = "".join(other.text(row) for other in table.columns[:place])
    word = column.text(row)
    return not any(map(str.isalpha, earlier)) and column.where(word.__eq__).sum() <= most


def refuse_shifted_rows(table: Table, last: int, is_ranked: Mask) -> None:
    """Raise if a row with too few cells might lack one before the last column that is ranked.

    Its later numbers would then belong further right, so there must be numbers there.
    """
    width = len(table.columns) - bool(table.parts)
    tried = set()
    for row, count in table.short_rows.items():
        if count <= last or count in tried or not is_ranked[row]:
            continue
        tried.add(count)
        if any(each.holds_numbers() for each in table.columns[last + 1 :][: width - count]):
            raise UserError(
                f"{table.row_name(row)} has only {count} cells, so its values may be in the wrong "
                f"columns; fill it in, or to rank such rows last, pass "
                f"{table.requiring(width - 1, '!=')}"
            )


def refuse_units_apart(
    table: Table, objectives: list[int], groups: list[int], passes: Mask
) -> None:
    """Raise if units that stand apart from an objective's numbers differ between its rows."""
    for column in objectives:
        units = {part.units[column].strip("[]() ") for part in table.parts} - {""}
        if len(units) > 1 and len(table.columns) - 1 not in groups:
            raise UserError(
                f"the files give {table.name(column)} in different units "
                f"({', '.join(sorted(units))}); write them beside the numbers, or to rank each "
                f"file by itself, pass {table.naming('--group-by', [len(table.columns) - 1])}"
            )
    ranked = set(objectives)
    for place, cells in enumerate(table.columns):
        is_named = {"unit", "units", "currency"} & set(words_of(table.name(place)))
        if place in ranked or place in groups or not (is_named or place - 1 in ranked):
            continue
        if not any(is_known_unit(cell.strip()) for cell in cells.sample()):
            continue
        units = {cell.strip() for cell in cells.first_rows(passes)} - {""}
        if 1 < len(units) <= _MOST_UNITS and _are_alike(units):
            raise UserError(
                f"the units in {table.name(place)} differ ({', '.join(sorted(units))}); write them "
                f"beside the numbers, or to rank each unit by itself, pass "
                f"{table.naming('--group-by', [place])}"
            )


def _are_alike(units: set[str]) -> bool:
    are_currencies = all(re.fullmatch(CURRENCY, unit) for unit in units)
    return are_currencies or (any(map(is_known_unit, units)) and common_scale(units) is not None)


def refuse_missing(table: Table, columns: list[int], is_missing: Mask) -> None:
    """Raise if any cell is missing. The mask has a column for each of those."""
    if is_missing.any():
        row, place = np.argwhere(is_missing)[0].tolist()
        cause = "the value is missing"
        if table.short_rows.get(row, len(table.columns)) <= columns[place]:
            cause += f", as the row has only {table.short_rows[row]} cells"
        raise UserError(
            f"{table.place(row, columns[place])}: {cause}; "
            "fill it in, or pass --nan-policy worst to rank such rows last"
        )
