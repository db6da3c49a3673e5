"""The pinned frameworks, and the steps that are withheld from others."""

import re
from functools import cache
from pathlib import Path

from mnds.integrations._guard.records import DISTRIBUTIONS, release_of

PINS = Path(__file__).parents[1] / ".ci/frameworks.txt"
PINNED = dict(re.findall(r"^([\w-]+)==(.+)$", PINS.read_text("utf-8"), re.M))


def is_pinned(package):
    return release_of(package) == PINNED[DISTRIBUTIONS[package]]


@cache
def reason_withheld(step):
    """None, unless the installed release has changed one of the step's functions."""
    return step.reason_withheld() if step.changed_functions() else None
