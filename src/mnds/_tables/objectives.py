"""Choose a table's objectives, say which they are, and read them."""

import argparse
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mnds._tables import UserError
from mnds._tables.guesses import columns as guess
from mnds._tables.options import missing_words
from mnds._tables.table import Table
from mnds._tables.values import values_of, without
from mnds._types import Floats


class Numbers(NamedTuple):
    """Some columns, as matrices."""

    ordered: Floats
    nearest: Floats
    names: list[str]


def _not_objectives(table: Table, numeric: list[int]) -> dict[int, str]:
    """Why, for each numeric column that a guess leaves out."""
    reasons = {}
    values, declared = guess.optuna_values(table), guess.declared_objectives(table)
    for j in numeric:
        if guess.is_index(table, j):
            reasons[j] = "an index"
        elif values or declared:
            if j not in (values or declared):
                reasons[j] = "not among Optuna's values" if values else "not a declared objective"
        elif kind := guess.bookkeeping(table, j, alone=len(numeric) == 1):
            reasons[j] = kind
    return reasons


def choose_objectives(
    table: Table, options: argparse.Namespace, other_uses: dict[int, str]
) -> tuple[list[int], list[bool], list[str]]:
    """The columns, whether each is maximised, and notes on those that were left out.

    `other_uses` has the columns that other options have taken, each with its option.
    """
    named, maximized, minimized, excluded = (
        table.find(getattr(options, name), f"--{name}")
        for name in ("objectives", "maximize", "minimize", "exclude")
    )
    if both := set(maximized) & set(minimized):
        raise UserError(f"{table.name(min(both))} is in --minimize and --maximize; keep one")
    missing = missing_words(options)
    cells = [without(column, missing) for column in table.columns]
    numeric = [j for j, column in enumerate(cells) if guess.is_numeric(column) or not table.lines]
    if named or minimized:
        chosen = named or sorted(minimized + maximized)
        why = "not in --objectives" if named else "not in --minimize or --maximize"
        reasons = dict.fromkeys(numeric, why)
    else:
        reasons = _not_objectives(table, numeric) | {j: f"in {o}" for j, o in other_uses.items()}
        chosen = [j for j in numeric if j not in reasons or j in maximized]
    for option, columns in (("--maximize", maximized), ("--minimize", minimized)):
        if strays := [table.name(j) for j in columns if j not in chosen]:
            raise UserError(f"{option}: {strays[0]} is not an objective; add it to --objectives")
    reasons |= dict.fromkeys(excluded, "in --exclude")
    chosen = [j for j in chosen if j not in excluded]

    left_out: dict[str, list[str]] = {}
    for j, column in enumerate(cells):
        if j in numeric and j not in chosen:
            left_out.setdefault(reasons[j], []).append(table.name(j))
        elif j not in [*chosen, *reasons, *table.labels] and (cell := guess.looks_numeric(column)):
            left_out[f"most cells, such as {cell[:30]!r}, are not numbers"] = [table.name(j)]
    notes = [f"left out {', '.join(names)}: {reason}" for reason, names in left_out.items()]
    if not chosen:
        cause = "no objective remains" if numeric else "no column is numeric"
        mend = "name some with --objectives" + (
            "" if numeric else ", or see --delimiter and --missing"
        )
        raise UserError("; ".join([cause, *notes, mend]))
    notes += [
        f"the units in {table.name(j)} differ and were not applied; write them beside the numbers"
        for j, column in enumerate(cells)
        if guess.holds_mixed_units(column)
    ]
    return chosen, [j in maximized for j in chosen], notes


def directions_said(names: list[str], maximized: list[bool]) -> list[str]:
    pairs = list(zip(names, maximized, strict=True))
    return [
        f"{word}: {', '.join(name for name, flag in pairs if flag == wanted) or 'none'}"
        for word, wanted in (("minimised", False), ("maximised", True))
    ]


def read_numbers(
    table: Table,
    columns: Sequence[int],
    options: argparse.Namespace,
    mend_missing: str | None,
    sizes_matter: bool = False,
) -> Numbers:
    """A missing value is an error that advises `mend_missing`, or NaN if that is None."""
    ordered, nearest = np.empty((2, len(columns), len(table.lines)))
    names = []
    for j, column in enumerate(columns):
        ordered[j], nearest[j], unit = values_of(
            table, column, missing_words(options), sizes_matter
        )
        names.append(table.name(column) + f" (in {unit})" * bool(unit))
    if mend_missing and (absent := np.isnan(nearest.T)).any():
        row, j = divmod(int(absent.argmax()), len(columns))
        raise UserError(f"{table.place(row, columns[j])}: the value is missing; {mend_missing}")
    return Numbers(ordered.T, nearest.T, names)
