"""The paper's figures, on log axes."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from mnds._extras import needing
from mnds._files import replacing
from mnds.bench._harness.results import Measurement, Results
from mnds.bench._harness.rivals import CONTENDERS, PEERS
from mnds.bench._suites.paper import BY_OBJECTIVES, BY_ROWS, COMPARISONS, EVOLVED

with needing("bench"):
    from matplotlib import colormaps
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator, NullFormatter, ScalarFormatter

#: table: (file name, the field along x, the title of a measurement's panel)
_FIGURES: dict[str, tuple[str, str, Callable[[Measurement], str]]] = {
    BY_OBJECTIVES: ("experiment1", "objectives", lambda each: f"{each.rows:,} rows"),
    BY_ROWS: ("experiment2", "rows", lambda each: f"{each.objectives} objectives"),
    EVOLVED: ("experiment3", "objectives", lambda each: each.population.upper()),
    COMPARISONS: ("comparisons", "objectives", lambda each: each.population.upper()),
}


def _style(name: str) -> dict[str, Any]:
    if name in CONTENDERS:
        place = CONTENDERS.index(name)
        return {"color": colormaps["tab10"](place), "marker": "osv^Dx"[place], "markersize": 3.5}
    if name in PEERS:
        return {"color": colormaps["Dark2"](PEERS.index(name)), "linestyle": "--", "marker": "."}
    return {"color": "black", "linewidth": 2.5, "marker": "o", "markersize": 4}


def draw_panel(ax: Any, measurements: list[Measurement], along: str) -> None:
    scale = 1e3 if measurements[0].unit == "s" else 1
    for name in ("mnds", *CONTENDERS, *PEERS):
        points = [
            (getattr(each, along), each.median * scale, each.q1 * scale, each.q3 * scale)
            for each in measurements
            if each.contender == name and each.median and each.q1 and each.q3
        ]
        if points:
            x, median, low, high = zip(*sorted(points), strict=True)
            ax.plot(x, median, label=name, **_style(name))
            ax.fill_between(x, low, high, color=_style(name)["color"], alpha=0.15, linewidth=0)
    ax.set(xlabel=along, yscale="log", ylabel="milliseconds" if scale > 1 else "comparisons")
    ax.grid(alpha=0.25)
    if along == "rows":
        sizes = sorted({each.rows for each in measurements})
        ax.set_xscale("log")
        ax.set_xticks([n for n in sizes if str(n)[0] in "125"] or sizes)
        ax.xaxis.set(major_formatter=ScalarFormatter(), minor_formatter=NullFormatter())
    else:
        ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))


def save(figure: Any, path: Path) -> None:
    lines = {line.get_label(): line for ax in figure.axes for line in ax.lines}
    figure.legend(lines.values(), lines.keys(), loc="outside right center", frameon=False)
    with replacing(path) as stream:
        figure.savefig(stream, format="png", dpi=100)


def draw_figures(results: Results, folder: Path) -> None:
    for table, measurements in results.tables().items():
        if table not in _FIGURES:
            continue
        name, along, title_of = _FIGURES[table]
        titles = list(dict.fromkeys(map(title_of, measurements)))
        down = (len(titles) + 1) // 2
        across = min(len(titles), 2)
        figure = Figure(figsize=(4.3 * across + 2, 3.7 * down + 0.3), layout="constrained")
        figure.suptitle(f"{table.capitalize()} ({results.simd})")
        for place, title in enumerate(titles, 1):
            ax = figure.add_subplot(down, across, place, title=title)
            draw_panel(ax, [each for each in measurements if title_of(each) == title], along)
        save(figure, folder / f"{name}.png")
