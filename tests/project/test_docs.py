"""The example converges, and every Python snippet in the manual runs."""

import doctest
import importlib
import inspect
import re
import runpy
import typing
from pathlib import Path

import numpy as np
import pytest

import mnds

ROOT = Path(__file__).parents[2]
PAGES = [
    ROOT / "README.md",
    ROOT / "CONTRIBUTING.md",
    ROOT / "CHANGELOG.md",
    *sorted((ROOT / "docs").glob("*.md")),
]
SNIPPETS = re.findall(
    r"```python\n(.*?)```", (ROOT / "docs/frameworks.md").read_text("utf-8"), re.S
)


def test_the_example_converges_on_the_known_front():
    example = runpy.run_path(str(ROOT / "examples/nsga2.py"), run_name="__main__")
    f1, f2 = example["f1"], example["f2"]
    assert np.mean(f2 - (1 - np.sqrt(f1))) < 0.01
    assert np.diff([0, *np.sort(f1), 1]).max() < 0.06
    assert example["F"].shape == (100, 10)
    assert np.linalg.norm(example["F"], axis=1).mean() < 1.01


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


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if ">>> " in page.read_text("utf-8")],
    ids=lambda page: page.name,
)
def test_interactive_examples(page):
    text = page.read_text("utf-8").replace("```", "")
    for library in re.findall(r">>> import .*\b(pandas|moocore|optuna)", text):
        pytest.importorskip(library)
    result = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(text, {}, page.name, page.name, 0)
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


@pytest.mark.parametrize("module", ["", "pymoo", "deap", "optuna", "platypus", "dask"])
def test_every_public_function_describes_its_parameters_and_its_result(module):
    if module:
        pytest.importorskip("dask.dataframe" if module == "dask" else module)
    package = importlib.import_module(f"mnds.integrations.{module}") if module else mnds
    for function in filter(inspect.isfunction, map(vars(package).get, package.__all__)):
        parameters = inspect.signature(function).parameters
        if function is mnds.show_config:  # which takes and returns nothing
            continue
        headings = re.findall(r"^(.+)\n-+$", inspect.getdoc(function), re.M)
        expected = ["Parameters"] * bool(parameters) + ["Returns", "See Also"]
        assert [each for each in headings if each in expected] == expected, function
        described = inspect.getdoc(function).partition("Returns\n")[0]
        assert all(re.search(rf"^(\w+, )*{name}\b", described, re.M) for name in parameters)


def test_help_shows_the_names_of_the_aliases_and_tools_can_still_resolve_them():
    for function in filter(inspect.isfunction, map(vars(mnds).get, mnds.__all__)):
        assert "collections.abc" not in str(inspect.signature(function))
        assert "return" in typing.get_type_hints(function)
    assert all(map(typing.get_type_hints, (mnds.Selection, mnds.Archive)))
