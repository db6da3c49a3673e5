"""The example converges, and every Python snippet in the manual runs."""

import doctest
import re
import runpy
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
SNIPPETS = re.findall(
    r"```python\n(.*?)```", (ROOT / "docs/frameworks.md").read_text("utf-8"), re.S
)


def test_the_example_converges_on_the_known_front():
    example = runpy.run_path(str(ROOT / "examples/nsga2.py"), run_name="__main__")
    f1, f2 = example["f1"], example["f2"]
    assert np.mean(f2 - (1 - np.sqrt(f1))) < 0.01
    assert np.diff([0, *np.sort(f1), 1]).max() < 0.06


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("snippet", SNIPPETS, ids=range(len(SNIPPETS)))
def test_framework_snippets(snippet):
    pytest.importorskip(
        re.search(r"\b(pymoo|deap|optuna|jmetal|platypus|pygad|dask|numba|jax)\b", snippet)[1]
    )
    if "pymoo import accelerate" in snippet:
        pytest.importorskip("pymoo", "0.6.2")
    namespace = {}
    exec(snippet, namespace)
    assert namespace["result"]


@pytest.mark.parametrize("page", ["README.md", "docs/api.md", "docs/guide.md", "docs/switching.md"])
def test_interactive_examples(page):
    text = (ROOT / page).read_text("utf-8").replace("```", "")
    if "pandas as pd" in text:
        pytest.importorskip("pandas")
    result = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    )
    assert result.attempted
    assert not result.failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-").lower() for h in headings]
