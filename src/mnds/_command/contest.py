"""From a table and the options to all that decides the ranks."""

import decimal
from typing import Any, NamedTuple

import numpy as np

import mnds
from mnds._command import UserError, checks, optuna
from mnds._command.conditions import judge_rows, parse_condition
from mnds._command.names import plain_text, shortened
from mnds._command.numbers import EXACT, Numbers, read_numbers
from mnds._command.objectives import Objectives, find_objectives
from mnds._command.options import Options
from mnds._command.table import Table
from mnds._command.violations import read_violation, refuse_truths
from mnds._types import Floats, Indices, Mask

_OBJECTIVES_SHOWN = 30


class Contest(NamedTuple):
    objectives: Objectives
    ordered: Floats  # compare exactly as the cells do
    nearest: Floats
    violation: Floats  # a column for each constraint
    group_names: list[str] | None  # by row
    groups: Indices | None  # likewise, as numbers
    passes: Mask  # by row: it meets the conditions
    settled: set[int]  # the columns that the options speak of
    summary: str  # of all this, in one line

    def rules(self, rows: Indices | slice) -> dict[str, Any]:
        """Return the options of `rank` for those rows."""
        rules: dict[str, Any] = {"maximize": self.objectives.maximized, "nan_policy": "worst"}
        if self.violation.shape[1]:
            rules["violation"] = self.violation[rows]
        if self.groups is not None:
            rules["groups"] = self.groups[rows]
        return rules

    def is_sound(self) -> Mask:
        """Return which rows meet every condition and constraint, and are complete."""
        is_complete = ~np.isnan(self.nearest).any(axis=1)
        return np.asarray(self.passes & is_complete & (self.violation <= 0).all(axis=1))


def read_contest(table: Table, options: Options) -> Contest:
    objectives = find_objectives(table, options)
    groups = table.find(options.group_by, "--group-by")
    conditions = [parse_condition(table, text) for text in options.require]
    on_state = optuna.condition_on_state(table)
    if on_state is not None and all(each.column != on_state.column for each in conditions):
        conditions.append(on_state)
    with decimal.localcontext(EXACT):
        passes, notes = judge_rows(table, conditions, options)
    named = table.find(options.violation, "--violation")
    for column in named:
        refuse_truths(table, column)
    of_optuna = optuna.constraint_columns(table)
    constraints = named + sorted(set(of_optuna) - {*named, *objectives.columns})

    sizes_matter = bool(options.epsilon or options.pick or options.keep)
    numbers = [read_numbers(table, j, options, passes, sizes_matter) for j in objectives.columns]
    nearest = _matrix([each.nearest for each in numbers], len(passes))
    ordered = nearest
    if any(each.ordered is not each.nearest for each in numbers):
        ordered = _matrix([each.ordered for each in numbers], len(passes))
    violation = _matrix(
        [read_violation(table, j, options, passes) for j in constraints], len(passes)
    )
    is_unset = np.isnan(violation) & np.isin(constraints, of_optuna)
    violation[is_unset] = 0

    ranked = objectives.columns + constraints
    is_missing = np.hstack([np.isnan(nearest), np.isnan(violation)])
    is_broken = (violation > 0).any(axis=1)
    checks.refuse_shifted_rows(table, max(ranked), passes & ~is_missing.any(axis=1))
    checks.refuse_units_apart(table, objectives.columns, groups, passes)
    if options.nan_policy == "raise":
        checks.refuse_missing(table, ranked, is_missing & (passes & ~is_broken)[:, None])
    for column, amounts in zip(constraints, violation.T, strict=True):
        notes.append(f"{table.name(column)} is above 0 in {(amounts > 0).sum():,}")

    settled = {*ranked, *groups, *(each.column for each in conditions)}
    summary = _summary(table, objectives, numbers, notes)
    group_names, codes = _groups(table, groups)
    contest = Contest(
        objectives, ordered, nearest, violation, group_names, codes, passes, settled, summary
    )
    if is_unset.any() and optuna.is_unset_doubtful(table) and not set(of_optuna) <= set(named):
        return _with_unset_as_broken(table, contest, is_unset, of_optuna[0])
    return contest


def _matrix(columns: list[Floats], rows: int) -> Floats:
    return np.array(columns).reshape(len(columns), rows).T


def _groups(table: Table, columns: list[int]) -> tuple[list[str] | None, Indices | None]:
    """Return the name and the number of each row's group."""
    if not columns:
        return None, None
    texts = [table.columns[column].all_texts() for column in columns]
    plain = {cell: plain_text(cell) for cells in texts for cell in set(cells)}
    labels = list(zip(*(map(plain.__getitem__, cells) for cells in texts), strict=True))
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    return list(map(", ".join, labels)), np.array([numbers[label] for label in labels], np.intp)


def _with_unset_as_broken(table: Table, as_met: Contest, is_unset: Mask, column: int) -> Contest:
    """Return the contest as Optuna 4 has it, or raise if Optuna 5 would have another front."""
    as_broken = as_met._replace(violation=np.where(is_unset, np.inf, as_met.violation))
    rows = np.flatnonzero(as_met.passes)
    fronts = [mnds.is_nondominated(c.ordered[rows], **c.rules(rows)) for c in (as_met, as_broken)]
    if (fronts[0] != fronts[1]).any():
        row = rows[is_unset[rows].any(axis=1).argmax()]
        raise UserError(
            f"{table.row_name(row)} has no constraints, which changes the front; to count such "
            f"trials as infeasible, as Optuna 4 does, pass {table.requiring(column, '!=')}, or as "
            f"feasible, as Optuna 5 does, pass {table.naming('--violation', [column])}"
        )
    return as_broken


def _summary(table: Table, objectives: Objectives, numbers: list[Numbers], notes: list[str]) -> str:
    names: dict[bool, list[str]] = {False: [], True: []}
    for column, is_maximized, read in zip(*objectives, numbers, strict=True):
        remarks = ", ".join([f"in {read.unit}"] * bool(read.unit) + list(read.remarks))
        names[is_maximized].append(table.name(column) + f" ({remarks})" * bool(remarks))
    parts = [
        f"{verb}: {shortened(names[is_maximized], _OBJECTIVES_SHOWN)}"
        for verb, is_maximized in (("minimised", False), ("maximised", True))
        if names[is_maximized]
    ]
    if notes:
        parts.append(f"of {len(table.lines):,} rows, {', '.join(notes)}")
    return "; ".join(parts)
