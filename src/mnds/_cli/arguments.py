"""The command's options, and the combinations that it refuses."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

import mnds
from mnds._cli.running import Parser
from mnds._cli.sizes import typed_sizes
from mnds._cli.table_options import add_objective_options, add_reading_options, count
from mnds._tables import UserError
from mnds._tables.table import Table
from mnds._tables.writing import check_writable

_DESCRIPTION = "Rank the rows of a results table into Pareto fronts; rank 0 is the best."


def _parser() -> Parser:
    parser = Parser(prog="mnds", description=_DESCRIPTION, allow_abbrev=False)
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a table, or several to pool; - is standard input")
    add("--version", action="version", version=f"mnds {mnds.__version__}")
    add_columns = add_objective_options(parser)
    add_columns("--group-by", help="rows compete only with those that agree in these")
    add_columns("--violation", help="constraints, met at 0 or below")

    add = parser.add_argument_group("ranking").add_argument
    add(
        "--require",
        action="append",
        default=[],
        metavar="CONDITION",
        help="such as 'memory<=4GB' or status=ok; rows that fail rank last",
    )
    add("--max-fronts", type=count, metavar="K", help="rank K fronts; other rows get rank K")
    add(
        "--epsilon",
        type=typed_sizes,
        metavar="E,F",
        help="box sizes, such as cost=5,mass=0.1; one row of each best box gets rank 0",
    )
    add("--nan-policy", choices=("raise", "worst"), default="raise", help="for missing values")

    add = parser.add_argument_group("writing").add_argument
    add("--front", action="store_true", help="only the rows of rank 0")
    add("--pick", action="store_true", help="only the compromise: one row of rank 0")
    add("--weights", type=typed_sizes, metavar="V,W", help="for --pick, such as cost=3,mass=1")
    add("--keep", type=count, metavar="K", help="only K rows: the best, well spread")
    add("--sort", action="store_true", help="the best rows first")
    add("--ranks-only", action="store_true", help="one integer a line")
    add("-o", "--output", type=Path, metavar="FILE", help="in the format that its name says")
    add(
        "--raw",
        action="store_true",
        help="leave text live: formulas such as =x, and markup in Markdown",
    )
    add("--plot", type=Path, metavar="FILE", help="draw the fronts as .png, .svg or .pdf")
    add_reading_options(parser)
    return parser


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    """Return the options, or exit if they contradict one another."""
    parser = _parser()
    options = parser.parse(argv)
    if options.max_fronts == 0:
        parser.error("--max-fronts must be at least 1")
    if options.epsilon and (options.max_fronts or 1) > 1:
        parser.error("--epsilon finds one front; leave out --max-fronts")
    if options.ranks_only and (options.front or options.sort):
        parser.error("--ranks-only has a line for each row, in order; leave out --front and --sort")
    if options.keep == 0:
        parser.error("--keep must be at least 1")
    if options.pick + bool(options.keep) + options.ranks_only > 1:
        parser.error("--pick, --keep and --ranks-only each say what to write; pass one")
    if options.weights and not options.pick:
        parser.error("--weights is for --pick; pass that too")
    try:
        if options.output:
            check_writable(options.output)
    except UserError as error:
        parser.error(str(error))
    return options


def refuse_loss(flags: argparse.Namespace, table: Table) -> None:
    """Raise if an input would be replaced by anything less than all of itself, with ranks."""
    if flags.plot and _is_input(flags.plot, flags.files):
        raise UserError(f"writing {flags.plot} would overwrite the input; name another file")
    if not flags.output or not _is_input(flags.output, flags.files):
        return
    if flags.ranks_only or flags.front or flags.pick or flags.keep:
        lost = "its other rows or columns"
    elif not table.is_whole_file:
        lost = "its comments, titles, sheets or form"
    else:
        return
    raise UserError(
        f"writing {flags.output} would overwrite the input and lose {lost}; name another file"
    )


def _is_input(target: Path, sources: Sequence[str]) -> bool:
    if not target.is_file():
        return False
    for source in sources:
        read = os.fstat(sys.stdin.fileno()) if source == "-" else os.stat(source)
        if os.path.samestat(read, target.stat()):
            return True
    return False
