"""Choose the kernel for this CPU, once, at import."""

import os
import platform
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

import numpy as np

from mnds._cpu import runs
from mnds._version import __version__

_BEST_FIRST = ("avx512", "avx2", "neon", "baseline")

BUILT = [name for name in _BEST_FIRST if find_spec(f"mnds._core_{name}")]
USABLE = [name for name in BUILT if runs(name)]


def _choose() -> str:
    wanted = os.environ.get("MNDS_SIMD", "").strip().lower()
    if not wanted:
        return USABLE[0]
    if wanted in USABLE:
        return wanted
    if wanted in BUILT:
        cause = "this CPU lacks that instruction set"
    elif wanted in _BEST_FIRST:
        cause = "this build has no kernel for that instruction set"
    else:
        cause = "that is not the name of an instruction set"
    raise ImportError(f"MNDS_SIMD={wanted}: {cause}; unset it or use one of {', '.join(USABLE)}")


SIMD = _choose()

if TYPE_CHECKING:
    import mnds._core_baseline as kernel
else:
    kernel = import_module(f"mnds._core_{SIMD}")

__all__ = ["SIMD", "USABLE", "kernel", "show_config"]


def show_config() -> None:
    """Print the instruction set in use, the others available, and version numbers.

    Set the environment variable ``MNDS_SIMD`` before importing mnds to use another.
    """
    print(f"mnds {__version__}")
    print(f"instruction set: {SIMD}")
    print(f"available here: {', '.join(USABLE)}")
    print(f"Python {platform.python_version()}, NumPy {np.__version__}, {platform.machine()}")
