"""Run the public API on a chosen instruction set and route."""

import contextlib
import functools
import os
import runpy
import sys
from importlib import import_module
from unittest import mock

import mnds
from mnds import _archive, _dispatch

#: The instruction sets that the tests run on: all that this machine has, or the one in MNDS_SIMD.
TESTED = [_dispatch.SIMD] if os.environ.get("MNDS_SIMD", "").strip() else _dispatch.USABLE
NEVER = 2**30
NO_FILTERS = {f"least_rows_for_{name}": NEVER for name in ("skim", "sieve", "screen")}


def in_cells(rows, **changes):
    """Cells of at most that many rows, for any population."""
    always = {"most_rows_for_pairs": 0, "least_rows_for_grid": NEVER, "values_per_worker": 1}
    return {**always, "least_rows_for_cells": 0, "rows_per_cell": rows, **changes}


#: Thresholds that send small populations down each of the kernel's paths.
PATHS = {
    "default": {},
    "tiles": in_cells(512, least_rows_for_cells=NEVER // 4, **NO_FILTERS),
    "sieve": {"most_rows_for_pairs": 0, "least_rows_for_sieve": 0, "most_rows_to_merge": 8},
    "grid": {
        "most_rows_for_pairs": 0,
        "least_rows_for_grid": 0,
        "least_rows_for_sieve": 0,
        "least_rows_for_screen": 0,
        "values_per_worker": 1,
    },
    "cells": in_cells(512, least_rows_for_skim=0),
    "cells-sorted": in_cells(100, tied_percent=-1),
    "cells-tied": in_cells(200, tied_percent=100),  # estimates, however badly they suit
    "cells-tiny": in_cells(
        8, tied_percent=100, least_rows_for_skim=0
    ),  # slow, so only for the smallest
}


@functools.cache
def archive_class(kernel):
    """Its base is compiled, so the class must be defined again."""
    with mock.patch.object(_dispatch, "kernel", kernel):
        return runpy.run_path(_archive.__file__)["Archive"]


def modules_with_kernel():
    """Those that have been imported. The archive's is left to `archive_class`."""
    ours = [module for name, module in list(sys.modules.items()) if name.startswith("mnds.")]
    holders = [module for module in ours if "kernel" in vars(module)]
    return [module for module in holders if module not in (_dispatch, _archive)]


@contextlib.contextmanager
def using(simd):
    kernel = import_module(f"mnds._core_{simd}")
    with contextlib.ExitStack() as stack:
        for module in modules_with_kernel():
            stack.enter_context(mock.patch.object(module, "kernel", kernel))
        stack.enter_context(mock.patch.object(mnds, "Archive", archive_class(kernel)))
        yield kernel


@contextlib.contextmanager
def forcing(kernel, path):
    """`path` is one of PATHS by name, or the thresholds to change."""
    before = kernel.swap_thresholds(PATHS[path] if isinstance(path, str) else path)
    try:
        yield
    finally:
        kernel.swap_thresholds(before)
