"""What a column holds, judged by a sample of its cells."""

from collections import Counter
from collections.abc import Collection, Sequence
from enum import Enum, auto
from typing import NamedTuple

from mnds._tables.cells import SEPARATOR, Cells, NumberCells, TextCells, joined_cells
from mnds._tables.columns.missing import without_words
from mnds._tables.columns.numbers import is_missing
from mnds._tables.columns.outlines import shapes_of
from mnds._tables.columns.shapes import Kind, Shape, wrapper_of
from mnds._tables.columns.units import common_scale, is_known_unit

_MOST_SAMPLED = 500


class Reading(Enum):
    NUMBERS = auto()  # an objective, unless its name or the user says otherwise
    # These three are objectives only if the user names them.
    WRAPPED = auto()
    DATES = auto()
    TRUTHS = auto()
    SOME_NUMBERS = auto()
    UNITS = auto()  # of a column beside it, and not all the same
    TEXT = auto()
    EMPTY = auto()


class Survey(NamedTuple):
    reading: Reading
    example: str = ""  # a cell that shows why
    sample: Sequence[str] = ()  # cells that are not missing


def survey(cells: Cells, missing: Collection[str] = ()) -> Survey:
    """Return how a column is read. A kind of cell decides if it fills half of those not missing."""
    if isinstance(cells, NumberCells):
        return Survey(Reading.NUMBERS, sample=list(filter(None, cells.texts(0, _MOST_SAMPLED))))
    sample = cells.sample()
    if not missing and _are_floats(sample):
        return Survey(Reading.NUMBERS, sample=sample)
    sample, shapes = _filled(sample, missing)
    if not sample:
        sample, shapes = _first_filled(cells, missing)
    return survey_of(sample, shapes)


def survey_of(cells: Sequence[str], shapes: Sequence[Shape]) -> Survey:
    """Return how cells of these shapes, none of them missing, are read."""
    if not cells:
        return Survey(Reading.EMPTY)
    half = len(cells) / 2
    kinds = Counter(shape.kind for shape in shapes)
    numbers = kinds[Kind.NUMBER] + kinds[Kind.AMOUNT]
    approximate = [cell for cell, shape in zip(cells, shapes, strict=True) if shape.is_approximate]
    if numbers - len(approximate) < half <= numbers:
        return Survey(Reading.WRAPPED, approximate[0].strip(), cells)
    if numbers >= half or (numbers + kinds[Kind.SUFFIXED] >= half and _differ_by_prefix(shapes)):
        return Survey(Reading.NUMBERS, cells[0], cells)
    others = [pair for pair in zip(cells, shapes, strict=True) if not pair[1].is_numeric]
    example = others[0][0].strip()
    if kinds[Kind.DATE] >= half:
        return Survey(Reading.DATES, example, cells)
    if kinds[Kind.TRUE] + kinds[Kind.FALSE] >= half:
        return Survey(Reading.TRUTHS, example, cells)
    wrapped = _in_commonest_wrapper(others)
    if len(wrapped) > half:
        return Survey(Reading.WRAPPED, wrapped[0].strip(), cells)
    if numbers:
        return Survey(Reading.SOME_NUMBERS, example, cells)
    words = {cell.strip() for cell in cells}
    if len(words) > 1 and all(map(is_known_unit, words)) and common_scale(words):
        return Survey(Reading.UNITS, example, cells)
    if 2 * sum(bool(shape.terms) for shape in shapes) > len(cells):
        return Survey(Reading.SOME_NUMBERS, example, cells)
    return Survey(Reading.TEXT, example, cells)


def _are_floats(cells: list[str]) -> bool:
    """Whether all are plain numbers, which is usual and quick to tell."""
    try:
        total = sum(map(float, cells))
    except ValueError:
        return False
    return bool(cells) and total == total and "_" not in "".join(cells)


def _filled(cells: list[str], missing: Collection[str]) -> tuple[list[str], list[Shape]]:
    """Return the cells that are not missing, and their shapes."""
    if cells and missing:
        cells = without_words(joined_cells(cells), missing).split(SEPARATOR)
    shapes = shapes_of(cells)
    places = [place for place, shape in enumerate(shapes) if shape.kind is not Kind.MISSING]
    return [cells[place] for place in places], [shapes[place] for place in places]


def _first_filled(cells: TextCells, missing: Collection[str]) -> tuple[list[str], list[Shape]]:
    """Return the first filled cells of a column that is so sparse that its sample has none."""
    found: list[str] = []
    for piece in cells.pieces():
        distinct = dict.fromkeys(without_words(piece, missing).split(SEPARATOR))
        found += [cell for cell in distinct if not is_missing(cell)]
        if len(found) >= _MOST_SAMPLED:
            break
    return _filled(found[:_MOST_SAMPLED], ())


def _differ_by_prefix(shapes: Sequence[Shape]) -> bool:
    """Whether doubtful suffixes are shown to be units by others, as 2T is by 300B."""
    with_unit = [shape for shape in shapes if shape.is_numeric or shape.kind is Kind.SUFFIXED]
    units = {shape.terms[0].unit for shape in with_unit}
    return len(units) > 1 and common_scale(units) is not None


def _in_commonest_wrapper(pairs: list[tuple[str, Shape]]) -> list[str]:
    cells_in: dict[str, list[str]] = {}
    for cell, shape in pairs:
        if shape.terms:
            cells_in.setdefault(wrapper_of(cell, shape), []).append(cell)
    return max(cells_in.values(), key=len, default=[])
