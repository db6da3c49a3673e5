"""Where a table starts: titles, then perhaps a header and rows that go with it, then data."""

import re
from collections import Counter
from typing import NamedTuple

from mnds._tables import UserError
from mnds._tables.guesses.columns import is_numeric
from mnds._tables.numbers import is_missing, is_number
from mnds._tables.records import Record
from mnds._tables.units import amount_of, is_known_unit

_MAX_TITLES = 20
_SETTLE = "pass --header or --no-header"


class Sample:
    """The first rows, padded to the usual width, and which columns hold numbers."""

    def __init__(self, records: list[Record]) -> None:
        self.records = records
        self.width = self.width_of(records)
        self.rows = [cells + [""] * (self.width - len(cells)) for _, cells in records]
        with_numbers = [row for row in self.rows if any(map(amount_of, row))]
        columns = list(zip(*(with_numbers[1:] or with_numbers), strict=False))[: self.width]
        self.numeric = [j for j, cells in enumerate(columns) if is_numeric(cells)]
        self._plain = {
            j for j in self.numeric if all(is_number(c) or is_missing(c) for c in columns[j])
        }

    @staticmethod
    def width_of(records: list[Record]) -> int:
        return Counter(len(cells) for _, cells in reversed(records)).most_common(1)[0][0]

    def holds_value(self, row: list[str], column: int) -> bool:
        """Above plain numbers, 95% is a name."""
        return is_number(row[column]) if column in self._plain else bool(amount_of(row[column]))

    def has_values(self, row: list[str]) -> bool:
        return any(self.holds_value(row, j) for j in self.numeric)

    def stray_word(self, row: list[str]) -> int | None:
        odd = (j for j in self.numeric if not (self.holds_value(row, j) or is_missing(row[j])))
        return next(odd, None)


class Start(NamedTuple):
    titles: int  # rows before the table
    has_header: bool


def _counts(cells: list[str], first: int = 0) -> bool:
    return [cell.strip() for cell in cells] == [str(j + first) for j in range(len(cells))]


def _filled(cells: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in cells)


def header_row(sample: Sample, demanded: bool) -> Start:
    """The first row that names every numeric column, or else the last that names some."""
    partly = None
    for place, row in enumerate(sample.rows[:_MAX_TITLES]):
        numbered = not row[0].strip() and _counts(row[1:])  # as pandas does, beside its index
        if numbered and all(later[0].strip() for later in sample.rows[place + 1 :]):
            return Start(place, True)
        if sample.has_values(row) and (partly is not None or sample.stray_word(row) is None):
            break
        if sample.has_values(row) or _filled(row[sample.width :]):
            continue
        if partly is not None and is_units_row(sample, row):
            break
        wide = _filled(row) > 1 or sample.width == 1 or not row[0].strip()
        if wide and all(row[j].strip() for j in sample.numeric if j):  # an index may have no name
            if not demanded and sample.numeric and all(is_missing(row[j]) for j in sample.numeric):
                line = sample.records[place].line
                raise UserError(f"row {line} may be a header or missing values; {_SETTLE}")
            return Start(place, True)
        whole = len(sample.records[place].cells) == sample.width
        if whole and (wide or demanded) and sample.stray_word(row) is not None:
            partly = place
    if partly is not None:
        return Start(partly, True)
    return Start(
        next((i for i, row in enumerate(sample.rows) if sample.has_values(row)), 0), demanded
    )


def lacks_row_name(sample: Sample, quoted: bool) -> int | None:
    """A header that is one cell short because, as R writes it, the row names have none."""
    place = next((i for i, row in enumerate(sample.rows) if sample.has_values(row)), 0) - 1
    if place < 0 or _filled(sample.records[place].cells) != len(sample.records[place].cells):
        return None
    rows = sample.rows[place + 1 :]
    names = [row[0] for row in rows]
    short = len(sample.records[place].cells) == sample.width - 1 and any(
        row[-1].strip() for row in rows
    )
    evident = quoted or (sample.width > 2 and (_counts(names, 1) or 0 not in sample.numeric))
    return place if short and evident and len(set(names)) == len(names) else None


def is_units_row(sample: Sample, row: list[str]) -> bool:
    cells = [row[j].strip() for j in sample.numeric if not is_missing(row[j])]
    units = any(is_known_unit(cell) or re.fullmatch(r"[(\[].*[)\]]", cell) for cell in cells)
    labelled = row[0].strip().casefold() in ("unit", "units")
    return (units or labelled) and not sample.has_values(row)


def is_second_header(sample: Sample, header: list[str], row: list[str]) -> bool:
    """As pandas writes a MultiIndex: each repeated name has different ones under it."""
    groups = [
        [row[j] for j, each in enumerate(header) if each == name] for name in set(header) - {""}
    ]
    repeated = [below for below in groups if len(below) > 1]
    if not all(len({*below} - {""}) == len(below) for below in repeated):
        return False
    no_index = not row[0].strip() and (0 in sample.numeric or not header[0].strip())
    if not sample.has_values(row):
        return bool(repeated) or (no_index and "params" in header)
    numbers = [row[j] for j in sample.numeric if sample.holds_value(row, j)]
    return no_index and numbers in repeated and _counts(numbers)


def doubtful_first_row(sample: Sample, titles: int, comma: bool, guessed: bool) -> list[str]:
    """Of a table that seems to have no header. Returns notes, or raises."""
    (line, cells), row = sample.records[titles], sample.rows[titles]
    if (j := sample.stray_word(row)) is not None:
        cause = f"{row[j][:40]!r} may be a name or a bad number"
        raise UserError(f"row {line}, column {j + 1}: {cause}; {_SETTLE}")
    later = [cell for record in sample.records[titles + 1 :] for cell in record.cells]
    split = titles and comma and guessed and len(cells) == 2 * len(sample.records[titles - 1].cells)
    if split and all(cell.lstrip("-").isdigit() for cell in cells + later):
        raise UserError(
            f"row {line}: a comma may be a decimal mark; pass --delimiter , or --decimal ,"
        )
    if not _counts(cells):
        return []
    if comma and len(cells) > 1 and later and all("." in cell for cell in later):
        raise UserError(f"row {line} may be column numbers or data; {_SETTLE}")
    return [f"row {line} was ranked as data; if it numbers the columns, pass --header"]


def is_summary_row(first_cell: str) -> bool:
    return first_cell.strip().casefold() in ("total", "sum", "mean", "average")
