"""An export of Optuna's trials: its values, its states and its constraints."""

import re

from mnds._tables.names import key_of
from mnds._tables.table import Table

_VALUE = re.compile(r"values?(_.*)?")
_OTHER = re.compile(r"|number|state|duration|(datetime|params|\w+_attrs|intermediate)_.*")
_CONSTRAINTS = re.compile(r"system_attrs_constraints(:.*)?")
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
    is_typical = bool(others & {"number", "state"}) and all(map(_OTHER.fullmatch, others))
    return values if is_evident or is_typical else []


def state_column(table: Table) -> int | None:
    """Return the column of the trials' states, if it is a table of Optuna's trials."""
    if not value_columns(table):
        return None
    for column in table.columns_by_key().get("state", []):
        if set(table.columns[column].texts()) <= _STATES:
            return column
    return None


def constraint_columns(table: Table) -> list[int]:
    """Return the columns in which Optuna keeps the trials' constraints."""
    names = map(key_of, table.names)
    return [column for column, name in enumerate(names) if _CONSTRAINTS.fullmatch(name)]
