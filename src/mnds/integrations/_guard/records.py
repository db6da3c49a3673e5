"""What has been read of each framework. Only digests are kept, and none of its code."""

import json
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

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


def record_file(package: str) -> Path:
    return Path(__file__).parent / "read" / f"{package}.json"


@cache
def record_of(package: str) -> Record:
    """Return the record. It is empty in an app that was frozen without the package's data."""
    try:
        record: Record = json.loads(record_file(package).read_text("utf-8"))
    except OSError:
        return {}
    return record


@cache
def _distributed_version(package: str) -> str | None:
    from importlib import metadata  # which is slow to import, and seldom needed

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
