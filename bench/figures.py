"""Redraw the manual's figures, those of times from the stored results: python bench/figures.py"""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import mnds
from mnds.bench._harness.results import Results
from mnds.bench._paper_figures import draw_figures, draw_panel, save
from mnds.bench._suites.paper import BY_ROWS
from mnds.bench._suites.survival import RULES
from mnds.bench._workloads.populations import samples

BENCH = Path(__file__).parent
FIGURES = BENCH.parent / "docs/figures"


def draw_headline(results: Results) -> None:
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    ax = figure.add_subplot(title="Ranking a uniform cloud with 10 objectives")
    draw_panel(ax, [each for each in results.tables()[BY_ROWS] if each.objectives == 10], "rows")
    save(figure, FIGURES / "headline.png")


def draw_fronts() -> None:
    rng = np.random.default_rng(4)
    cost = rng.uniform(10, 100, 36)
    accuracy = 0.97 - 2.2 / cost - rng.uniform(0, 0.16, len(cost))
    figure = Figure(figsize=(6.4, 3), layout="constrained")
    F, labels = np.column_stack([cost, accuracy]), ["cost", "accuracy"]
    mnds.plot_fronts(F, maximize=[False, True], labels=labels, ax=figure.add_subplot())
    figure.savefig(FIGURES / "fronts.png", dpi=100)


def draw_rules() -> None:
    """Draw two fronts with three objectives, seen from along the diagonal, under each rule."""
    sphere = samples("one front", 2000, 3, 0)[0]
    inverted = 1 - np.random.default_rng(0).dirichlet([1, 1, 1], 2000)
    figure = Figure(figsize=(11, 4.4), layout="constrained")
    axes = figure.subplots(2, len(RULES))
    for row, F in zip(axes, (sphere, inverted), strict=True):
        x = (F[:, 1] - F[:, 0]) / 2**0.5
        y = (2 * F[:, 2] - F[:, 0] - F[:, 1]) / 6**0.5
        for ax, rule in zip(row, RULES, strict=True):
            kept = mnds.select(F, 91, diversity=rule).indices
            ax.scatter(x, y, 2, "0.82", linewidths=0)
            ax.scatter(x[kept], y[kept], 14, "tab:red", linewidths=0)
            ax.set_aspect("equal")
            ax.set_axis_off()
    for ax, rule in zip(axes[0], RULES, strict=True):
        ax.set_title(f'"{rule}"')
    figure.savefig(FIGURES / "rules.png", dpi=100)


if __name__ == "__main__":
    paper = Results.load(BENCH / "results/paper.json")
    FIGURES.mkdir(exist_ok=True)
    draw_figures(paper, FIGURES)
    draw_headline(paper)
    draw_fronts()
    draw_rules()
