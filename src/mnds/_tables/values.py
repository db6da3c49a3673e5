"""From a table's columns to numbers."""

import decimal
from collections.abc import Collection
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from mnds._input import in_order, recognise, values_and_order
from mnds._tables import UserError, numbers
from mnds._tables.guesses.marks import decimal_mark
from mnds._tables.table import Cells, Table, as_text
from mnds._tables.units import Amount, amount_of, common_scale
from mnds._types import Floats


class Values(NamedTuple):
    """NaN where they are missing."""

    ordered: Floats  # compare exactly as the cells do
    nearest: Floats
    unit: str = ""


class _BadCell(Exception):
    def __init__(self, row: int, problem: str) -> None:
        super().__init__(problem)
        self.row = row


def without(cells: Cells, missing: Collection[str]) -> Cells:
    """With the user's words for a missing value blanked. -999 also stands for -999.0."""
    if not missing:
        return cells
    codes = {float(plain) for word in missing if (plain := numbers.plain(word))}
    if not isinstance(cells, list):
        return np.ma.masked_where(np.isin(cells, list(codes)), cells) if codes else cells
    absent = {cell for cell in set(cells) if cell.strip().casefold() in missing}
    if codes:
        absent |= {cell for cell in set(cells) if float(numbers.plain(cell) or "nan") in codes}
    return ["" if cell in absent else cell for cell in cells]


def values_of(
    table: Table, column: int, missing: Collection[str] = (), sizes_matter: bool = False
) -> Values:
    cells = without(table.columns[column], missing)
    if not isinstance(cells, list):
        if cells.dtype.kind not in "biuf":
            raise UserError(f"{table.name(column)} holds {cells.dtype}, not real numbers")
        nearest, ordered = values_and_order(recognise(cells[:, None], "F"))
        return Values(ordered.ravel(), nearest.ravel())
    pointed: list[str] = []
    for part in table.parts or [table]:
        own = cells[len(pointed) : len(pointed) + len(part.lines)] if table.parts else cells
        try:
            typed = not isinstance(part.columns[column], list)
            if not typed and decimal_mark(part, column, own, sizes_matter) == ",":
                own = [cell.translate(numbers.SWAP_MARKS) for cell in own]
        except UserError as error:
            raise UserError(f"{part.source}: " * bool(table.parts) + str(error)) from None
        pointed = pointed + own if pointed else own
    try:
        return _parse(pointed)
    except _BadCell as bad:
        cell = as_text(table.columns[column])[bad.row].strip()[:40]
        raise UserError(f"{table.place(bad.row, column)}: {cell!r} {bad}") from None


def _parse(cells: list[str]) -> Values:
    """The decimal mark is a point."""
    joined, unit = "".join(cells), ""
    try:
        if "_" in joined:
            raise ValueError
        values = np.fromiter(map(float, cells), float, len(cells))
    except ValueError:
        cells, unit = _plain(cells)
        values = np.fromiter(map(float, cells), float, len(cells))
    large = np.flatnonzero(np.abs(values) >= 2**53).tolist()
    if not large:
        return Values(values, values, unit)
    exact = values.astype(object)  # float64 may have tied some
    exact[large] = [_decimal(cells[row], row) for row in large]
    return Values(in_order(recognise(exact[:, None], "F")).ravel(), values, unit)


def _decimal(text: str, row: int) -> Decimal:
    try:
        return Decimal(text)
    except decimal.InvalidOperation:
        raise _BadCell(row, "has too large an exponent; correct it") from None


def _plain(cells: list[str]) -> tuple[list[str], str]:
    """The cells as `float` reads them, in the unit of the first, and that unit."""
    plain = [numbers.plain(cell) or ("nan" if numbers.is_missing(cell) else "") for cell in cells]
    if all(plain):
        return plain, ""
    amounts = {
        row: _amount(cell, row)
        for row, cell in enumerate(cells)
        if not plain[row] or 0 < abs(float(plain[row])) < np.inf  # 0 and inf need no unit
    }
    scale, unit, currency = _common_unit(amounts, cells)
    with decimal.localcontext(decimal.Context(prec=60, traps=[])):
        for row, (terms, _, negated) in amounts.items():
            total = sum((_decimal(number, row) * scale[own] for number, own in terms), Decimal(0))
            plain[row] = str((-total if negated else total) / scale[unit])
    return plain, currency + unit


def _amount(cell: str, row: int) -> Amount:
    if (amount := amount_of(cell)) is None:
        mend = "correct it, name it in --missing, or --exclude the column"
        raise _BadCell(row, f"is not a number; {mend}" + " (or see --header-rows)" * (row == 0))
    terms = [(numbers.plain(number) or "", unit) for number, unit in amount.terms]
    if not all(number for number, _ in terms):
        raise _BadCell(row, "has another decimal mark than the rest; correct it or set --decimal")
    return amount._replace(terms=terms)


def _common_unit(
    amounts: dict[int, Amount], cells: list[str]
) -> tuple[dict[str, Decimal], str, str]:
    """The size of each unit, the first unit, and the currency."""
    scale: dict[str, Decimal] | None = {}
    units: dict[str, None] = {}
    currency, first = "", cells[next(iter(amounts))].strip()
    for row, amount in amounts.items():
        if any(unit not in units for _, unit in amount.terms):
            units |= {unit: None for _, unit in amount.terms}
            scale = common_scale(units)
        currency = currency or amount.currency
        if scale is None or amount.currency not in ("", currency):
            mend = "write the column in one unit or currency, or --exclude it"
            raise _BadCell(row, f"cannot be converted to compare with {first!r}; {mend}")
    return scale or {}, next(iter(units)), currency
