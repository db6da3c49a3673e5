"""A step is replaced only while the functions that it passes over are those that were read."""

import contextlib
import functools
import inspect
import json
import os
import pickle
import py_compile
import shutil
import subprocess
import sys
from importlib import import_module
from itertools import product
from pathlib import Path
from unittest import mock

import checkpoints
import frameworks
import numpy as np
import pytest
from frameworks import pinned, spy_on

from mnds.integrations._guard.functions import digest_of, layers_of, place_of
from mnds.integrations._guard.imports import names_in
from mnds.integrations._guard.judging import Step
from mnds.integrations._guard.records import DISTRIBUTIONS
from mnds.integrations._guard.steps import EVALUATION, STEPS

pytestmark = pytest.mark.slow

TESTS = Path(__file__).parents[1]
FUNCTIONS = sorted({name for step in STEPS for name in step.functions})


def python(*arguments, path=()):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, [*path, TESTS / "helpers"]))}
    command = [sys.executable, *arguments]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize("package", DISTRIBUTIONS)
def test_every_function_of_a_pinned_release_is_on_record(package):
    pinned(package)
    result = python(TESTS.parent / ".ci/guard.py", package)
    assert (result.returncode, ": 0 of " in result.stdout) == (0, True), result


def test_the_manual_states_the_pinned_releases():
    manual = (TESTS.parent / "docs/frameworks.md").read_text("utf-8")
    assert all(f"| {version} |" in manual for version in frameworks.PINNED.values())


@pytest.mark.filterwarnings("error::mnds.MndsWarning")
@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_patch_withholds_its_steps_quietly_while_it_lasts(name, monkeypatch):
    own = [step for step in STEPS if name in step.functions]
    pinned(own[0].package)
    with monkeypatch.context() as patching:
        spy_on(name, patching)
        assert not any(step.holds() for step in own)
    assert all(step.holds() for step in own)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("is_patched_first", [True, False])
@pytest.mark.parametrize(
    "name",
    [
        "pymoo.core.evaluator:Evaluator._eval",
        "pymoo.core.mating:Mating._do",
        "pymoo.core.individual:Individual.__init__",
        "pymoo.core.individual:calc_cv",
        "pymoo.operators.survival.rank_and_crowding:RankAndCrowding._do",
        "pymoo.util.nds.non_dominated_sorting:NonDominatedSorting.do",
        "pymoo.algorithms.moo.spea2:SPEA2Survival._do",
        "platypus.core:ParetoDominance.compare",
        "platypus.core:EpsilonBoxArchive.add",
        "pygad:GA.get_non_dominated_set",
        "deap.base:Fitness.dominates",
    ],
)
def test_a_patched_function_is_called_as_often_as_without_mnds(name, is_patched_first, monkeypatch):
    package = name.replace(":", ".").partition(".")[0]
    pinned(package)
    counts = []
    for ours in (True, False):
        with monkeypatch.context() as patching:
            started = None if is_patched_first else checkpoints.STARTED[package](ours)
            calls = spy_on(name, patching)
            started = started or checkpoints.STARTED[package](ours)
            if package == "deap":  # its selections are called by name, and just run
                calls.clear()
                started[0].update(checkpoints.deap_population(2))
            else:
                checkpoints.FINISHED[package](started)
            counts.append(len(calls))
    assert counts[0] == counts[1] > 0


RUN = """
import json, warnings
with warnings.catch_warnings(action="error", category=UserWarning):
    from mnds.integrations.platypus import accelerate
import platypus
from mnds.integrations._guard.steps import STEPS
with warnings.catch_warnings(record=True, action="always") as caught:
    for _ in range(2):
        accelerate(platypus.SPEA2(platypus.DTLZ2(), 20)).run(100)
withheld = [step.name for step in STEPS if step.package == "platypus" and not step.holds()]
print(json.dumps([withheld, [f"{each.category.__name__}: {each.message}" for each in caught]]))
"""


@pytest.mark.parametrize("version", ["", "__version__ = '99.0'"], ids=["fork", "release"])
@pytest.mark.parametrize(
    ("old", "new", "withheld"),
    [
        ("def _truncate(self, solutions, size):", "def _truncate(self, solutions, size: int):", []),
        ("    def _truncate(self", "    # A remark\n    def _truncate(self", []),
        ("s.fitness < 1.0", "s.fitness <= 1.0", ["the truncation of SPEA2"]),
    ],
)
def test_other_code_loses_only_the_steps_that_it_changed(tmp_path, version, old, new, withheld):
    copy = shutil.copytree(Path(pinned("platypus").__file__).parent, tmp_path / "platypus")
    source = (copy / "algorithms.py").read_text("utf-8")
    assert old in source
    (copy / "algorithms.py").write_text(source.replace(old, new), "utf-8")
    with (copy / "__init__.py").open("a") as file:
        file.write(f"\n{version}\n")

    found, warnings = json.loads(python("-c", RUN, path=[tmp_path]).stdout)
    assert found == withheld
    assert len(warnings) == len(withheld)
    assert all(each.startswith(f"MndsWarning: mnds leaves {withheld[0]}") for each in warnings)
    listing = python(TESTS.parent / ".ci/guard.py", "platypus", path=[tmp_path])
    assert ("SPEA2._truncate" in listing.stdout) == bool(withheld) == listing.returncode


