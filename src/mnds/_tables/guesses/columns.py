"""Which columns hold numbers, and which of those are not objectives."""

import re
from collections.abc import Sequence

import numpy as np

from mnds._tables.numbers import is_missing
from mnds._tables.table import Cells, Table, as_text, key_of
from mnds._tables.units import amount_of, common_scale, is_known_unit

_IDENTIFIER = re.compile(r"(.* )?(id|uid|uuid|seed)|(id|seed) .*|random state")
_RANK = re.compile(r"(pareto )*rank")
_COUNTER = re.compile(
    r"((run|trial|row|job|task|case|fold|rep|repeat|replicate|experiment|design|config|solution)"
    r"( (no|nr|num|number|index|idx))?|no|nr|number|index|idx|level \d)"
)
_LABEL = re.compile(r"(.* )?name|label|model")
_INDEX = re.compile(r"Unnamed: 0(\.\d+|_level_.*)?|__index_level_\d+__|\.\.\.1|#")
_OPTUNA_VALUE = re.compile(r"values?(_.*)?")
_OPTUNA_OTHER = re.compile(r"|number|state|duration|(datetime|params|\w+_attrs|intermediate)_.*")


def _filled_sample(cells: Sequence[str]) -> list[str]:
    present = [cell for cell in cells[:: len(cells) // 500 + 1] if not is_missing(cell)]
    return present or [cell for cell in filter(None, cells) if not is_missing(cell)][:500]


def is_numeric(cells: Cells | Sequence[str]) -> bool:
    """Whether at least half of the cells that are not missing are meant as numbers."""
    if isinstance(cells, np.ndarray):
        return bool(cells.dtype.kind in "biuf")
    present = _filled_sample(cells)
    return bool(present) and 2 * sum(bool(amount_of(cell)) for cell in present) >= len(present)


def looks_numeric(cells: Cells) -> str | None:
    """Of a column that is not numeric: a cell in the way, if others hold or start with numbers."""
    present = _filled_sample(cells) if isinstance(cells, list) else []
    nearly = re.compile(r"\s*([<>~\u2248\u2264\u2265]=?\s?\W?\d|-?[\d.,]+%?\s?(\xb1|\+/?-|\())")
    if any(amount_of(cell) or nearly.match(cell) for cell in present):
        return next(cell for cell in present if not amount_of(cell))
    return None


def holds_mixed_units(cells: Cells) -> bool:
    """Of a column beside the numbers, whose units are not applied to them."""
    words = {cell.strip() for cell in _filled_sample(cells)} if isinstance(cells, list) else set()
    return len(words) > 1 and all(map(is_known_unit, words)) and bool(common_scale(words))


def is_index(table: Table, column: int) -> bool:
    """A leading column with no name under a header, or one named as pandas and R name theirs."""
    names = [name.strip() for name in table.names[: column + 1]]
    unnamed = bool(table.heading) and not any(names)
    return column in table.labels or unnamed or any(map(_INDEX.fullmatch, names[column:]))


def bookkeeping(table: Table, column: int, alone: bool) -> str | None:
    """What its name says that it is, if that is no objective. A rank that is `alone` is one."""
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", table.names[column]) if table.names else ""
    words = " ".join(re.findall(r"[^\W_]+", name)).casefold()
    if _IDENTIFIER.fullmatch(words) or _LABEL.fullmatch(words):
        return "an identifier"
    if _RANK.fullmatch(words) and not alone:
        return "an earlier rank"
    if _COUNTER.fullmatch(words):
        cells = _filled_sample(as_text(table.columns[column][:500]))
        return "a counter" if all(re.fullmatch(r"\s*\d+(\.0)?\s*", c) for c in cells) else None
    return None


def optuna_values(table: Table) -> list[int]:
    """In a table of Optuna's trials."""
    names = list(map(key_of, table.names))
    values = [j for j, name in enumerate(names) if _OPTUNA_VALUE.fullmatch(name)]
    others = [name for j, name in enumerate(names) if j not in values and j not in table.labels]
    evident = any(name.startswith(("params_", "datetime_start")) for name in others)
    typical = {"number", "state"} & {*others} and all(map(_OPTUNA_OTHER.fullmatch, others))
    return values if evident or typical else []


def declared_objectives(table: Table) -> list[int]:
    """The MOEA Framework says in comments how many variables come before how many objectives."""
    said = re.findall(
        r"# ?(?:NumberOf)?(Variables|Objectives) ?= ?(\d{1,6})", "".join(table.comments)
    )
    counts = {name: int(number) for name, number in said}
    start, width = counts.get("Variables", 0), len(table.columns) - len(table.labels)
    end = start + counts.get("Objectives", 0)
    return list(range(start, end)) if "Variables" in counts and end <= width else []
