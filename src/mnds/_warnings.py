"""The package's warning, issued so that it points at the caller's line."""

import inspect
import warnings

_INNER = ("mnds.", "importlib.")


class MndsWarning(UserWarning):
    """An adapter left a step to its framework. The run is right, but slower than it could be."""

    __module__ = "mnds"


def warn_caller(message: str) -> None:
    """Issue an MndsWarning from the nearest frame outside mnds."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith(_INNER):
        frame = frame.f_back
        level += 1
    warnings.warn(message, MndsWarning, stacklevel=level)
