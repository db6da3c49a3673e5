"""Redraw the manual's figures from the stored results: python bench/figures.py"""

from pathlib import Path

from matplotlib.figure import Figure

from mnds.bench._figures import draw_figures, draw_panel, save
from mnds.bench._paper import BY_ROWS
from mnds.bench._results import Results

BENCH = Path(__file__).parent
FIGURES = BENCH.parent / "docs/figures"


def draw_headline(results: Results) -> None:
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    ax = figure.add_subplot(title="Ranking a uniform cloud with 10 objectives")
    draw_panel(ax, [each for each in results.tables()[BY_ROWS] if each.objectives == 10], "rows")
    save(figure, FIGURES / "headline.png")


if __name__ == "__main__":
    paper = Results.load(BENCH / "results/paper.json")
    FIGURES.mkdir(exist_ok=True)
    draw_figures(paper, FIGURES)
    draw_headline(paper)