@pytest.mark.parametrize(("version", "is_known"), [("", True), ("__version__ = '99.0'", False)])
def test_without_sources_the_version_number_decides(tmp_path, version, is_known):
    copy = shutil.copytree(Path(pinned("platypus").__file__).parent, tmp_path / "platypus")
    with (copy / "__init__.py").open("a") as file:
        file.write(f"\n{version}\n")
    for source in copy.rglob("*.py"):
        py_compile.compile(source, source.with_suffix(".pyc"))
        source.unlink()
    withheld, warnings = json.loads(python("-c", RUN, path=[tmp_path]).stdout)
    assert (not withheld, not warnings) == (is_known, is_known)


def test_without_its_record_the_guard_leaves_every_step_and_says_why():
    pinned("platypus")
    lose_records = "import mnds.integrations._guard.records as r; r.__file__ = 'nowhere/r.py'"
    withheld, warnings = json.loads(python("-c", lose_records + RUN).stdout)
    assert len(withheld) == sum(step.package == "platypus" for step in STEPS)
    assert "include the data files of mnds" in warnings[0]


@pytest.mark.filterwarnings("error::mnds.MndsWarning")
@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_proxy_that_passes_for_the_function_is_a_patch_too(name, monkeypatch):
    wrapt = pytest.importorskip("wrapt")
    own = [step for step in STEPS if name in step.functions]
    pinned(own[0].package)
    assert all(step.holds() for step in own)
    owner, attribute = place_of(name)
    stored = inspect.getattr_static(owner, attribute)
    is_property = isinstance(stored, property)
    proxy = wrapt.FunctionWrapper(
        stored.fget if is_property else stored, lambda call, _, args, kwargs: call(*args, **kwargs)
    )
    monkeypatch.setattr(owner, attribute, stored.getter(proxy) if is_property else proxy)
    assert not any(step.holds() for step in own)


def used_globals(step):
    """Each name that the code of a step's functions reads from its module, with that module."""
    for function in step.functions:
        for layer in layers_of(getattr(*place_of(function))):
            for name in names_in(layer.__code__):
                if name in layer.__globals__:
                    yield layer.__globals__, name


def stand_ins(value):
    if isinstance(value, float):
        return [0.5]
    if isinstance(value, type):
        return [mock.Mock(wraps=value), dict]
    if inspect.ismodule(value):
        return [mock.Mock(wraps=value), frameworks]
    wrapper = functools.wraps(value)(lambda *args, **kwargs: value(*args, **kwargs))
    return [wrapper, functools.update_wrapper(functools.partial(value), value), np.ediff1d]


@pytest.mark.filterwarnings("error::mnds.MndsWarning")
@pytest.mark.parametrize("step", STEPS, ids=lambda step: step.name)
def test_a_patch_of_any_name_that_its_functions_use_withholds_a_step(step, monkeypatch):
    pinned(step.package)
    assert step.holds()
    for namespace, name in {(id(ns), name): (ns, name) for ns, name in used_globals(step)}.values():
        if any(f"{namespace['__name__']}:{name}" == each for each in step.functions):
            continue  # the tests above patch it
        for stand_in in stand_ins(namespace[name]):
            with monkeypatch.context() as patching:
                patching.setitem(namespace, name, stand_in)
                assert not step.holds(), (name, stand_in)
    assert step.holds()


@pytest.mark.filterwarnings("error::mnds.MndsWarning")
@pytest.mark.parametrize("stand_in", [mock.Mock(), dict])
def test_a_class_that_is_patched_at_first_use_withholds_a_step_only_so_long(monkeypatch, stand_in):
    pinned("pymoo")
    step = Step("a step not yet judged", *EVALUATION.functions)
    with monkeypatch.context() as patching:
        patching.setattr("pymoo.core.evaluator.Evaluator", stand_in)
        assert not step.holds()
    assert step.holds()


@pytest.mark.parametrize("is_in_patch", [False, True])
def test_a_run_follows_a_patch_of_an_imported_name(monkeypatch, is_in_patch):
    pinned("pymoo")
    adapter = checkpoints.adapter("pymoo")
    sorting = import_module("pymoo.util.nds.non_dominated_sorting")
    before = checkpoints.finish_pymoo(checkpoints.start_pymoo(False))[0]
    with adapter.patch() if is_in_patch else contextlib.nullcontext():
        monkeypatch.setattr(sorting, "pareto_rank", lambda F: F[:, 0].argsort().argsort())
        ours = checkpoints.finish_pymoo(checkpoints.start_pymoo(True))[0]
    stock = checkpoints.finish_pymoo(checkpoints.start_pymoo(False))[0]
    assert np.array_equal(ours, stock)
    assert not np.array_equal(stock, before)


def test_a_function_with_no_source_has_no_digest():
    code = compile("lambda: 0", "<nowhere>", "eval")  # 3.13.0 may have a source for "<string>"
    assert digest_of(eval(code)) is None


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    ("package", "version"),
    # DEAP's sample has the same bytes in every version.
    [("deap", 2), *product(["pymoo", "platypus", "pygad"], [2, 3, 4])],
)
def test_a_released_checkpoint_resumes_as_the_frameworks_own_would(package, version):
    pytest.importorskip("numpy", minversion="2")
    pinned(package)  # another release need not open its own older pickles
    import_module(f"mnds.integrations.{package}")
    stock = checkpoints.STARTED[package](False)
    stored = pickle.loads((TESTS / f"samples/checkpoints_{version}/{package}.pickle").read_bytes())
    if package == "pymoo":
        for pair in zip(stock, stored, strict=True):
            checkpoints.take_over_pymoo(*pair)
    finish = checkpoints.FINISHED[package]
    for found, expected in zip(finish(stored), finish(stock), strict=True):
        np.testing.assert_allclose(found, expected, rtol=1e-9)
