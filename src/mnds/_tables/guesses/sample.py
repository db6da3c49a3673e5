"""The first rows of a table, as the guesses about its layout see them."""

from collections.abc import Collection

from mnds._tables.columns.outlines import shapes_of
from mnds._tables.columns.shapes import Kind, Shape, wrapper_of
from mnds._tables.grid import Row
from mnds._tables.guesses.columns import Reading, survey_of

_OTHER_VALUES = (Reading.WRAPPED, Reading.DATES)


class Sample:
    """Rows padded to one width, and which columns hold numbers. A row is known by its place."""

    def __init__(self, rows: list[Row], width: int, missing: Collection[str]) -> None:
        self.rows = rows
        self.width = width
        self.cells = [row.cells + [""] * (width - len(row.cells)) for row in rows]
        self.shapes = [_shapes(cells, missing) for cells in self.cells]
        #: Columns of numbers; or, if there are none, of dates and of numbers in wrappers.
        self.numeric: list[int] = []
        self._plain: set[int] = set()
        self._wrappers: dict[int, str] = {}
        self._find_numeric_columns()
        if not self.numeric:
            self._find_other_values()

    def _filled(self, places: list[int], column: int) -> tuple[list[str], list[Shape]]:
        places = [place for place in places if not self.is_missing(place, column)]
        cells = [self.cells[place][column] for place in places]
        return cells, [self.shapes[place][column] for place in places]

    def _find_numeric_columns(self) -> None:
        places = [
            place
            for place, shapes in enumerate(self.shapes)
            if any(shape.is_numeric for shape in shapes)
        ]
        places = places[1:] or places  # the first may be a title or a header with a number in it
        for column in range(self.width):
            cells, shapes = self._filled(places, column)
            if cells and all(shape.kind is Kind.NUMBER for shape in shapes):
                self._plain.add(column)
                self.numeric.append(column)
            elif survey_of(cells, shapes).reading is Reading.NUMBERS:
                self.numeric.append(column)

    def _find_other_values(self) -> None:
        places = list(range(1, len(self.rows)))
        for column in range(self.width):
            cells, shapes = self._filled(places, column)
            if survey_of(cells, shapes).reading in _OTHER_VALUES:
                self._wrappers[column] = _wrapper(cells[-1], shapes[-1])
                self.numeric.append(column)

    def is_missing(self, place: int, column: int) -> bool:
        return self.shapes[place][column].kind is Kind.MISSING

    def holds_value(self, place: int, column: int) -> bool:
        """Whether a cell is like the values of its column. Above plain numbers, 95% is a name."""
        shape = self.shapes[place][column]
        if column in self._wrappers:
            return _wrapper(self.cells[place][column], shape) == self._wrappers[column]
        if column in self._plain:
            return shape.kind is Kind.NUMBER
        return shape.is_numeric or shape.kind is Kind.SUFFIXED

    def has_values(self, place: int) -> bool:
        return any(self.holds_value(place, column) for column in self.numeric)

    def first_with_values(self) -> int:
        """Return the place of the first row with values, or 0 if none has any."""
        return next(filter(self.has_values, range(len(self.rows))), 0)

    def stray_word(self, place: int) -> int | None:
        """Return the first numeric column in which the row has neither a value nor a gap."""
        for column in self.numeric:
            if not self.holds_value(place, column) and not self.is_missing(place, column):
                return column
        return None


def _shapes(cells: list[str], missing: Collection[str]) -> list[Shape]:
    """Return the cells' shapes. A number that stands for a missing value still shows data."""
    shapes = shapes_of(cells)
    if missing:
        for place, cell in enumerate(cells):
            if cell.strip().casefold() in missing and shapes[place].kind is not Kind.NUMBER:
                shapes[place] = Shape(Kind.MISSING)
    return shapes


def _wrapper(cell: str, shape: Shape) -> str:
    return wrapper_of(cell, shape) if shape.terms else shape.kind.name


def counts_from(first: int, cells: list[str]) -> bool:
    """Whether the cells are first, first + 1, and so on."""
    return all(cell.strip() == str(number) for number, cell in enumerate(cells, first))


def count_filled(cells: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in cells)
