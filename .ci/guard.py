"""List the functions of an installed framework that differ from those read, or record them."""

import argparse
import inspect
import json
import sys
from importlib import import_module
from typing import Any

from mnds.integrations._guard.functions import defined_as, digest_of, layers_of, value_of
from mnds.integrations._guard.judging import Step
from mnds.integrations._guard.records import DISTRIBUTIONS, record_file, record_of, release_of
from mnds.integrations._guard.steps import STEPS


def _unread(step: Step) -> list[str]:
    """Return its functions whose digests are not on record, whatever the version's number."""
    record = record_of(step.package)
    return [
        name for name in step.functions if digest_of(value_of(name)) not in record.get(name, {})
    ]


def _location(name: str) -> str:
    layers = layers_of(value_of(name))
    if not layers:
        return "absent, or not Python"
    return f"{inspect.getfile(layers[-1])}:{layers[-1].__code__.co_firstlineno}"


def _lines(entries: dict[str, Any]) -> str:
    """Return a JSON object with an entry on each line, so that changes can be read in a diff."""
    lines = [f" {json.dumps(key)}: {json.dumps(entries[key])}" for key in sorted(entries)]
    return "{\n" + ",\n".join(lines) + "\n}"


def _record(package: str, names: list[str]) -> None:
    """Add the installed release to the record of each of these functions."""
    functions = record_of(package)
    release = release_of(package)
    for name in names:
        value = value_of(name)
        digest = digest_of(value)
        if digest is None:
            sys.exit(f"{name} has no source here; correct steps.py, or leave its step out")
        blank = {"code": defined_as(value), "releases": ""}
        version = functions.setdefault(name, {}).setdefault(digest, blank)
        version["releases"] = " ".join(sorted({*version["releases"].split(), release}))
    record_file(package).write_text(_lines(functions) + "\n", "utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python .ci/guard.py", description=__doc__)
    parser.add_argument("framework", choices=DISTRIBUTIONS)
    parser.add_argument(
        "--record",
        nargs="*",
        metavar="STEP",
        help="once they are read: record all steps, or those whose names hold one of these words",
    )
    options = parser.parse_args()
    package = options.framework
    import_module(package)
    steps = [step for step in STEPS if step.package == package]
    if options.record is not None:
        words = options.record or [""]
        read = [step for step in steps if any(word in step.name for word in words)]
        _record(package, [name for step in read for name in step.functions])

    unread = {step.name: _unread(step) for step in steps if _unread(step)}
    print(f"{package} {release_of(package)}: {len(unread)} of {len(steps)} steps differ")
    for step_name, names in unread.items():
        print(step_name)
        for name in names:
            print(f"    {name}  {_location(name)}")
    return 1 if unread else 0


if __name__ == "__main__":
    sys.exit(main())
