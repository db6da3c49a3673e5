"""Redraw the manual's figures, those of times from the stored results: python -m bench.figures"""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import mnds
from bench.suites.evaluations import CURVES
from bench.suites.survival import RULES
from mnds.bench._harness.results import Results
from mnds.bench._paper_figures import draw_figures
from mnds.bench._workloads.populations import samples

BENCH = Path(__file__).parent
FIGURES = BENCH.parent / "docs/figures"
#: Each algorithm's label and colour.
SEARCHES = {
    "mnds": ("NSGA2 with RankAndDiversity", "tab:red"),
    "NSGA2": ("NSGA2", "black"),
    "NSGA3": ("NSGA3", "tab:blue"),
    "RVEA": ("RVEA", "tab:green"),
    "SMSEMOA": ("SMS-EMOA", "tab:orange"),
}
PROBLEM_NAMES = {"zdt1": "ZDT1", "car": "Car side impact", "dtlz2": "DTLZ2", "wfg4": "WFG4"}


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


def draw_evaluations(results: Results) -> None:
    """Draw the median hypervolume of each algorithm's population, between its quartiles."""
    points = results.tables()[CURVES]
    problems = dict.fromkeys((each.population, each.objectives) for each in points)
    figure = Figure(figsize=(11, 3.2), layout="constrained")
    axes = figure.subplots(1, len(problems))
    for ax, problem in zip(axes, problems, strict=True):
        on_problem = [each for each in points if (each.population, each.objectives) == problem]
        for name, (label, colour) in SEARCHES.items():
            curve = [each for each in on_problem if each.contender == name]
            values = [(each.rows, each.q1, each.median, each.q3) for each in curve]
            evaluations, low, median, high = np.array(values, float).reshape(-1, 4).T
            ax.plot(evaluations, median, color=colour, label=label)
            ax.fill_between(evaluations, low, high, color=colour, alpha=0.2, linewidth=0)
        title = f"{PROBLEM_NAMES[problem[0]]}, {problem[1]} objectives"
        ax.set(title=title, xlabel="evaluations", xscale="log")
    axes[0].set_ylabel("hypervolume (higher is better)")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    figure.savefig(FIGURES / "evaluations.png", dpi=100)


if __name__ == "__main__":
    paper = Results.load(BENCH / "results/paper.json")
    FIGURES.mkdir(exist_ok=True)
    draw_figures(paper, FIGURES)
    draw_fronts()
    draw_rules()
    draw_evaluations(Results.load(BENCH / "results/evaluations.json"))
