"""Read, rank, write."""

import argparse
import sys
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from mnds._cli.arguments import parse, refuse_loss
from mnds._cli.decision import Decision, decide
from mnds._cli.plot import draw, noting_warnings
from mnds._cli.progress import Progress
from mnds._cli.ranking import Contest, contest_of, ranks_of
from mnds._cli.running import run_command, tell
from mnds._cli.sizes import Sizes, Typed, sizes_of
from mnds._cli.table_options import table_options
from mnds._cli.warnings.far_values import far_values
from mnds._cli.warnings.gathering import groups_without, note_on_tie, warnings_about
from mnds._extras import MissingExtra
from mnds._tables import UserError
from mnds._tables.choice import Choice, choose_columns, describe_choice
from mnds._tables.conditions import judge_rows
from mnds._tables.notes import Note, few_of_each_kind
from mnds._tables.options import Options
from mnds._tables.output.ranked import Ranked
from mnds._tables.reading import read_tables
from mnds._tables.table import Table
from mnds._tables.values.matrices import read_numbers, refuse_missing
from mnds._tables.values.reader import ColumnReader
from mnds._tables.values.violations import describe_violations, read_violations
from mnds._tables.writing import write_table
from mnds._types import Indices, Mask

_MEND_MISSING = "fill it in, or pass --nan-policy worst to rank such rows last"


def main(argv: Sequence[str] | None = None) -> int:
    return run_command("mnds", lambda: _run(parse(argv)))


class _Report(NamedTuple):
    notes: list[str]
    warnings: list[Note]
    picture_error: UserError | OSError | MissingExtra | None


def _run(flags: argparse.Namespace) -> int:
    with Progress("reading " + ", ".join(flags.files)) as progress:
        report = _rank_files(flags, progress)
    for note in report.notes:
        tell("mnds", note)
    for warning in few_of_each_kind(report.warnings):
        tell("mnds", f"warning: {warning}")
    if report.picture_error is not None:
        raise report.picture_error
    return 0


def _rank_files(flags: argparse.Namespace, progress: Progress) -> _Report:
    """Do all that the flags ask."""
    options = table_options(flags, keep_blank=flags.nan_policy == "worst" or flags.ranks_only)
    table = read_tables(flags.files, options)
    refuse_loss(flags, table)

    progress.stage = f"reading the numbers in {len(table.lines):,} rows"
    reader = ColumnReader(table, options.missing)
    verdict = judge_rows(reader, flags.require)
    choice, contest, reading_notes = _read_contest(flags, options, reader, verdict.passes)
    epsilon = _sizes("--epsilon", flags.epsilon, flags, table, choice)
    weights = _sizes("--weights", flags.weights, flags, table, choice)
    notes = [*few_of_each_kind(reading_notes), *verdict.notes, *epsilon.notes, *weights.notes]

    progress.stage = f"ranking {len(table.lines):,} rows"
    ranks, (rows, tie) = _ranks_and_decision(flags, contest, epsilon, weights)
    if tie is not None:
        notes.append(note_on_tie(table, choice, tie, weights.numbers))
    chosen = rows if flags.pick or flags.keep else None
    warnings = [*table.warnings, *verdict.warnings, *epsilon.warnings, *weights.warnings]
    warnings += warnings_about(reader, choice, verdict, contest, ranks, chosen)
    if rows is not None:
        warnings += groups_without(contest, rows)
    if chosen is not None:
        without = partial(_written_without, flags, contest, epsilon, weights)
        warnings += far_values(table, choice, contest, ranks, without, chosen)

    picture_error = None
    if flags.plot:
        progress.stage = f"drawing {flags.plot}"
        try:
            with noting_warnings(notes):
                draw(flags.plot, reader, choice, contest, ranks, chosen)
        except (UserError, OSError, MissingExtra) as error:  # it must not cost the table
            picture_error = error

    progress.stage = "writing"
    if flags.output is None and sys.stdout.isatty():
        progress.close()
    objectives = set(choice.objectives)
    ranked = Ranked(
        table, ranks, rows, objectives, options.missing, flags.ranks_only, flags.raw, guarded=[]
    )
    write_table(flags.output, ranked)
    notes += [
        f"put an apostrophe before cells such as {cell[:40]!r}, so that no spreadsheet runs them; "
        "--raw writes them as they are"
        for cell in ranked.guarded
    ]
    return _Report(notes, warnings, picture_error)


def _ranks_and_decision(
    flags: argparse.Namespace, contest: Contest, epsilon: Sizes, weights: Sizes
) -> tuple[Indices, Decision]:
    needs_one_front = (flags.front or flags.pick) and not flags.plot
    max_fronts = 1 if needs_one_front else flags.max_fronts
    ranks = ranks_of(contest, max_fronts, epsilon.numbers if flags.epsilon else None)
    return ranks, decide(contest, flags, ranks, weights.numbers)


def _written_without(
    flags: argparse.Namespace, contest: Contest, epsilon: Sizes, weights: Sizes, left_out: Mask
) -> Indices:
    """Return the rows that --pick or --keep would write if those failed a condition."""
    fewer = contest._replace(passes=contest.passes & ~left_out)
    if not (fewer.passes & fewer.is_sound()).any():
        return np.empty(0, np.intp)
    _, decision = _ranks_and_decision(flags, fewer, epsilon, weights)
    assert decision.rows is not None
    return decision.rows


def _sizes(
    flag: str, typed: Typed | None, flags: argparse.Namespace, table: Table, choice: Choice
) -> Sizes:
    """Return that option's number for each objective, which is 1 if it was not given."""
    if typed is None:
        return Sizes([1.0] * len(choice.objectives), [], [])
    typed_order = table.find(flags.objectives or flags.directed, flag)
    return sizes_of(flag, typed, table, choice.objectives, typed_order)


def _read_contest(
    flags: argparse.Namespace, options: Options, whole: ColumnReader, passes: Mask
) -> tuple[Choice, Contest, list[Note]]:
    """Return the columns and the numbers that decide the ranks, and the notes on reading them.

    The rows that fail a condition are emptied first, so their cells can change nothing.
    """
    reader = whole.only(passes)
    table = reader.table
    choice = choose_columns(table, options, emptied_rows=int((~passes).sum()))
    mend = None if flags.nan_policy == "worst" else _MEND_MISSING
    sizes_matter = bool(flags.epsilon or flags.pick or flags.keep)
    objectives = read_numbers(reader, choice.objectives, mend, sizes_matter, passes)
    violations = read_violations(reader, choice.violations, choice.if_unset)
    if mend is not None:
        refuse_missing(table, choice.violations, violations.nearest, mend, passes)
    passing = slice(None) if passes.all() else passes
    notes = [
        *table.notes,
        *describe_choice(table, choice, objectives.names, objectives.nearest[passing]),
        *objectives.notes,
        *violations.notes,
        *describe_violations(table, choice.violations, violations.nearest[passing]),
    ]
    return choice, contest_of(whole.table, choice, objectives, violations.nearest, passes), notes
