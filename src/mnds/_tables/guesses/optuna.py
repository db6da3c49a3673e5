"""An export of Optuna's trials: its values, its states and its constraints."""

import re

from mnds._tables import UserError
from mnds._tables.names import key_of
from mnds._tables.table import Table

# Optuna joins a name's parts by _, and nested JSON is read with . between them.
_VALUE = re.compile(r"values?([_.].*)?")
_OTHER = re.compile(
    r"|number|state|duration|(datetime|params|\w+_attrs|intermediate|constraints)([_.].*)?"
)
_STORED_CONSTRAINTS = re.compile(r"system_attrs[_.]constraints(:.*)?")
_CONSTRAINTS = re.compile(r"constraints([_.].*)?")
_STATES = {"COMPLETE", "PRUNED", "FAIL", "RUNNING", "WAITING"}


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


def number_column(table: Table) -> int | None:
    """Return the column of the trials' numbers, if it is a table of Optuna's trials."""
    if not value_columns(table):
        return None
    return next(iter(table.columns_by_key.get("number", [])), None)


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
