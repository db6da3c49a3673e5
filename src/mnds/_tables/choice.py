"""Choose a table's objectives, and say why each other column is not one."""

from collections.abc import Collection
from typing import NamedTuple

from mnds._tables import UserError
from mnds._tables.guesses import bookkeeping, optuna
from mnds._tables.guesses.columns import Reading, Survey, survey
from mnds._tables.names import shortened
from mnds._tables.notes import Note, few_of_each_kind
from mnds._tables.options import Options
from mnds._tables.table import Table
from mnds._types import Floats

_RANKED_IF_NAMED = (Reading.NUMBERS, Reading.WRAPPED, Reading.DATES, Reading.TRUTHS)
_OBJECTIVES_SHOWN = 30
_TO_INCLUDE = "name it in --objectives to rank by"


class Choice(NamedTuple):
    """Columns by their use."""

    objectives: list[int]
    maximized: list[bool]  # for each objective
    groups: list[int]
    violations: list[int]
    if_unset: dict[int, float]  # for some of those: the violation that an empty cell stands for
    guessed: set[int]  # the objectives that the user did not name
    undirected: set[int]  # those that are minimised only by default
    notes: list[Note]


class _Named(NamedTuple):
    """The columns that each option names."""

    objectives: list[int]
    maximize: list[int]
    minimize: list[int]
    exclude: list[int]
    group_by: list[int]
    violation: list[int]


def choose_columns(table: Table, options: Options, emptied_rows: int = 0) -> Choice:
    """Return each column's use. Any rows that fail a condition have been emptied."""
    named = _Named(*(table.find(getattr(options, name), _flag(name)) for name in _Named._fields))
    in_both = set(named.maximize) & set(named.minimize)
    if in_both:
        raise UserError(f"{table.name(min(in_both))} is in --minimize and --maximize; keep one")
    surveys = [survey(cells, options.missing) for cells in table.columns]
    if not len(table.lines):
        surveys = [Survey(Reading.NUMBERS)] * len(surveys)
    if not named.objectives and not named.minimize:
        optuna.refuse_listed_values(table)

    reasons = _reasons_to_leave_out(table, surveys, named, emptied_rows)
    implied = [
        column
        for column in optuna.constraint_columns(table)
        if not any(column in columns for columns in named)
    ]
    reasons |= dict.fromkeys(implied, optuna.CONSTRAINT)
    if named.objectives:
        chosen = named.objectives
    elif named.minimize:
        chosen = sorted(named.minimize + named.maximize)
    else:
        wanted = {j for j in named.maximize if surveys[j].reading in _RANKED_IF_NAMED}
        chosen = [j for j in range(len(surveys)) if j not in reasons or j in wanted]
    _refuse_stray_directions(table, named, set(chosen))
    excluded = set(named.exclude)
    chosen = [column for column in chosen if column not in excluded]

    for column in chosen:
        reasons.pop(column, None)
    if table.parts:  # the column that names the files is our own
        reasons.pop(len(surveys) - 1, None)
    notes = _notes(table, reasons, surveys)
    if not chosen:
        raise _nothing_chosen(table, surveys, notes)
    notes += [
        Note(
            "column of units",
            f"the units in {table.name(column)} differ and were not applied; "
            "write them beside the numbers",
        )
        for column, found in enumerate(surveys)
        if found.reading is Reading.UNITS
    ]
    maximized = set(named.maximize)
    guessed = set(chosen) - maximized - set(named.objectives) - set(named.minimize)
    flags = [column in maximized for column in chosen]
    undirected = set(chosen) - maximized - set(named.minimize)
    violations = named.violation + implied
    if_unset = optuna.unset_constraints(table, named.violation)
    return Choice(chosen, flags, named.group_by, violations, if_unset, guessed, undirected, notes)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _reasons_to_leave_out(
    table: Table, surveys: list[Survey], named: _Named, emptied_rows: int
) -> dict[int, str]:
    """Return why each column would be no objective, unless the user names it as one."""
    numeric = [column for column, found in enumerate(surveys) if found.reading is Reading.NUMBERS]
    reasons = {
        column: _why_not_numbers(found)
        for column, found in enumerate(surveys)
        if found.reading is not Reading.NUMBERS
    }
    if named.objectives:
        reasons |= dict.fromkeys(numeric, "not in --objectives")
    elif named.minimize:
        reasons |= dict.fromkeys(numeric, "not in --minimize or --maximize")
    else:
        reasons |= _bookkeeping(table, surveys, numeric, emptied_rows)
    for name in ("group_by", "violation", "exclude"):
        reasons |= dict.fromkeys(getattr(named, name), f"in {_flag(name)}")
    return reasons


