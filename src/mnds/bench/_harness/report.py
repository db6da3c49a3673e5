"""Tables of results, drawn by rich if it is installed."""

import sys
from collections.abc import Generator
from importlib.util import find_spec
from statistics import geometric_mean

from mnds.bench._harness.results import Measurement, Results
from mnds.bench._harness.session import Step

_HAS_RICH = find_spec("rich") is not None
_BY_SEED = ("hypervolume", "IGD+", "times")  # units that are shown with their quartiles
_ABSOLUTE = ("comparisons", *_BY_SEED)  # and those that are not shown as ratios


def with_progress(steps: list[Step]) -> Generator[Step, None, None]:
    if _HAS_RICH and sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True, refresh_per_second=1) as bar:
            task = bar.add_task("", total=len(steps))
            for case, measure in steps:
                bar.update(task, description="{}: {} {} x {}".format(*case))
                yield case, measure
                bar.advance(task)
        return
    for done, step in enumerate(steps):
        if sys.stderr.isatty():
            print(f"{done}/{len(steps)}", end="\r", file=sys.stderr)
        yield step


def _amount(value: float, unit: str) -> str:
    if unit == "bytes":
        return f"{value / 1e6:.1f} MB"
    if unit == "comparisons":
        return f"{value:.2e}"
    if unit != "s":
        return f"{value:.4f}"
    if value < 1e-3:
        return f"{value * 1e6:.3g} us"
    if value < 1:
        return f"{value * 1e3:.3g} ms"
    return f"{value:.3g} s"


def _ratio(value: float) -> str:
    if value < 3:
        return f"{value:.2f}x"
    if value < 100:
        return f"{value:.1f}x"
    return f"{value:.0f}x"


def _ratio_to_first(cell: Measurement, first: Measurement) -> float | None:
    """Return None for a cell that is shown as it is."""
    if cell is first or cell.unit in _ABSOLUTE or not first.median or not cell.median:
        return None
    return cell.median / first.median


def grid(measurements: list[Measurement]) -> list[list[str]]:
    """Return a header, a line a case, and means. Later columns are ratios to the first."""
    names = list(dict.fromkeys(each.contender for each in measurements))
    cases: dict[str, dict[str, Measurement]] = {}
    for each in measurements:
        label = f"{each.population} {each.rows:,} x {each.objectives}".strip()
        cases.setdefault(label, {})[each.contender] = each
    ratios: dict[str, list[float]] = {name: [] for name in names[1:]}
    lines = [["", *names]]
    for label, found in cases.items():
        line = [label]
        for name in names:
            cell = found.get(name)
            if cell is None or cell.median is None:
                line.append(cell.status if cell else "")
                continue
            ratio = _ratio_to_first(cell, found[names[0]])
            if cell.unit in _BY_SEED:
                line.append(f"{cell.median:.4g} ({cell.q1:.3g} to {cell.q3:.3g})")
            elif ratio is None:
                line.append(_amount(cell.median, cell.unit))
            else:
                ratios[name].append(ratio)
                line.append(_ratio(ratio))
        lines.append(line)
    if len(cases) > 1 and any(ratios.values()):
        means = [_ratio(geometric_mean(found)) if found else "" for found in ratios.values()]
        lines.append(["geometric mean", "", *means])
    return lines


def _print_grid(lines: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    if not _HAS_RICH or not sys.stdout.isatty():
        for label, *cells in lines:
            print(label.ljust(widths[0]), *map(str.rjust, cells, widths[1:]), sep="  ")
        return
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, padding=0)
    for j, name in enumerate(lines[0]):
        least = max(map(len, [*name.split(), *(line[j] for line in lines[1:])]))
        table.add_column(name, justify="right" if j else "left", width=least + 1)
    for line in lines[1:]:
        table.add_row(*line)
    Console(width=sum(widths) + 3 * len(widths)).print(table, crop=False)


def print_heading(results: Results) -> None:
    print(f"{results.cpu}, {results.cores} cores, instruction set {results.simd}")
    print(", ".join(f"{name} {version}" for name, version in results.versions.items()), flush=True)


def print_tables(results: Results) -> None:
    for title, measurements in results.tables().items():
        print(f"\n{title}")
        _print_grid(grid(measurements))
        for name, status, note in dict.fromkeys(
            (each.contender, each.status, each.note)
            for each in measurements
            if each.note and each.status != "ok"
        ):
            print(f"  {name} {status}: {note}")
    print("\nA ratio is that column over the first: at 10x it takes ten times as long.")
