"""The numbers of a column of text, each still in the unit that its cell has."""

import decimal
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from mnds._tables.cells import SEPARATOR
from mnds._tables.columns.numbers import plain_form
from mnds._tables.columns.outlines import Group, groups_of
from mnds._tables.columns.shapes import Kind, Shape, shape_of, wrapper_of
from mnds._tables.columns.units import Scale, common_scale
from mnds._types import Floats, Indices


class BadCell(Exception):
    """Its message goes on from the cell's text."""

    def __init__(self, row: int, problem: str) -> None:
        super().__init__(problem)
        self.row = row


class Form(NamedTuple):
    """What cells must share, or be able to convert, if their numbers are to be compared."""

    units: tuple[str, ...] = ("",)  # the number counts the last of them
    currency: str = ""
    wrapper: str = "#"
    shown_unit: str = ""


BARE = Form()
#: Those that float64 holds exactly.
_POWERS_OF_TEN = np.array([float(10**power) for power in range(23)])


@dataclass
class Parsed:
    numbers: Floats  # NaN where they are missing
    rows_of: dict[Form, list[Indices]] = field(default_factory=dict)  # for all forms but BARE
    #: The first row that has each of these.
    bracketed: int | None = None
    deviation: int | None = None
    approximate: int | None = None
    truth: int | None = None


def parse(pieces: Iterable[tuple[str, str]], rows: int) -> Parsed:
    """Return the numbers in pieces of joined cells, each given with its decimal mark."""
    parsed = Parsed(np.empty(rows))
    start = 0
    for piece, mark in pieces:
        numbers = _plain_numbers(piece, mark)
        if numbers is not None:
            parsed.numbers[start : start + len(numbers)] = numbers
        else:
            for group in groups_of(piece):
                _parse_group(parsed, group, group.rows + start, mark)
        start += piece.count(SEPARATOR) + 1
    return parsed


def _plain_numbers(piece: str, mark: str) -> Floats | None:
    """Return the numbers if `float` reads every cell rightly, or else None."""
    if "_" in piece or (mark == "," and "." in piece):
        return None
    cells = piece.replace(mark, ".").split(SEPARATOR)
    if "" in cells:  # as in each row that has failed a condition
        cells = [cell or "nan" for cell in cells]
    try:
        return np.fromiter(map(float, cells), float, len(cells))
    except ValueError:
        return None


def _parse_group(parsed: Parsed, group: Group, rows: Indices, mark: str) -> None:
    shape = group.shape
    first = int(rows[0])
    if shape.kind is Kind.MISSING:
        parsed.numbers[rows] = np.nan
        return
    if shape.kind in (Kind.TRUE, Kind.FALSE):
        parsed.numbers[rows] = shape.kind is Kind.TRUE
        parsed.truth = first if parsed.truth is None else parsed.truth
        return
    if not shape.terms:
        raise not_a_number(first)
    if mark not in shape.marks:
        raise BadCell(first, "has another decimal mark than the rest; correct it or set --decimal")

    form = _form_of(group, rows)
    parsed.numbers[rows] = _numbers_of(group, rows, mark)
    if form != BARE:
        parsed.rows_of.setdefault(form, []).append(rows)
    if shape.is_bracketed and parsed.bracketed is None:
        parsed.bracketed = first
    if shape.has_deviation and parsed.deviation is None:
        parsed.deviation = first
    if shape.is_approximate and parsed.approximate is None:
        parsed.approximate = first


def not_a_number(row: int) -> BadCell:
    mend = "correct it, name it in --missing, or --exclude the column"
    if row == 0:
        mend += " (or see --header-rows)"
    return BadCell(row, f"is not a number; {mend}")


def _form_of(group: Group, rows: Indices) -> Form:
    shape = group.shape
    if shape.kind is Kind.WRAPPED:
        odd_member = group.with_other_wrapper()
        if odd_member is not None:
            raise not_a_number(int(rows[odd_member]))
        return Form(wrapper=wrapper_of(group.cell(0), shape))
    sizes = _sizes_of_terms(shape)
    units = sorted(sizes, key=sizes.__getitem__, reverse=True)
    return Form(tuple(units), shape.currency, shown_unit=shape.terms[0].unit)


def _sizes_of_terms(shape: Shape) -> Scale:
    """Return the size of each term's unit, as a multiple of the smallest."""
    scale = common_scale({term.unit for term in shape.terms}) or {}
    smallest = min(scale.values())
    return {unit: size / smallest for unit, size in scale.items()}


def _numbers_of(group: Group, rows: Indices, mark: str) -> Floats:
    shape = group.shape
    total = group.numbers(shape.terms[0], mark)
    if shape.is_clock and (total >= 60).any():  # its first term is the seconds
        raise not_a_number(int(rows[(total >= 60).argmax()]))
    if len(shape.terms) > 1:
        sizes = _sizes_of_terms(shape)
        total *= float(sizes[shape.terms[0].unit])
        for term in shape.terms[1:]:
            total += group.numbers(term, mark) * float(sizes[term.unit])
        total = nearest_decimals(total)
    return -total if shape.is_negative else total


def nearest_decimals(products: Floats) -> Floats:
    """Undo the rounding of float arithmetic on short decimals, so that 1.1 h equals 3960 s.

    A product that is within a few roundings of a decimal of 15 digits becomes that decimal.
    """
    with np.errstate(all="ignore"):
        places = 14 - np.floor(np.log10(np.abs(products)))
        has_exact_power = np.abs(places) <= 22
        power = _POWERS_OF_TEN[np.where(has_exact_power, np.abs(places), 0).astype(np.intp)]
        small = np.rint(products * power) / power
        large = np.rint(products / power) * power
        decimals = np.where(places >= 0, small, large)
        is_near = np.abs(decimals - products) <= 2 * np.spacing(np.abs(products))
    return np.where(has_exact_power & is_near, decimals, products)


def exact_number(cell: str, mark: str, scale: Scale, row: int) -> Decimal:
    """Return one cell's value on the scale, with no digit lost."""
    shape = shape_of(cell)
    total = Decimal(0)
    with decimal.localcontext(decimal.Context(prec=400, Emax=decimal.MAX_EMAX, traps=[])):
        for start, end, unit in shape.terms:
            digits = "".join(character for _, character in plain_form(cell[start:end], mark))
            total += Decimal(digits) * scale.get(unit, Decimal(1))
        if total.is_nan():
            raise BadCell(row, "has too large an exponent; correct it")
        return -total if shape.is_negative else total
