"""All that is known of an export of Optuna's trials: its values, states and constraints."""

import math
import re
from collections.abc import Collection

from mnds._tables import UserError
from mnds._tables.advice import naming
from mnds._tables.names import key_of
from mnds._tables.notes import Note
from mnds._tables.table import Table

# Optuna joins a name's parts by _, and nested JSON is read with . between them.
_VALUE = re.compile(r"values?([_.].*)?")
_OTHER = re.compile(
    r"|number|state|duration|(datetime|params|\w+_attrs|intermediate|constraints)([_.].*)?"
)
_STORED_CONSTRAINTS = re.compile(r"system_attrs[_.]constraints(:.*)?")
_IN_OPTUNA_4 = re.compile(r"system_attrs[_.]constraints")
_CONSTRAINTS = re.compile(r"constraints([_.].*)?")
_STATES = {"COMPLETE", "PRUNED", "FAIL", "RUNNING", "WAITING"}

#: Only a trial in this state is ranked, unless the user says otherwise. Messages call it so.
FINISHED = "COMPLETE"
CONDITION = f"Optuna's state={FINISHED}"
#: Why a column is no objective.
NO_VALUE = "not among Optuna's values"
CONSTRAINT = "Optuna's constraints, which are followed"
#: With `multi_index`, the first row of the header has this word above the parameters.
GROUP_OF_PARAMETERS = "params"


def value_columns(table: Table) -> list[int]:
    """Return the columns of values, if it is a table of Optuna's trials."""
    values = []
    others = set()
    for column, name in enumerate(map(key_of, table.names)):
        if _VALUE.fullmatch(name):
            values.append(column)
        elif column not in table.labels:
            others.add(name)
    is_evident = any(name.startswith(("params_", "datetime_start")) for name in others)
    has_mark = any(name in ("number", "state") or _CONSTRAINTS.fullmatch(name) for name in others)
    is_typical = has_mark and all(map(_OTHER.fullmatch, others))
    return values if is_evident or is_typical else []


def refuse_listed_values(table: Table) -> None:
    """Raise if each trial's values are together in one cell."""
    for column in value_columns(table):
        if any(re.match(r"\s*[\[{].*,", cell) for cell in table.columns[column].texts(0, 100)):
            raise UserError(
                f"each cell of {table.name(column)} holds several of Optuna's values; "
                "export the trials again, with optuna trials --flatten"
            )


def trial_names(table: Table) -> list[str] | None:
    """Return what a picture calls each row, if it is a table of Optuna's trials."""
    numbers = table.columns_by_key.get("number")
    if not numbers or not value_columns(table):
        return None
    return [f"trial {cell.strip()}" for cell in table.columns[numbers[0]].texts()]


def state_column(table: Table) -> int | None:
    """Return the column of the trials' states, if it is a table of Optuna's trials."""
    if not value_columns(table):
        return None
    for column in table.columns_by_key.get("state", []):
        if set(table.columns[column].texts()) <= _STATES:
            return column
    return None


def constraint_columns(table: Table) -> list[int]:
    """Return the columns in which Optuna keeps the trials' constraints."""
    is_optuna = bool(value_columns(table))
    return [
        column
        for column, name in enumerate(map(key_of, table.names))
        if _STORED_CONSTRAINTS.fullmatch(name) or (is_optuna and _CONSTRAINTS.fullmatch(name))
    ]


def unset_constraints(table: Table, named: Collection[int]) -> dict[int, float]:
    """Return, for each column of constraints, by how much a trial that never set them breaks them.

    Optuna 4 counts such a trial as infeasible, and keeps all constraints in one system attribute.
    Optuna 5 counts it as feasible, and gives each a column of its own, unless the study has
    Optuna 4's `constraints_func`. So a column that the user has `named` follows Optuna 5.
    """
    columns = constraint_columns(table)
    is_of_4 = all(_IN_OPTUNA_4.fullmatch(key_of(table.names[column])) for column in columns)
    return {column: math.inf if is_of_4 and column not in named else 0 for column in columns}


def doubt_about_version(table: Table, column: int, row: int) -> Note:
    """Return the warning that a trial which never set that column's constraints is infeasible."""
    text = (
        f"{table.row_name(row)} has no constraints, so it is infeasible, as in Optuna 4; if "
        f"Optuna 5 wrote the file, pass {naming('--violation', table, [column])} to count it as met"
    )
    return Note("Optuna's version", text)