def _why_not_numbers(found: Survey) -> str:
    example = repr(found.example[:30])
    if found.reading is Reading.WRAPPED:
        return f"cells such as {example} are not plain numbers; {_TO_INCLUDE} the number in them"
    if found.reading is Reading.DATES:
        return f"dates, such as {example}; {_TO_INCLUDE} them"
    if found.reading is Reading.TRUTHS:
        return "true or false"
    if found.reading is Reading.SOME_NUMBERS:
        return f"most cells, such as {example}, are not numbers"
    if found.reading is Reading.EMPTY:
        return "empty"
    return "text"


def _bookkeeping(
    table: Table, surveys: list[Survey], numeric: list[int], emptied_rows: int
) -> dict[int, str]:
    """Return why a guess leaves out each numeric column that it does."""
    indexes = bookkeeping.index_columns(table)
    values = set(optuna.value_columns(table))
    declared = set(bookkeeping.declared_objectives(table))
    reasons = {}
    for column in numeric:
        reason = None
        if column in indexes:
            reason = "an index"
        elif values:
            reason = None if column in values else optuna.NO_VALUE
        elif declared:
            reason = None if column in declared else "not a declared objective"
        elif table.names:
            cells = surveys[column].sample
            is_alone = len(numeric) == 1
            reason = bookkeeping.bookkeeping(table.names[column], cells, is_alone, emptied_rows)
        if reason is not None:
            reasons[column] = reason
    return reasons


def _refuse_stray_directions(table: Table, named: _Named, chosen: Collection[int]) -> None:
    for flag, columns in (("--maximize", named.maximize), ("--minimize", named.minimize)):
        for column in columns:
            if column not in chosen:
                name = table.name(column)
                raise UserError(f"{flag}: {name} is not an objective; add it to --objectives")


def _notes(table: Table, reasons: dict[int, str], surveys: list[Survey]) -> list[Note]:
    """Return one note for each reason, which names all the columns that it holds for."""
    columns_by_reason: dict[str, list[int]] = {}
    for column in sorted(reasons):
        columns_by_reason.setdefault(reasons[column], []).append(column)
    notes = []
    for reason, columns in columns_by_reason.items():
        found = surveys[columns[0]]
        kind = found.reading.name if reason == _why_not_numbers(found) else reason
        notes.append(Note(kind, f"left out {shortened(list(map(table.name, columns)))}: {reason}"))
    return notes


def _nothing_chosen(table: Table, surveys: list[Survey], notes: list[Note]) -> UserError:
    cause = "no column is numeric"
    mend = "name some with --objectives, or see --delimiter and --missing"
    if any(found.reading is Reading.NUMBERS for found in surveys):
        cause = "no objective remains"
        mend = "name some with --objectives"
    return UserError("; ".join([cause, *few_of_each_kind(notes), mend]) + table.elsewhere)


def describe_choice(table: Table, choice: Choice, names: list[str], values: Floats) -> list[Note]:
    """Return the notes on the columns, given the objectives' names with units, and values."""
    minimised = [name for name, flag in zip(names, choice.maximized, strict=True) if not flag]
    maximised = [name for name, flag in zip(names, choice.maximized, strict=True) if flag]
    notes = [
        Note("minimised", f"minimised: {shortened(minimised, _OBJECTIVES_SHOWN) or 'none'}"),
        Note("maximised", f"maximised: {shortened(maximised, _OBJECTIVES_SHOWN) or 'none'}"),
        *choice.notes,
    ]
    for place, column in enumerate(choice.objectives):
        if column not in choice.guessed or len(choice.objectives) == 1:
            continue
        name = table.name(column)
        if bookkeeping.counts_rows(name, values[:, place]):
            doubt = "seems to count the rows"
        elif bookkeeping.names_rows(name):
            doubt = "is named like an identifier"
        else:
            continue
        text = f"{name} {doubt}, but is an objective; if it is none, pass it to --exclude"
        notes.append(Note("doubtful objective", text))
    return notes
