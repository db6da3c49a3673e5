"""Conditions on rows, such as memory<=4GB. A value is read as a cell is, and is never run."""

import difflib
import operator
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from mnds._command import UserError
from mnds._command.cells import Kind, is_missing, read_cell, value_of
from mnds._command.marks import evident_mark
from mnds._command.names import key_of, option, plain_text, shortened, split_condition
from mnds._command.numbers import Numbers, read_numbers
from mnds._command.options import Options
from mnds._command.table import Table
from mnds._command.units import is_multiplier
from mnds._types import Mask

_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}
_NEARLY = 0.75  # of difflib's ratio


class Condition(NamedTuple):
    column: int
    sign: str
    value: str
    is_text: bool  # the value is compared as text
    shown: str


def parse_condition(table: Table, text: str) -> Condition:
    split = split_condition(text, table.by_key)
    if split is None or split[2].startswith(("<", ">", "=")):
        raise UserError(
            f"--require {text!r} must be a column, one of < <= > >= = !=, and a value, "
            "such as 'memory<=4GB'"
        )
    key, sign, value = split
    sign = "=" if sign == "==" else sign
    is_quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "'\""
    value = value[1:-1] if is_quoted else value
    is_word = not read_cell(value).is_numeric and read_cell(value).kind is not Kind.DATE
    is_text = sign in ("=", "!=") and (is_quoted or is_word)
    return Condition(table.one_column(key, "--require"), sign, value, is_text, text.strip())


def judge_rows(
    table: Table, conditions: list[Condition], options: Options
) -> tuple[Mask, list[str]]:
    """Return which rows meet all the conditions, and a note on each.

    Words go first, so that a failed run's other cells need not be readable.
    """
    passes = np.ones(len(table.lines), bool)
    notes = []
    for condition in sorted(conditions, key=lambda each: not each.is_text):
        if condition.is_text:
            meets = _by_text(table, condition, options)
        elif condition.sign in ("=", "!="):
            meets = _by_equal_number(table, condition, options, passes)
        else:
            meets = _by_number(table, condition, options, passes)
        notes.append(f"{condition.shown} leaves out {(passes & ~meets).sum():,}")
        passes &= meets
    if len(passes) and not passes.any():
        mend = "loosen --require" if options.require else "wait for a trial to finish"
        raise UserError(f"no row meets every condition: {', '.join(notes)}; {mend}")
    return passes, notes


def _by_text(table: Table, condition: Condition, options: Options) -> Mask:
    """Compare whatever the case. No text stands for a missing value."""
    wanted = key_of(condition.value)

    def is_equal(cell: str) -> bool:
        key = key_of(cell)
        return key == wanted if wanted else is_missing(key) or key in options.missing

    equal = table.columns[condition.column].where(is_equal)
    if wanted and len(equal) and not equal.any():
        _refuse_misspelt(table, condition)
    return equal if condition.sign == "=" else ~equal


def _refuse_misspelt(table: Table, condition: Condition) -> None:
    """Raise if a word that is in no cell nearly matches one, or so lets no row pass."""
    wanted = key_of(condition.value)
    cells = sorted(map(plain_text, set(table.columns[condition.column].all_texts())))
    words = {cell.casefold(): cell for cell in cells if cell}
    near = [
        key for key in words if min(len(key), len(wanted)) > 2 and (key in wanted or wanted in key)
    ]
    near = near or difflib.get_close_matches(wanted, words, 1, _NEARLY)
    cause = f"no cell of {table.name(condition.column)} is {condition.value!r}"
    if near:
        joiner = " " if condition.sign == "!=" else " or "
        advice = [table.requiring(condition.column, condition.sign, words[key]) for key in near[:4]]
        raise UserError(f"{cause}; in its place, pass {joiner.join(advice)}")
    if condition.sign == "=":
        raise UserError(f"{cause}; it has {shortened([word[:40] for word in words.values()], 16)}")


def _number_in(text: str) -> Decimal | None:
    cell = read_cell(text)
    return value_of(cell, evident_mark([[text]]) or ".") if cell.kind is Kind.NUMBER else None


def _by_equal_number(table: Table, condition: Condition, options: Options, passes: Mask) -> Mask:
    """Compare by number. In a column such as 4, 8, fp16, any other cell goes by its text."""
    column = table.columns[condition.column]
    _refuse_versions(table, condition)
    try:
        read_numbers(table, condition.column, options, passes)
    except UserError:
        key, number = key_of(condition.value), _number_in(condition.value)
        equal = column.where(
            lambda cell: key_of(cell) == key or (number is not None and _number_in(cell) == number)
        )
        return equal if condition.sign == "=" else ~equal & ~column.where(is_missing)
    return _by_number(table, condition, options, passes)


def _refuse_versions(table: Table, condition: Condition) -> None:
    """Raise if the value is as 3.10 is to 3.1, and the column has both."""
    stem = re.fullmatch(r"(\d+\.\d*[1-9])0*", condition.value)
    if stem is None:
        return
    cells = {cell.strip() for cell in table.columns[condition.column].all_texts()}
    alike = sorted(cell for cell in cells if cell.rstrip("0") == stem[1])
    if len(alike) > 1:
        name = table.reference(condition.column)
        advice = option("--require", f'{name}{condition.sign}"{condition.value}"')
        raise UserError(
            f"{name} has both {alike[0]} and {alike[1]}, which are one number; "
            f"to compare them as text, pass {advice}"
        )


def _by_number(table: Table, condition: Condition, options: Options, passes: Mask) -> Mask:
    column = condition.column
    cells = table.columns[column].sample()
    if cells and all(read_cell(cell).kind is Kind.TEXT for cell in cells):
        name = table.name(column)
        raise UserError(f"--require {condition.shown!r}: {name} holds text; use = or !=")
    own = read_numbers(table, column, options, passes)
    value = read_cell(condition.value)
    if value.kind is Kind.NUMBER and "" not in own.units and own.units:
        numbers, bound = own.nearest, _bound_in_unit(table, condition, own)
    elif value.is_numeric and own.units <= {""} and value.unit and not is_multiplier(value.unit):
        name = table.name(column)
        raise UserError(f"--require {condition.shown!r}: {name} has no unit, so give none")
    else:
        both = read_numbers(table, column, options, passes, extra=condition.value).ordered
        numbers, bound = both[:-1], both[-1]
    if np.isnan(bound):
        raise UserError(f"--require {condition.shown!r}: write a value as the cells are")
    return np.asarray(_COMPARISONS[condition.sign](numbers, bound) & ~np.isnan(numbers))


def _bound_in_unit(table: Table, condition: Condition, own: Numbers) -> float:
    """Return a bare number, which takes the unit of the column if that leaves no doubt."""
    bound = _number_in(condition.value) or Decimal(0)
    name = table.name(condition.column)

    def advice(value: str) -> str:
        return table.requiring(condition.column, condition.sign, value)

    if bound and len(own.units) > 1:
        mend = advice(condition.value + own.unit)
        raise UserError(f"{name} has several units; give the value one, as in {mend}")
    if own.unit == "%" and 0 < abs(bound) <= 1:
        mend = f"{advice(f'{(100 * bound).normalize():f}%')} or {advice(f'{bound}%')}"
        raise UserError(f"{name} is in %, so {condition.value} may be a share; pass {mend}")
    return float(bound)
