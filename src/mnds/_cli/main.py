"""Read, rank, write."""

import argparse
import sys
from collections.abc import Sequence

from mnds._cli.arguments import parse, refuse_loss
from mnds._cli.decision import decide
from mnds._cli.plot import draw, noting_warnings
from mnds._cli.progress import Progress
from mnds._cli.ranking import Contest, contest_of, ranks_of
from mnds._cli.running import run_command, tell
from mnds._cli.sizes import Sizes, Typed, sizes_of
from mnds._cli.table_options import table_options
from mnds._cli.warnings import groups_without, note_on_tie, warnings_about
from mnds._tables.choice import Choice, choose_columns, describe_choice
from mnds._tables.columns.matrices import read_numbers, refuse_missing
from mnds._tables.columns.values import ColumnReader
from mnds._tables.columns.violations import read_violations
from mnds._tables.conditions import judge_rows
from mnds._tables.notes import few_of_each_kind
from mnds._tables.output.ranked import Ranked
from mnds._tables.reading import read_tables
from mnds._tables.table import Table
from mnds._tables.writing import write_table
from mnds._types import Mask

_MEND_MISSING = "fill it in, or pass --nan-policy worst to rank such rows last"


def main(argv: Sequence[str] | None = None) -> int:
    return run_command("mnds", lambda: _run(parse(argv)))


def _run(flags: argparse.Namespace) -> int:
    with Progress("reading " + ", ".join(flags.files)) as progress:
        notes, warnings = _rank_files(flags, progress)
    for note in notes:
        tell("mnds", note)
    for warning in few_of_each_kind(warnings):
        tell("mnds", f"warning: {warning}")
    return 0


def _rank_files(flags: argparse.Namespace, progress: Progress) -> tuple[list[str], list[str]]:
    """Do all that the flags ask, and return the notes and the warnings."""
    options = table_options(flags, keep_blank=flags.nan_policy == "worst" or flags.ranks_only)
    table = read_tables(flags.files, options)
    refuse_loss(flags, table)

    progress.stage = f"reading the numbers in {len(table.lines):,} rows"
    reader = ColumnReader(table, options.missing)
    verdict = judge_rows(reader, flags.require)
    choice = choose_columns(table, options, verdict.passes)
    contest, notes = _read_contest(flags, reader, choice, verdict.passes)
    epsilon = _sizes("--epsilon", flags.epsilon, flags, table, choice)
    weights = _sizes("--weights", flags.weights, flags, table, choice)
    notes = [*few_of_each_kind(notes), *verdict.notes, *epsilon.notes, *weights.notes]

    progress.stage = f"ranking {len(table.lines):,} rows"
    needs_one_front = (flags.front or flags.pick) and not flags.plot
    max_fronts = 1 if needs_one_front else flags.max_fronts
    ranks = ranks_of(contest, max_fronts, epsilon.numbers if flags.epsilon else None)
    rows, tie = decide(contest, flags, ranks, weights.numbers)
    if tie is not None:
        notes.append(note_on_tie(table, choice, tie, weights.numbers))
    chosen = rows if flags.pick or flags.keep else None
    warnings = [*verdict.warnings, *epsilon.warnings, *weights.warnings]
    warnings += warnings_about(reader, choice, verdict, contest, ranks, chosen)
    if rows is not None:
        warnings += groups_without(contest, rows)
    if flags.plot:
        progress.stage = f"drawing {flags.plot}"
        with noting_warnings(notes):
            draw(flags.plot, table, choice, contest, ranks, chosen)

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
    return notes, warnings


def _sizes(
    flag: str, typed: Typed | None, flags: argparse.Namespace, table: Table, choice: Choice
) -> Sizes:
    """Return that option's number for each objective, which is 1 if it was not given."""
    if typed is None:
        return Sizes([1.0] * len(choice.objectives), [], [])
    typed_order = table.find(flags.objectives or flags.directed, flag)
    return sizes_of(flag, typed, table, choice.objectives, typed_order)


def _read_contest(
    flags: argparse.Namespace, reader: ColumnReader, choice: Choice, passes: Mask
) -> tuple[Contest, list[str]]:
    """Return the numbers that decide the ranks, and the notes on reading them."""
    table = reader.table
    mend = None if flags.nan_policy == "worst" else _MEND_MISSING
    sizes_matter = bool(flags.epsilon or flags.pick or flags.keep)
    objectives = read_numbers(reader, choice.objectives, mend, sizes_matter, passes)
    violations = read_violations(reader, choice.violations, passes)
    if mend is not None:
        refuse_missing(table, choice.violations, violations.nearest, mend, passes)
    notes = [*table.notes, *describe_choice(table, choice, objectives.names, objectives.nearest)]
    notes += [*objectives.notes, *violations.notes]
    return contest_of(table, choice, objectives, violations.nearest, passes), notes
