"""A change that is half made fails here: each list agrees with the others that must follow it."""

import ast
import pkgutil
import re
from itertools import combinations
from pathlib import Path
from typing import get_args

import numpy as np
import pytest
from populations import sphere

import mnds
from mnds import _dispatch
from mnds._command.writing import FORMATS
from mnds._cpu import runs
from mnds._types import Diversity

ROOT = Path(__file__).parents[2]


def test_the_kernel_knows_the_rules_that_the_type_names():
    with pytest.raises(ValueError, match="diversity must be") as refusal:
        mnds.select([[0]], 1, diversity="")
    assert tuple(re.findall(r'"(\w+)"', str(refusal.value))) == get_args(Diversity)


def test_no_rule_runs_as_another():
    F = sphere(np.random.default_rng(0), 200, 3)
    kept = [set(mnds.select(F, 50, diversity=rule).indices) for rule in get_args(Diversity)]
    assert all(one != other for one, other in combinations(kept, 2))


def test_the_stub_has_every_entry_with_its_arguments_in_order():
    """The entries are called by position, since keywords would slow a small call."""
    source = "".join(path.read_text("utf-8") for path in ROOT.glob("include/*/*.pxi"))
    entries = {
        name: re.findall(r"(\w+)(?:: \w+)?\s*(?:,|$)", arguments)
        for name, arguments in re.findall(r"^def (\w+)\(([^)]*)\)", source, re.M)
    }
    stub = ast.parse((ROOT / "src/mnds/_core_baseline.pyi").read_text("utf-8"))
    functions = [node for node in stub.body if isinstance(node, ast.FunctionDef)]
    declared = {node.name: [each.arg for each in node.args.args] for node in functions}
    del declared["archive_add"]  # a method that is written against Python's C interface
    assert declared == entries


def test_every_kernel_is_known_to_the_build_the_dispatch_and_the_cpu_check():
    lists = re.findall(r"all_kernels ([a-z0-9 ]+)\)", (ROOT / "CMakeLists.txt").read_text("utf-8"))
    assert set(" ".join(lists).split()) == set(_dispatch._BEST_FIRST)
    assert all(runs(name) in (True, False) for name in _dispatch._BEST_FIRST)
    modules = [module.name for module in pkgutil.iter_modules(mnds.__path__)]
    built = {name.removeprefix("_core_") for name in modules if name.startswith("_core_")}
    assert built <= set(_dispatch.BUILT)
    with pytest.raises(NotImplementedError):
        runs("sve")


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_format_that_is_written_is_in_the_manual(suffix):
    manual = (ROOT / "docs/command.md").read_text("utf-8")
    assert f"`{suffix}`" in manual
