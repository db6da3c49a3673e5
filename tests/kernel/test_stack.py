"""Every entry, on every route, fits a thread stack of 64 KiB. An overflow kills the process."""

import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import kernels
import numpy as np
import pytest
from calls import CALLS
from kernels import TESTED

import mnds
from mnds._dispatch import kernel


def on_a_small_stack(function, *arguments):
    threading.stack_size(64 << 10)
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()


def call_everything():
    rng = np.random.default_rng(0)
    level = rng.permutation(40_000) // 2
    deep = level[:, None] + 0.5 * rng.random((len(level), 120))
    assert np.array_equal(on_a_small_stack(mnds.rank, deep), level)
    for path in kernels.PATHS:
        with kernels.forcing(kernel, path):
            for m in (2, 3, 6, 40):
                F = rng.random((300 if path == "cells-tiny" else 2500, m))
                for call in CALLS:
                    assert np.array_equal(call(F), on_a_small_stack(call, F))


@pytest.mark.skipif(
    sys.platform != "linux" or os.sysconf("SC_THREAD_STACK_MIN") > 64 << 10,
    reason="needs Linux, and a CPU on which it gives a stack so small",
)
@pytest.mark.parametrize("simd", TESTED)
@pytest.mark.slow
def test_a_small_stack_is_enough(simd):
    environment = os.environ | {"MNDS_SIMD": simd, "PYTHONPATH": os.pathsep.join(sys.path)}
    assert subprocess.run([sys.executable, __file__], env=environment).returncode == 0


if __name__ == "__main__":
    call_everything()
