"""All that is known of an export of Optuna's trials: its states and its constraints."""

import re

from mnds._command import UserError
from mnds._command.conditions import Condition
from mnds._command.names import key_of
from mnds._command.table import Table

# Optuna joins a name's parts by _, and nested JSON is read with . between them.
_VALUE = re.compile(r"values?([_.].*)?")
_CONSTRAINTS = re.compile(r"constraints([_.].*)?|system_attrs[_.]constraints(:.*)?")
_IN_OPTUNA_4 = re.compile(r"system_attrs[_.]constraints")
_STATES = {"COMPLETE", "PRUNED", "FAIL", "RUNNING", "WAITING"}


def _columns(table: Table, pattern: re.Pattern[str]) -> list[int]:
    return [j for j, name in enumerate(table.names) if pattern.fullmatch(key_of(name))]


def is_optuna(table: Table) -> bool:
    """Whether the table has values, and another column that Optuna writes."""
    marks = re.compile(r"number|state|datetime_start|params[_.].*")
    return bool(_columns(table, _VALUE) and _columns(table, marks))


def condition_on_state(table: Table) -> Condition | None:
    """Return the condition that a trial is complete, if the table has their states."""
    for column in _columns(table, re.compile("state")) if is_optuna(table) else []:
        if set(table.columns[column].all_texts()) <= _STATES:
            return Condition(column, "=", "COMPLETE", True, "Optuna's state=COMPLETE")
    return None


def constraint_columns(table: Table) -> list[int]:
    return _columns(table, _CONSTRAINTS) if is_optuna(table) else []


def is_unset_doubtful(table: Table) -> bool:
    """Whether the table may be of either version, which differ on constraints that were not set.

    Optuna 4 counts such a trial as infeasible, and keeps all constraints in one system attribute.
    Optuna 5 counts it as feasible, and gives each a column of its own, unless the study has
    Optuna 4's `constraints_func`.
    """
    return constraint_columns(table) == _columns(table, _IN_OPTUNA_4)


def refuse_listed_values(table: Table, columns: list[int]) -> None:
    """Raise if one of these columns has all of a trial's values in one cell."""
    for column in set(columns) & set(_columns(table, _VALUE)):
        if any(re.match(r"\s*[\[{].*,", cell) for cell in table.columns[column].sample()):
            raise UserError(
                f"each cell of {table.name(column)} holds several values; if they are Optuna's, "
                "export the trials again, with optuna trials --flatten"
            )


def trial_names(table: Table) -> list[str] | None:
    """Return what a picture calls each row, if it is a table of Optuna's trials."""
    if "number" not in table.by_key or not is_optuna(table):
        return None
    return [f"trial {cell}" for cell in table.columns[table.by_key["number"][0]].all_texts()]
