"""Read, rank, write."""

import argparse
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

import mnds
from mnds._cli.arguments import parse, refuse_loss
from mnds._cli.plot import draw
from mnds._cli.progress import Progress
from mnds._cli.running import run_command
from mnds._cli.table_options import table_options
from mnds._ranking import first_front
from mnds._tables import UserError
from mnds._tables.choice import Choice, choose_columns, describe_choice
from mnds._tables.columns.matrices import Numbers, read_numbers
from mnds._tables.columns.values import ColumnReader
from mnds._tables.output.ranked import Ranked
from mnds._tables.output.writing import write_table
from mnds._tables.reading import read_tables
from mnds._tables.table import Table
from mnds._types import Floats, Indices

_MEND_MISSING = "fill it in, or pass --nan-policy worst to rank such rows last"


def main(argv: Sequence[str] | None = None) -> int:
    return run_command("mnds", lambda: _run(parse(argv)))


def _run(flags: argparse.Namespace) -> int:
    with Progress("reading " + ", ".join(flags.files)) as progress:
        notes = _rank_files(flags, progress)
    for note in notes:
        print(f"mnds: {note}", file=sys.stderr)
    return 0


def _rank_files(flags: argparse.Namespace, progress: Progress) -> list[str]:
    """Do all that the flags ask, and return the notes."""
    allows_missing = flags.nan_policy == "worst"
    options = table_options(flags, keep_blank=allows_missing or flags.ranks_only)
    table = read_tables(flags.files, options)
    refuse_loss(flags, table)

    progress.stage = f"reading the numbers in {len(table.lines):,} rows"
    choice = choose_columns(table, options)
    reader = ColumnReader(table, options.missing)
    mend = None if allows_missing else _MEND_MISSING
    objectives = read_numbers(reader, choice.objectives, mend, sizes_matter=bool(flags.epsilon))
    are_summed = len(choice.violations) > 1
    violations = read_numbers(reader, choice.violations, mend, sizes_matter=are_summed)
    notes = [*table.notes, *describe_choice(table, choice, objectives.names, objectives.nearest)]
    notes += [*objectives.notes, *violations.notes]

    progress.stage = f"ranking {len(table.lines):,} rows"
    ranks = _ranks(flags, table, choice, objectives, violations.nearest)
    infeasible = int((violations.nearest[ranks == 0] > 0).any(axis=1).sum())
    if infeasible:
        notes.append(f"{infeasible} of the best rows break a constraint, as all their rivals do")
    if flags.plot:
        progress.stage = f"drawing {flags.plot}"
        draw(flags.plot, objectives.nearest, ranks, objectives.names, choice.maximized)

    progress.stage = "writing"
    if flags.output is None and sys.stdout.isatty():
        progress.close()
    rows = _rows_to_write(flags, ranks)
    ranked = Ranked(table, ranks, rows, set(choice.objectives), options.missing, flags.ranks_only)
    write_table(flags.output, ranked, flags.raw)
    return notes


def _ranks(
    flags: argparse.Namespace, table: Table, choice: Choice, objectives: Numbers, violation: Floats
) -> Indices:
    rules: dict[str, Any] = {"maximize": choice.maximized, "nan_policy": flags.nan_policy}
    if choice.violations:
        rules["violation"] = violation
    if choice.groups:
        labels = [map(str.strip, table.columns[column].texts()) for column in choice.groups]
        rules["groups"] = list(zip(*labels, strict=True))
    if flags.epsilon:
        return _best_boxes(objectives, flags.epsilon, rules)
    needs_one_front = flags.front and not flags.plot
    return mnds.rank(
        objectives.ordered, max_fronts=1 if needs_one_front else flags.max_fronts, **rules
    )


def _best_boxes(objectives: Numbers, sizes: list[float], rules: dict[str, Any]) -> Indices:
    """Return 0 for the row that each best box keeps, and 1 for every other."""
    names = objectives.names
    if len(sizes) not in (1, len(names)):
        raise UserError(f"--epsilon needs one size, or one for each of {', '.join(names)}")
    epsilon = sizes if len(sizes) > 1 else sizes[0]
    try:
        is_kept, _ = first_front(objectives.nearest, epsilon=epsilon, **rules)
    except ValueError as error:
        raise UserError(f"--epsilon: {error}") from None
    return (~is_kept).astype(np.intp)


def _rows_to_write(flags: argparse.Namespace, ranks: Indices) -> Indices | None:
    if flags.front:
        return np.flatnonzero(ranks == 0)
    if flags.sort:
        return ranks.argsort(kind="stable")
    return None
