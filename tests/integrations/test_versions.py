"""A framework that is newer than the one tested."""

import sys
import warnings
from importlib import import_module
from pathlib import Path

import pytest

from mnds._extras import needing
from mnds.integrations import _versions


@pytest.fixture
def pretend_newer(monkeypatch):
    def pretend(module):
        pytest.importorskip(module, minversion="0.6.2")
        adapter = import_module(f"mnds.integrations.{module}")
        monkeypatch.setattr(sys.modules[module], "__version__", "99.0rc1")
        return adapter

    yield pretend
    _versions._is_tested.cache_clear()


def test_pymoo_keeps_its_own_bookkeeping(pretend_newer):
    accelerate = pretend_newer("pymoo").accelerate
    stock = import_module("pymoo.algorithms.moo.nsga2").NSGA2
    with warnings.catch_warnings(record=True, action="always") as said:
        algorithm = next(accelerate(stock()) for _ in range(2))
    assert ["pymoo 99.0rc1 is newer than" in str(each.message) for each in said] == [True]
    assert type(algorithm.survival).__module__.startswith("mnds")
    for part in (algorithm, algorithm.mating, algorithm.evaluator):
        assert type(part).__module__.startswith("pymoo")


def test_platypus_keeps_its_private_steps(pretend_newer):
    accelerate = pretend_newer("platypus").accelerate
    platypus = sys.modules["platypus"]
    with pytest.warns(UserWarning, match="newer than"):
        algorithm = accelerate(platypus.EpsMOEA(platypus.DTLZ2(), 0.1))
    assert (type(algorithm), type(algorithm.archive)) == (
        platypus.EpsMOEA,
        platypus.EpsilonBoxArchive,
    )


def test_the_manual_states_the_versions_tested():
    manual = (Path(__file__).parents[2] / "docs/frameworks.md").read_text("utf-8")
    assert all(f"| {version} |" in manual for _, version in _versions.TESTED.values())


def test_a_package_that_lacks_a_module_is_not_said_to_be_missing():
    with pytest.raises(ImportError, match="this version of numpy has no"), needing("plot"):
        import_module("numpy.absent")
