"""Sources whose rows are records, in which each value goes by its key."""

from collections.abc import Mapping
from itertools import chain
from typing import Any

import numpy as np

from mnds._input.rows import Rows, mixed_rows
from mnds._input.source import Contents, Frame, Source
from mnds._types import TableLike

#: These are quicker to rule out than a Mapping is.
_USUAL_ITEMS = {float, int, bool, str, list, tuple}


class Records(Source):
    """A sequence of dicts. Each key is a column, and a row that lacks it has a missing value."""

    def __init__(self, given: TableLike, name: str, keys: list[Any] | None = None) -> None:
        super().__init__(given, name)
        self.keys = keys

    def cells(self) -> Contents:
        rows = len(self.given)
        columns = [
            np.fromiter([record.get(key) for record in self.given], object, rows)
            for key in self.names()
        ]
        return Frame(columns, (rows, len(columns)))

    def names(self) -> list[Any]:
        if self.keys is None:
            if not all(issubclass(kind, Mapping) for kind in set(map(type, self.given))):
                raise mixed_rows(self.name)
            self.keys = list(dict.fromkeys(chain.from_iterable(self.given)))
        return self.keys


def rows_or_records(given: TableLike, name: str) -> Source:
    """Return the source for a sequence, which its first item decides."""
    first = next(iter(given), None)
    if type(first) not in _USUAL_ITEMS and isinstance(first, Mapping):
        return Records(given, name)
    return Rows(given, name)
