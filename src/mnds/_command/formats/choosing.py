"""Which of a file's several tables is meant: a sheet, a Markdown table or an array of JSON."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from mnds._command import UserError
from mnds._command.header import Layout
from mnds._command.names import column_numbered, key_of, option
from mnds._command.options import Options
from mnds._command.table import Table


class Candidate(NamedTuple):
    name: str  # or empty, if it has only its number
    has_names: bool  # all that the user gave
    has_numbers: bool
    read: Callable[[], Table]


def candidate(name: str, layout: Layout, read: Callable[[], Table]) -> Candidate:
    return Candidate(name, layout.has_names, layout.fit.any_row, read)


def choose(candidates: Sequence[Candidate], options: Options, flag: str = "--table") -> Table:
    """Return the table that the user names, or else the only one that has their columns."""
    names = [each.name or str(number) for number, each in enumerate(candidates, 1)]
    if options.sheet is not None:
        keys = list(map(key_of, names))
        key = key_of(options.sheet)
        place = keys.index(key) if key in keys else column_numbered(key, len(keys))
        if place is None:
            raise UserError(f"{flag}: there is no {options.sheet!r}; use one of {', '.join(names)}")
        return candidates[place].read()

    merits = [(each.has_names, each.has_numbers) for each in candidates]
    best = [place for place, merit in enumerate(merits) if merit == max(merits)]
    if len(best) > 1:
        choices = " or ".join(option(flag, names[place]) for place in best[:8])
        cause = "have those columns" if max(merits)[0] else "could be meant"
        raise UserError(f"{len(best)} tables in the file {cause}; pass {choices}")
    return candidates[best[0]].read()
