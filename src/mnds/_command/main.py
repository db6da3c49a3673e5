"""Read, rank, decide, write."""

import sys
from collections.abc import Sequence

from mnds._command import UserError
from mnds._command.arguments import parse, refuse_to_overwrite
from mnds._command.checks import refuse_failed_best
from mnds._command.contest import read_contest
from mnds._command.decision import ranks_of, rows_to_write
from mnds._command.formats import read_tables
from mnds._command.options import Options
from mnds._command.plot import draw
from mnds._command.progress import Progress
from mnds._command.running import run_command, tell
from mnds._command.writing import write_table
from mnds._command.writing.ranked import Ranked
from mnds._extras import MissingExtra


def main(argv: Sequence[str] | None = None) -> int:
    return run_command("mnds", lambda: _run(parse(argv)))


def _run(options: Options) -> int:
    refuse_to_overwrite(options)
    with Progress("reading " + ", ".join(options.files)) as progress:
        table = read_tables(options)
        progress.stage = f"ranking {len(table.lines):,} rows"
        contest = read_contest(table, options)
        notes = [contest.summary]
        ranks = ranks_of(table, contest, options)
        rows = rows_to_write(table, contest, ranks, options, notes)
        chosen = rows if options.pick or options.keep else None

        is_best = (ranks == 0) & contest.is_sound()
        if chosen is not None:
            is_best[chosen] = True
        groups = 1 if contest.groups is None else contest.groups.max(initial=0) + 1
        refuse_failed_best(table, is_best, contest.settled, groups * len(options.files))

        picture_error = None
        if options.plot:
            progress.stage = f"drawing {options.plot}"
            try:
                notes += draw(options.plot, table, contest, ranks, chosen, options)
            except (UserError, OSError, MissingExtra) as error:  # it must not cost the table
                picture_error = error

        progress.stage = "writing"
        if options.output is None and sys.stdout.isatty():
            progress.close()
        write_table(Ranked(table, ranks, rows, contest.objectives.columns, options, notes))
    for note in notes:
        tell("mnds", note)
    if picture_error is not None:
        raise picture_error
    return 0
