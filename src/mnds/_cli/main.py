"""Read, rank, write."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

import mnds
from mnds._cli.arguments import parse, refuse_loss
from mnds._cli.progress import Progress
from mnds._cli.running import run_command
from mnds._extras import needing
from mnds._files import replacing
from mnds._tables import UserError
from mnds._tables.objectives import Numbers, choose_objectives, directions_said, read_numbers
from mnds._tables.options import missing_words
from mnds._tables.reading import read_tables
from mnds._tables.table import Table, as_text
from mnds._tables.text_out import Ranked
from mnds._tables.writing import write_table
from mnds._types import Floats, Indices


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


def _groups(table: Table, columns: list[int]) -> list[Any] | None:
    texts = [map(str.strip, as_text(table.columns[j])) for j in columns]
    return list(zip(*texts, strict=True)) if columns else None


def _best_boxes(numbers: Numbers, sizes: list[float], **rules: Any) -> Indices:
    if len(sizes) not in (1, len(numbers.names)):
        raise UserError(f"--epsilon needs one size, or one for each of {', '.join(numbers.names)}")
    try:
        epsilon = sizes if len(sizes) > 1 else sizes[0]
        return (~mnds.is_nondominated(numbers.nearest, epsilon=epsilon, **rules)).astype(np.intp)
    except ValueError as error:
        raise UserError(f"--epsilon: {error}") from None


def _rank_files(options: argparse.Namespace, progress: Progress) -> list[str]:
    """Returns the notes."""
    worst = options.nan_policy == "worst"
    table = read_tables(options.files, options, keep_blank=worst or options.ranks_only)
    refuse_loss(options, table.format == "workbook")

    progress.stage = f"reading the numbers in {len(table.lines):,} rows"
    grouped = table.find(options.group_by, "--group-by")
    limited = table.find(options.violation, "--violation")
    uses = dict.fromkeys(grouped, "--group-by") | dict.fromkeys(limited, "--violation")
    chosen, maximized, notes = choose_objectives(table, options, uses)
    mend = None if worst else "fill it in, or pass --nan-policy worst to rank such rows last"
    numbers = read_numbers(table, chosen, options, mend, sizes_matter=bool(options.epsilon))
    violation = read_numbers(table, limited, options, mend, len(limited) > 1).nearest

    progress.stage = f"ranking {len(table.lines):,} rows"
    rules: dict[str, Any] = {
        "maximize": maximized,
        "violation": violation if limited else None,
        "groups": _groups(table, grouped),
        "nan_policy": options.nan_policy,
    }
    if options.epsilon:
        ranks = _best_boxes(numbers, options.epsilon, **rules)
    else:
        fronts = 1 if options.front and not options.plot else options.max_fronts
        ranks = mnds.rank(numbers.ordered, max_fronts=fronts, **rules)
    if infeasible := int((violation[ranks == 0] > 0).any(axis=1).sum()):
        notes.append(f"{infeasible} of the best rows break a constraint, as all their rivals do")
    if options.plot:
        progress.stage = f"drawing {options.plot}"
        _plot(options.plot, numbers.nearest, ranks, numbers.names, maximized)

    progress.stage = "writing"
    if options.output is None and sys.stdout.isatty():
        progress.close()
    rows = ranks.argsort(kind="stable") if options.sort else None
    rows = np.flatnonzero(ranks == 0) if options.front else rows
    ranked = Ranked(table, ranks, rows, chosen, options.ranks_only)
    write_table(options.output, ranked, options.raw, missing_words(options))
    return [*table.notes, *directions_said(numbers.names, maximized), *notes]


def _run(options: argparse.Namespace) -> int:
    with Progress("reading " + ", ".join(options.files)) as progress:
        notes = _rank_files(options, progress)
    for note in notes:
        print(f"mnds: {note}", file=sys.stderr)
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    return run_command("mnds", lambda: _run(parse(argv)))
