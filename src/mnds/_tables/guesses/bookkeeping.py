"""Numeric columns that are no objectives: indexes, identifiers, counters and parameters."""

import re
from collections.abc import Sequence

import numpy as np

from mnds._tables.columns.shapes import shape_of
from mnds._tables.table import Table
from mnds._types import Floats

_THING = "run|trial|row|job|task|case|fold|rep|repeat|replicate|experiment|design|config|solution"
_NUMBER = "no|nr|num|number|index|idx"
_IDENTIFIER = re.compile(
    rf"(?!.* per )(.* )?(id|uid|uuid|seed)|random state"
    rf"|(id|seed) ({_THING}|{_NUMBER}|model|user|value|code|key|\d+)"
)
#: Such as id_error, which may well be an error "in distribution".
_PERHAPS_IDENTIFIER = re.compile(r"(id|seed) .*")
_LABEL = re.compile(r"(.* )?name|label|model")
_RANK = re.compile(r"(pareto )*rank")
_COUNTER = re.compile(rf"({_THING})( ({_NUMBER}))?|no|nr|number|index|idx|level \d")
_PROGRESS = re.compile(
    rf"((global|train|training|current) )?(epoch|step|iter|iteration|gen|generation|episode|round)"
    rf"( ({_NUMBER}))?|(s|sl|sr|serial) ?({_NUMBER})"
)
_INDEX = re.compile(r"Unnamed: 0(\.\d+|_level_.*)?|__index_level_\d+__|\.\.\.1|#")

_WHOLE = re.compile(r"[\s*]*[+-]?(\d+|\d{1,3}(,\d{3})+)(\.0*|,0)?[\s*]*")
_WHOLE_OR_HALF = re.compile(r"[\s*]*\d+([.,][05]?0*)?[\s*]*")
#: Such as 7B or 3e5f: more of a code than a measurement.
_CODE = re.compile(r"[\s*]*(\d[\d.]*[A-Za-z]\w*)[\s*]*")


def words_of(name: str) -> str:
    """Return a name as lower-case words, whether it was written runId, Run ID or BERTScore."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z\d])(?=[A-Z][a-z]{2})", " ", name)
    return " ".join(re.findall(r"[^\W_]+", spaced)).casefold()


def names_rows(name: str) -> bool:
    """Whether the name is one that a column of identifiers would have."""
    words = words_of(name)
    return bool(_IDENTIFIER.fullmatch(words) or _LABEL.fullmatch(words))


def index_columns(table: Table) -> set[int]:
    """Return the leading columns with no name under a header, and those named as an index."""
    columns = set(table.labels)
    is_leading = bool(table.heading)
    for column, name in enumerate(table.names):
        is_leading = is_leading and not name.strip()
        if is_leading or _INDEX.fullmatch(name.strip()):
            columns.add(column)
    return columns


def bookkeeping(name: str, cells: Sequence[str], is_alone: bool, gaps: int) -> str | None:
    """Return what a column is, if both its name and its cells say that it is no objective.

    `gaps` rows of the table are not among the cells.
    """
    words = words_of(name)
    if names_rows(name) and not any(map(_is_measurement, cells)):
        return "an identifier"
    if _PERHAPS_IDENTIFIER.fullmatch(words) and _are_consecutive(cells, gaps):
        return "an identifier"
    if _RANK.fullmatch(words) and not is_alone and all(map(_WHOLE_OR_HALF.fullmatch, cells)):
        return "an earlier rank"
    if _COUNTER.fullmatch(words) and all(map(_WHOLE.fullmatch, cells)):
        return "a counter"
    return None


def _is_measurement(cell: str) -> bool:
    """Whether it has a fraction or a unit, as no identifier does."""
    return not (_WHOLE.fullmatch(cell) or _CODE.fullmatch(cell)) and shape_of(cell).is_numeric


def _are_consecutive(cells: Sequence[str], gaps: int) -> bool:
    if not all(cell.strip().isdecimal() and len(cell) < 20 for cell in cells):
        return False
    numbers = set(map(int, cells))
    return min(numbers, default=0) <= 1 + gaps and max(numbers, default=0) <= len(numbers) + gaps


def counts_rows(name: str, values: Floats) -> bool:
    """Whether an objective looks like a count of the rows, such as an epoch."""
    if len(values) < 2 or not np.isfinite(values).all() or (values != np.floor(values)).any():
        return False
    if _PROGRESS.fullmatch(words_of(name)):
        return True
    steps = np.diff(values)
    if (steps != steps[0]).any() or steps[0] <= 0:
        return False
    # A few evenly spaced values are nothing odd, unless they count from the start.
    counts_from_start = steps[0] == 1 and values[0] in (0, 1)
    return len(values) >= (3 if counts_from_start else 6)


def declared_objectives(table: Table) -> list[int]:
    """Return the objectives, if MOEA Framework's comments count the variables and them."""
    pattern = r"# ?(?:NumberOf)?(Variables|Objectives) ?= ?(\d{1,6})"
    counts = {name: int(count) for name, count in re.findall(pattern, "".join(table.comments))}
    if "Variables" not in counts:
        return []
    start = counts["Variables"]
    end = start + counts.get("Objectives", 0)
    if end > len(table.columns) - len(table.labels):
        return []
    return list(range(start, end))
