"""Choose the kernel for this CPU, once, at import."""

import os
import platform
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

import numpy as np

from mnds._cpu import runs
from mnds._version import __version__

_X86 = ("x86_64", "amd64")
#: Each kernel, the best first, with the machines whose builds should have it beside the last.
_BEST_FIRST = {"avx512": _X86, "avx2": _X86, "neon": ("aarch64", "arm64"), "baseline": ()}

BUILT = [name for name in _BEST_FIRST if find_spec(f"mnds._core_{name}")]
USABLE = [name for name in BUILT if runs(name)]


def _choose() -> str:
    if not USABLE:
        raise ImportError(
            "this build of mnds has no kernel that this CPU can run; "
            "install a wheel, or build it without MNDS_KERNELS"
        )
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


def _left_out() -> list[str]:
    """Return the kernels that this CPU could run, but that were not built."""
    machine = platform.machine().lower()
    expected = [name for name, machines in _BEST_FIRST.items() if machine in machines]
    return [name for name in expected if runs(name) and name not in BUILT]


SIMD = _choose()

if TYPE_CHECKING:
    import mnds._core_baseline as kernel
else:
    kernel = import_module(f"mnds._core_{SIMD}")

__all__ = ["SIMD", "USABLE", "kernel", "show_config"]


def show_config() -> None:
    """Print the instruction set in use, the others available, and version numbers.

    Notes
    -----
    To use another, set the environment variable ``MNDS_SIMD`` before importing mnds.
    """
    print(f"mnds {__version__}")
    print(f"instruction set: {SIMD}")
    print(f"available here: {', '.join(USABLE)}")
    if left_out := _left_out():
        print(f"left out of this build, though this CPU has it: {', '.join(left_out)}")
    print(f"Python {platform.python_version()}, NumPy {np.__version__}, {platform.machine()}")
