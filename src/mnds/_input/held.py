"""An archive as a table, with the directions and the names that it keeps."""

from typing import Any

from mnds._input.options import maximize_flags
from mnds._input.recognise import recognise
from mnds._input.source import Source
from mnds._types import Floats, Maximize, TableLike


class Held(Source):
    """The points of an archive."""

    def __init__(self, points: Floats, layout: Any, name: str) -> None:
        super().__init__(points, name)
        self.layout = layout

    def cells(self) -> Floats:
        return self.given  # type: ignore[no-any-return]

    def names(self) -> list[Any] | None:
        return self.layout.names  # type: ignore[no-any-return]


def table_or_archive(F: TableLike, maximize: Maximize) -> tuple[Source, Maximize]:
    """Return the source of F, and what to maximise, which an archive knows by itself."""
    if not hasattr(type(F), "_contents"):
        return recognise(F, "F"), maximize
    layout, points, _ = F._contents(True, False)
    if layout is None:  # it is empty
        return recognise(points, "F"), False
    table = Held(points, layout, "F")
    own = list(map(bool, layout.maximize))
    if maximize is not False and maximize_flags(maximize, table, len(own)) != layout.maximize:
        raise ValueError(f"F is an archive that maximises {own}; leave out maximize")
    return table, own
