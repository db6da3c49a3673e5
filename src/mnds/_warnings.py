"""Warnings that point at the caller's line."""

import inspect
import warnings

_INNER = ("mnds.", "importlib.")


def warn_caller(message: str) -> None:
    """Issue a UserWarning from the nearest frame outside mnds."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith(_INNER):
        frame = frame.f_back
        level += 1
    warnings.warn(message, stacklevel=level)
