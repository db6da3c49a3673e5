"""The newest version of each framework that the adapters were tested with.

An adapter repeats what a framework's step does. A later release may do something else, and the
runs would then differ without a sign. So on one, mnds warns once, and leaves to the framework
every step for which it needs private attributes.
"""

import re
import sys
from contextlib import suppress
from functools import cache
from importlib import metadata

from mnds._warnings import warn_caller

#: By module: its distribution, and the version. docs/frameworks.md repeats these.
TESTED = {
    "pymoo": ("pymoo", "0.6.2"),
    "deap": ("deap", "1.4.4"),
    "optuna": ("optuna", "5.1.0"),
    "jmetal": ("jmetalpy", "1.10.0"),
    "platypus": ("platypus-opt", "1.4.1"),
    "pygad": ("pygad", "3.9.2"),
}


def is_tested(module: str) -> bool:
    """Whether the imported framework is no newer than the one tested. If it is, warn once."""
    return _is_tested(module, str(getattr(sys.modules[module], "__version__", "")))


@cache
def _is_tested(module: str, own_version: str) -> bool:
    distribution, tested = TESTED[module]
    versions = [own_version]
    with suppress(metadata.PackageNotFoundError):
        versions.append(metadata.version(distribution))
    found = max(versions, key=_numbers)
    if _numbers(found) <= _numbers(tested):
        return True
    warn_caller(
        f"{distribution} {found} is newer than {tested}, the last version that mnds was tested "
        f"with, so steps that need its private attributes stay {distribution}'s own; "
        "compare one seeded run with stock, or upgrade mnds"
    )
    return False


def _numbers(version: str) -> list[int]:
    """Return the numbers of the release: [1, 4, 0] for "1.4.0rc1"."""
    release = re.match(r"[\d.]*", version)
    return [int(number) for number in re.findall(r"\d+", release[0] if release else "")]
