"""Run the public API on a chosen instruction set and route."""

import contextlib
from importlib import import_module
from unittest import mock

from mnds import _constraints, _ranking, _selection

NEVER = 2**30

#: Thresholds that send small populations down each of the kernel's paths.
PATHS = {
    "default": {},
    "tiles": {"sweep_rows": NEVER, "divide_rows": NEVER, "sieve_rows": NEVER, "worker_values": 1},
    "sweep": {"sweep_rows": 0, "sieve_rows": 0, "merge_rows": 8},
    "divide": {
        "sweep_rows": NEVER,
        "divide_rows": 0,
        "base_rows": 12,
        "leaf_rows": 12,
        "worker_values": 1,
    },
    "divide-wide": {
        "sweep_rows": NEVER,
        "divide_rows": 0,
        "base_rows": 1100,
        "leaf_rows": 1100,
        "worker_values": 1,
    },
}


@contextlib.contextmanager
def using(simd):
    kernel = import_module(f"mnds._core_{simd}")
    with contextlib.ExitStack() as stack:
        for module in (_constraints, _ranking, _selection):
            stack.enter_context(mock.patch.object(module, "kernel", kernel))
        yield kernel


@contextlib.contextmanager
def forcing(kernel, path):
    before = kernel.swap_thresholds(PATHS[path])
    try:
        yield
    finally:
        kernel.swap_thresholds(before)
