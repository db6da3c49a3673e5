"""Optional dependencies."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager


class MissingExtra(ImportError):
    """Its message holds the install command."""


@contextmanager
def needing(extra: str) -> Iterator[None]:
    """Turn a failed import in the block into one that says what to install."""
    try:
        yield
    except ModuleNotFoundError as error:
        package = (error.name or "").partition(".")[0]
        if sys.modules.get(package) is not None:  # it is there, but lacks one of its modules
            raise MissingExtra(
                f"this version of {package} has no {error.name}; "
                f'run: pip install --upgrade "mnds[{extra}]"',
                name=error.name,
            ) from error
        raise MissingExtra(
            f'{error.name} is not installed; run: pip install "mnds[{extra}]" '
            f'(in a clone: pip install ".[{extra}]")',
            name=error.name,
        ) from error
