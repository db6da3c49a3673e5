"""Tables of results, as plain text."""

from statistics import geometric_mean

from mnds.bench._harness.results import Measurement, Results

_BY_SEED = ("hypervolume", "IGD+", "times")  # units that are shown with their quartiles
_ABSOLUTE = ("comparisons", *_BY_SEED)  # and those that are not shown as ratios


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
    for label, *cells in lines:
        print(label.ljust(widths[0]), *map(str.rjust, cells, widths[1:]), sep="  ")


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
