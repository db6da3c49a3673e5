"""What has been read of each framework. Only digests are kept, and none of its code."""

import json
import sys
from contextlib import suppress
from functools import cache
from importlib import metadata, resources

#: By the name under which it is imported.
DISTRIBUTIONS = {
    "pymoo": "pymoo",
    "deap": "deap",
    "jmetal": "jmetalpy",
    "platypus": "platypus-opt",
    "pygad": "pygad",
}
#: By function, and then by digest: the names of its code, and the releases that have it.
Record = dict[str, dict[str, dict[str, str]]]


@cache
def record_of(package: str) -> Record:
    file = resources.files("mnds.integrations._guard") / "read" / f"{package}.json"
    record: Record = json.loads(file.read_text("utf-8"))
    return record


@cache
def _distributed_version(package: str) -> str | None:
    with suppress(metadata.PackageNotFoundError):
        return metadata.version(DISTRIBUTIONS[package])
    return None


def release_of(package: str) -> str:
    """Return the imported framework's version. If it and its installer disagree, both are given."""
    own = getattr(sys.modules[package], "__version__", None)
    distributed = _distributed_version(package)
    if own is None or distributed is None or distributed.startswith(str(own)):
        return str(distributed or own)
    return f"{distributed}/{own}"
