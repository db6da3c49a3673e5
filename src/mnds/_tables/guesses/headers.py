"""Which row is the header, and which rows under it go with it."""

import re
from typing import NamedTuple

from mnds._tables import UserError
from mnds._tables.columns.units import is_known_unit
from mnds._tables.guesses import optuna
from mnds._tables.guesses.bookkeeping import names_rows
from mnds._tables.guesses.sample import Sample, count_filled, counts_from

_MAX_TITLES = 20
_SETTLE = "pass --header or --no-header"


class Start(NamedTuple):
    titles: int  # rows before the table
    has_header: bool


def header_row(sample: Sample, is_demanded: bool) -> Start:
    """Find the first row that names every numeric column, or else the last that names some."""
    names_some = None
    for place in range(min(len(sample.rows), _MAX_TITLES)):
        cells = sample.cells[place]
        if _numbers_columns_beside_index(sample, place):
            return Start(place, True)
        if sample.has_values(place):
            if names_some is not None or sample.stray_word(place) is None:
                break  # the data has begun
            continue
        if count_filled(cells[sample.width :]):
            continue
        if names_some is not None and is_units_row(sample, place):
            break
        is_wide = count_filled(cells) > 1 or sample.width == 1 or not cells[0].strip()
        if is_wide and _names_every_column(sample, place):
            if not is_demanded:
                _refuse_missing_values_as_names(sample, place)
            return Start(place, True)
        is_whole = len(sample.rows[place].cells) == sample.width
        if is_whole and (is_wide or is_demanded) and sample.stray_word(place) is not None:
            names_some = place
    if names_some is not None:
        return Start(names_some, True)
    return Start(sample.first_with_values(), is_demanded)


def _numbers_columns_beside_index(sample: Sample, place: int) -> bool:
    """Whether the row is ",0,1,2", as pandas writes columns that have no names."""
    first, *others = sample.cells[place]
    if first.strip() or not counts_from(0, others):
        return False
    return all(cells[0].strip() for cells in sample.cells[place + 1 :])


def _names_every_column(sample: Sample, place: int) -> bool:
    """Whether every numeric column has a name, but for the first, which may be an index."""
    return all(sample.cells[place][column].strip() for column in sample.numeric if column > 0)


def _refuse_missing_values_as_names(sample: Sample, place: int) -> None:
    if sample.numeric and all(sample.is_missing(place, column) for column in sample.numeric):
        line = sample.rows[place].line
        raise UserError(f"row {line} may be a header or missing values; {_SETTLE}")


def is_units_row(sample: Sample, place: int) -> bool:
    """Whether a row has units, or words in brackets, above the numbers."""
    if sample.has_values(place):
        return False
    cells = sample.cells[place]
    if cells[0].strip().casefold() in ("unit", "units"):
        return True
    words = [cells[j].strip() for j in sample.numeric if not sample.is_missing(place, j)]
    return any(is_known_unit(word) or re.fullmatch(r"[(\[].*[)\]]", word) for word in words)


def is_second_header(sample: Sample, header: list[str], place: int) -> bool:
    """Whether each repeated name has different ones under it, as pandas writes a MultiIndex."""
    cells = sample.cells[place]
    under: dict[str, list[str]] = {}
    for name, cell in zip(header, cells, strict=False):
        if name:
            under.setdefault(name, []).append(cell)
    repeated = [below for below in under.values() if len(below) > 1]
    if any(len(set(below) - {""}) < len(below) for below in repeated):
        return False
    lacks_index = not cells[0].strip() and (0 in sample.numeric or not header[0].strip())
    if not sample.has_values(place):
        return bool(repeated) or (lacks_index and optuna.GROUP_OF_PARAMETERS in header)
    numbered = {header[column] for column in sample.numeric if sample.holds_value(place, column)}
    counts_each = all(name in under and counts_from(0, under[name]) for name in numbered)
    return lacks_index and bool(repeated) and counts_each


def doubtful_first_row(sample: Sample, place: int, is_like_csv: bool) -> list[str]:
    """Return notes on the first row of a table that seems to have no header, or raise."""
    line, cells, _ = sample.rows[place]
    column = sample.stray_word(place)
    if column is not None:
        cause = f"{sample.cells[place][column][:40]!r} may be a name or a bad number"
        raise UserError(f"row {line}, column {column + 1}: {cause}; {_SETTLE}")
    if counts_from(0, cells):
        later = [cell for row in sample.rows[place + 1 :] for cell in row.cells]
        if is_like_csv and len(cells) > 1 and later and all("." in cell for cell in later):
            raise UserError(f"row {line} may be column numbers or data; {_SETTLE}")
        return [f"row {line} was ranked as data; if it numbers the columns, pass --header"]
    numeric = set(sample.numeric)
    words = [cell for column, cell in enumerate(cells) if column not in numeric]
    if any(map(names_rows, words)) or (words and _are_years(sample, place)):
        return [f"row {line} was ranked as data; if it names the columns, pass --header"]
    return []


def _are_years(sample: Sample, place: int) -> bool:
    cells = [sample.cells[place][column].strip() for column in sample.numeric]
    return len(set(cells)) > 1 and all(re.fullmatch(r"(19|20)\d\d", cell) for cell in cells)


def refuse_split_decimals(sample: Sample, titles: int) -> None:
    """Raise if a header of N names stands over 2 N whole numbers, split at commas."""
    if not titles or sample.width != 2 * len(sample.rows[titles - 1].cells):
        return
    rows = sample.rows[titles:]
    if all(cell.lstrip("-").isdigit() for row in rows for cell in row.cells):
        raise UserError(
            f"row {rows[0].line}: a comma may be a decimal mark; pass --delimiter , or --decimal ,"
        )
