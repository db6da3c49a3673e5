"""Time mnds beside other sorts, and check that they all give the same ranks."""

import argparse
import contextlib
import dataclasses
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

import numpy as np

from mnds._command import UserError
from mnds._command.arguments import Parser, add_table_options, count
from mnds._command.contest import read_contest
from mnds._command.formats import read_tables
from mnds._command.options import Options
from mnds._command.progress import Progress
from mnds._command.running import run_command
from mnds._types import Floats
from mnds.bench._harness.report import print_heading, print_tables
from mnds.bench._harness.results import Results
from mnds.bench._harness.rivals import CONTENDERS
from mnds.bench._harness.session import Session
from mnds.bench._suites import Suite, find_suites

Suites = dict[str, list[Suite]]
SUITES = find_suites("mnds.bench._suites")


def _parse(argv: Sequence[str] | None, prog: str, suites: Suites) -> argparse.Namespace:
    parser = Parser(prog=prog, description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help=f"{', '.join(suites)} (default: overview)")
    add("--quick", action="store_true", help="smaller cases and shorter timings")
    add("--json", type=Path, metavar="FILE", help="store the results, also if interrupted")
    add("--plot", type=Path, metavar="DIR", help="draw the figures of the paper suite")
    add("--seed", type=count, default=0, metavar="N")
    add("--data", metavar="FILE", help="your own table, for the overview and paper suites")
    add_table_options(parser)
    options = parser.parse(argv)
    options.suites = list(dict.fromkeys(options.suites)) or ["overview"]
    if unknown := [name for name in options.suites if name not in suites]:
        parser.error(f"there is no suite {unknown[0]!r}; choose from {', '.join(suites)}")
    if options.plot and "paper" not in options.suites:
        parser.error("--plot draws the paper suite; add it")
    if options.data and not {"overview", "paper"}.issuperset(options.suites):
        parser.error("--data works with the overview and paper suites only")
    return options


def _read_data(flags: argparse.Namespace) -> Floats:
    """Return the objectives in the user's file, all to be minimised."""
    names = {field.name for field in dataclasses.fields(Options)} - {"plot"}
    options = Options([flags.data], **{k: v for k, v in vars(flags).items() if k in names})
    options.nan_policy = "worst"
    contest = read_contest(read_tables(options), options)
    ordered = contest.ordered[contest.is_sound()]
    if not len(ordered):
        raise UserError(f"{flags.data} has no complete row; pass a table with some")
    print(f"{flags.data}: {len(ordered):,} complete rows; {contest.summary}")
    return np.ascontiguousarray(np.where(contest.objectives.maximized, -ordered, ordered))


def _benchmark(options: argparse.Namespace, suites: Suites) -> int:
    results = Results(options.seed, options.quick)
    session = Session(results, _read_data(options) if options.data else None)
    parts = [part for name in options.suites for part in suites[name]]
    jobs = [job for part in parts for job in part(session)]
    if options.plot:  # fail now, not after the run
        figures = import_module("mnds.bench._paper_figures")
        options.plot.mkdir(parents=True, exist_ok=True)

    def save() -> None:
        if options.json:
            results.save(options.json)

    save()
    print_heading(results)
    try:
        with contextlib.closing(session), Progress("starting") as progress:
            for number, (case, measure) in enumerate(jobs, 1):
                progress.stage = f"case {number} of {len(jobs)}: {case.table}"
                measure(case)
                save()
        results.complete = True
    finally:
        save()
        print_tables(results)
        if options.plot:
            figures.draw_figures(results, options.plot)
    differing = {each.contender for each in results.measurements if each.status == "disagrees"}
    print(f"Ranks differ: {', '.join(sorted(differing))}." if differing else "No ranks differed.")
    return 1 if differing.intersection(CONTENDERS) else 0


def main(
    argv: Sequence[str] | None = None, prog: str = "python -m mnds.bench", suites: Suites = SUITES
) -> int:
    return run_command("mnds.bench", lambda: _benchmark(_parse(argv, prog, suites), suites))
