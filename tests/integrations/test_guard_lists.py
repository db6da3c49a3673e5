"""The guard's lists are complete: whatever an adapter spares the framework is on one of them."""

import functools
import inspect
import sys
from collections import Counter
from pathlib import Path

import pytest
from frameworks import pinned, spy_on
from whole_runs import RUNS

from mnds.integrations._guard.functions import layers_of, place_of
from mnds.integrations._guard.steps import STEPS

pytestmark = pytest.mark.filterwarnings("ignore")
#: Accessors, which only store a value or hand it over. In DEAP, also the making of the copies that
#: its own front would drop again within the same update.
HARMLESS = {
    "platypus": {
        "FixedLengthArray.__getitem__",
        "FixedLengthArray.__len__",
        "WarnOnOverwriteMixin.__setattr__",
    },
    "deap": {
        "HallOfFame.__iter__",
        "HallOfFame.__len__",
        "Fitness.__deepcopy__",
        "Fitness.__init__",
        "MetaCreator.__init__",
    },
}


def function_of(code):
    """Its file and its name. A lambda or a comprehension belongs to the function around it."""
    return code.co_filename, code.co_qualname.partition(".<locals>")[0].partition(".<")[0]


def profile(run, ours):
    calls = Counter()

    def count(frame, event, _):
        if event == "call":
            calls[frame.f_code] += 1

    run(ours)  # so that imports and first checks are not counted
    sys.setprofile(count)
    try:
        run(ours)
    finally:
        sys.setprofile(None)
    return calls


@functools.cache
def spared_by(name):
    """The framework's functions that this run calls less often with mnds."""
    package, run = RUNS[name]
    folder = Path(inspect.getfile(pinned(package))).parent
    spared = map(function_of, profile(run, ours=False) - profile(run, ours=True))
    return {function for function in spared if Path(function[0]).is_relative_to(folder)}


def guarded_functions(package):
    """By each name in the lists, the functions that it stands for."""
    names = {name for step in STEPS if step.package == package for name in step.functions}
    return {
        name: [function_of(layer.__code__) for layer in layers_of(getattr(*place_of(name)))]
        for name in names
    }


@pytest.mark.parametrize("name", RUNS)
@pytest.mark.slow
def test_a_function_that_is_called_less_often_is_guarded(name):
    package = RUNS[name][0]
    spared = spared_by(name)
    assert spared
    unguarded = spared.difference(*guarded_functions(package).values())
    assert not {function for _, function in unguarded} - HARMLESS.get(package, set()), unguarded


@pytest.mark.parametrize("name", RUNS)
@pytest.mark.slow
def test_once_it_is_patched_it_is_called_as_often_as_without_mnds(name, monkeypatch):
    """So it is on the list of every step that would spare it, and not just of some step."""
    package, run = RUNS[name]
    spared = spared_by(name)
    still_spared = []
    for guarded, functions in guarded_functions(package).items():
        if functions[-1] in spared:
            with monkeypatch.context() as patching:
                calls = spy_on(guarded, patching)
                run(False)
                stock_calls = len(calls)
                run(True)
                if len(calls) - stock_calls < stock_calls:
                    still_spared.append(guarded)
    assert not still_spared
