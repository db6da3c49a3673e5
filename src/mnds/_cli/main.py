"""Rank the rows of a results table into Pareto fronts; rank 0 is the best."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

import mnds
from mnds._cli import UserError
from mnds._cli.reading import add_reading_options, count, read_table
from mnds._cli.running import Parser, run_command
from mnds._cli.writing import ranked_text
from mnds._extras import needing
from mnds._files import replacing
from mnds._types import Floats, Indices


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = Parser(prog="mnds", description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("file", metavar="FILE", help="delimited text or .npy; - is standard input")
    add(
        "--objectives",
        action="append",
        metavar="A,B",
        help="names, or numbers from 1 (default: every numeric column)",
    )
    add("--maximize", action="append", default=[], metavar="A,B", help="objectives to maximise")
    add("--max-fronts", type=count, metavar="K", help="rank K fronts; other rows get rank K")
    add("--ranks-only", action="store_true", help="write one integer a line")
    add("--nan-policy", choices=("raise", "worst"), default="raise", help="for missing values")
    add("--output", type=Path, metavar="FILE", help="instead of standard output")
    add("--plot", type=Path, metavar="FILE", help="draw the fronts as .png, .svg or .pdf")
    add("--version", action="version", version=f"mnds {mnds.__version__}")
    add_reading_options(parser)
    options = parser.parse_args(argv)
    if options.max_fronts == 0:
        parser.error("--max-fronts must be at least 1")
    if options.output and options.output.suffix.lower() in (".npy", ".xlsx"):
        parser.error("--output writes delimited text; name a .csv or .txt file")
    return options


def _plot(path: Path, values: Floats, ranks: Indices, labels: list[str], flags: list[bool]) -> None:
    with needing("plot"):
        from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 5.5), layout="constrained")
    kind = path.suffix[1:].lower()
    if kind not in figure.canvas.get_supported_filetypes():
        raise UserError(f"--plot cannot write {path.name}; name a .png, .svg or .pdf file")
    ax = figure.add_subplot(projection="3d" if len(labels) == 3 else None)
    try:
        mnds.plot_fronts(
            values,
            ranks,
            maximize=flags,
            labels=[name.replace("$", r"\$") for name in labels],
            ax=ax,
        )
        with replacing(path) as stream:
            figure.savefig(stream, format=kind, dpi=130)
    except (ValueError, OverflowError, RuntimeError) as error:
        raise UserError(f"--plot failed: {error}") from None


def _rank_table(options: argparse.Namespace) -> int:
    table = read_table(options.file, options)
    if options.objectives:
        chosen = [j for names in options.objectives for j in table.find(names, "--objectives")]
    else:
        chosen = table.numeric_columns() or list(range(len(table.columns)))
        table.notes.append("objectives: " + ", ".join(map(table.name, chosen)))
    maximized = [j for names in options.maximize for j in table.find(names, "--maximize")]
    if strays := [table.name(j) for j in maximized if j not in chosen]:
        raise UserError(f"--maximize: {strays[0]} is not an objective; add it to --objectives")
    mend = "fill it in, or pass --nan-policy worst to rank such rows last"
    ordered, values = table.objectives(chosen, mend if options.nan_policy == "raise" else None)
    ranks = mnds.rank(
        ordered,
        maximize=[j in maximized for j in chosen],
        nan_policy=options.nan_policy,
        max_fronts=options.max_fronts,
    )
    if options.plot:
        _plot(
            options.plot,
            values,
            ranks,
            [table.name(j) for j in chosen],
            [j in maximized for j in chosen],
        )

    pieces = (piece.encode() for piece in ranked_text(table, chosen, ranks, options.ranks_only))
    if options.output:
        with replacing(options.output) as stream:
            if table.encoding != "utf-8" and not options.ranks_only:
                stream.write("\ufeff".encode())  # or the spreadsheet it came from would misread it
            stream.writelines(pieces)
    else:
        sys.stdout.buffer.writelines(pieces)
        sys.stdout.flush()
    for note in table.notes:
        print(f"mnds: {note}", file=sys.stderr)
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    return run_command("mnds", lambda: _rank_table(_parse(argv)))
