"""The values that a typed format stores: the input's own, or numbers in place of text."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from mnds._command import UserError
from mnds._command.numbers import read_numbers
from mnds._command.writing.ranked import Ranked

_CODE = re.compile(r"\s*(0\d|\+)")  # such as 007, which a number would not keep
_INTEGER = re.compile(r"\s*-?\d+\s*")
_CANONICAL_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,18}")
_FLOAT_DIGITS = 15
_LARGEST_INTEGER = 2**63 - 1


class TypedColumns:
    """Gives a column's values, with None for each that is missing, or else its text."""

    def __init__(self, ranked: Ranked, show_float: Callable[[float], str]) -> None:
        """`show_float` returns the text that readers of the format see for a float."""
        self._ranked = ranked
        self._show_float = show_float

    def values(self, column: int) -> list[Any]:
        cells = self._ranked.table.columns[column]
        if cells.stored is not None:
            with suppress(ValueError, OverflowError):  # Python has no such value
                return cells.stored()
        texts = cells.all_texts()
        if column in self._ranked.objectives:
            return self.objective(column, texts) or texts
        return self._unchanged_numbers(texts) or texts

    def _unchanged_numbers(self, cells: list[str]) -> list[Any] | None:
        """Return the cells as numbers, or None if the text of any would change."""
        filled = list(filter(None, cells))
        if not filled:
            return None
        if all(map(_CANONICAL_INTEGER.fullmatch, filled)):
            return _if_all_fit([int(cell) if cell else None for cell in cells])
        try:
            floats = list(map(float, filled))
        except ValueError:
            return None
        if list(map(self._show_float, floats)) != filled or not all(map(math.isfinite, floats)):
            return None
        return [float(cell) if cell else None for cell in cells]

    def objective(self, column: int, cells: list[str]) -> list[Any] | None:
        """Return the numbers that were ranked, or None if they say less than the cells."""
        if any(map(_CODE.match, cells)):
            return None
        try:
            values = read_numbers(self._ranked.table, column, self._ranked.options)
        except UserError:  # their order was clear, but not their size
            return None
        if not values.is_plain:
            return None
        numbers = [None if math.isnan(value) else value for value in values.nearest.tolist()]
        present = [cell for cell, number in zip(cells, numbers, strict=True) if number is not None]
        integers = [cell for cell in present if _INTEGER.fullmatch(cell)]
        longest = max((len(cell.strip().lstrip("-")) for cell in integers), default=0)
        if len(integers) == len(present) and longest <= len(str(_LARGEST_INTEGER)):
            pairs = zip(cells, numbers, strict=True)
            return _if_all_fit([None if number is None else int(cell) for cell, number in pairs])
        return numbers if longest <= _FLOAT_DIGITS else None


def _if_all_fit(integers: list[int | None]) -> list[int | None] | None:
    fits = all(abs(integer or 0) <= _LARGEST_INTEGER for integer in integers)
    return integers if fits else None


def encodable(values: list[Any]) -> list[Any]:
    """Return the values with ? for each half of a character, which JSON can hold but UTF-8 not."""
    if str not in set(map(type, values)):
        return values
    return [
        value.encode(errors="replace").decode() if isinstance(value, str) else value
        for value in values
    ]
