"""The pinned frameworks, and the steps that are withheld from others."""

import functools
import inspect
import re
from pathlib import Path

import pytest

from mnds.integrations._guard.functions import place_of
from mnds.integrations._guard.records import DISTRIBUTIONS, release_of

PINS = Path(__file__).parents[2] / ".ci/frameworks.txt"
PINNED = dict(re.findall(r"^([\w-]+)==(.+)$", PINS.read_text("utf-8"), re.M))


def is_pinned(package):
    return release_of(package) == PINNED[DISTRIBUTIONS[package]]


@functools.cache
def reason_withheld(step):
    """None, unless the installed release has changed one of the step's functions."""
    return step.reason_withheld() if step.changed_functions() else None


def pinned(package):
    module = pytest.importorskip(package)
    if not is_pinned(package):
        pytest.skip(f"this test is of the pinned {package}")
    return module


def spy_on(name, monkeypatch):
    """Patch a function with one that does the same, and return the list of its calls."""
    owner, attribute = place_of(name)
    stored = inspect.getattr_static(owner, attribute)
    is_wrapped = isinstance(stored, classmethod | staticmethod)
    function = stored.fget if isinstance(stored, property) else getattr(stored, "__func__", stored)
    calls = []

    @functools.wraps(function)
    def spy(*args, **kwargs):
        calls.append(name)
        return function(*args, **kwargs)

    if isinstance(stored, property):
        monkeypatch.setattr(owner, attribute, stored.getter(spy))
    else:
        monkeypatch.setattr(owner, attribute, type(stored)(spy) if is_wrapped else spy)
    return calls
