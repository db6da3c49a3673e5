"""Failed allocations, leaks, and an array that changes during a call."""

import itertools
import os
import subprocess
import sys
import threading
import tracemalloc

import numpy as np
import oracle
import pytest
from calls import BY_HYPERVOLUME, CALLS, archived, nearly_one_front
from populations import SPECIAL

import mnds


@pytest.mark.parametrize("m", [2, 3, 5, 11])
@pytest.mark.slow
def test_each_allocation_may_fail(kernel, path, m):
    rng = np.random.default_rng(m)
    rows = {"cells-sorted": 250, "cells-tied": 420, "sieve": 150}.get(path, 1200)
    F = rng.random((rows, m))
    F[:5] = F[-5:]
    for call in CALLS if path in ("default", "sieve") else CALLS[:6]:
        if call in BY_HYPERVOLUME and (path, m) not in (("default", 2), ("default", 3)):
            continue  # those two give them 2, 3, 4 and 6 objectives, and the rest is slow
        # Each leaf allocates, so a front of just two leaves keeps this quick.
        given = nearly_one_front(F[:270]) if call in BY_HYPERVOLUME else F
        expected = call(given)
        for request in itertools.count(1):
            kernel.refuse_request(request)
            try:
                result = call(given)
            except MemoryError:
                result = None
            finally:
                reached = kernel.refuse_request(0) <= 0
            assert kernel.chunks_held() == 0
            # An archive that lacks memory for its index goes on without.
            assert reached == (result is None) or (reached and call is archived)
            if not reached:
                break
        assert request > 3
        assert np.array_equal(result, expected)


@pytest.mark.skipif(
    sys.platform != "linux" or "ASAN_OPTIONS" in os.environ, reason="uses RLIMIT_AS"
)
def test_a_real_shortage_is_a_memory_error():
    script = """
import resource, numpy, mnds
F = numpy.random.default_rng(0).random((10**6, 4))
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 20 * 10**6,) * 2)
try:
    mnds.rank(F)
except MemoryError as error:
    print(error, mnds.rank([[1], [0]]))
"""
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert "not enough memory for this population" in output
    assert "[1 0]" in output


@pytest.mark.slow
def test_calls_leave_nothing_behind(kernel):
    F = np.random.default_rng(0).random((20, 3))
    spoilt = np.where(F < 0.1, np.nan, F)

    def traced_after(repeats):
        for _ in range(repeats):
            for call in CALLS:
                call(F)
            mnds.rank(spoilt, maximize=True, nan_policy="worst")
        return tracemalloc.get_traced_memory()[0]

    references = sys.getrefcount(F)
    tracemalloc.start()
    try:
        before = traced_after(300)
        assert traced_after(1000) - before < 20_000  # the least leak is 32 bytes a call
    finally:
        tracemalloc.stop()
    assert sys.getrefcount(F) == references


@pytest.mark.parametrize("m", [2, 3, 6])
@pytest.mark.slow
def test_a_writer_may_spoil_the_ranks_but_not_the_process(path, m):
    rng = np.random.default_rng(m)
    F = rng.integers(0, 3, (2000, m)).astype(float)
    states = [F.copy(), np.zeros_like(F), rng.random(F.shape), rng.choice(SPECIAL, F.shape)]
    states.append(np.where(rng.random(F.shape) < 0.001, np.nan, F))
    done = threading.Event()

    def write():
        for state in itertools.takewhile(lambda _: not done.is_set(), itertools.cycle(states)):
            F[:] = state

    writer = threading.Thread(target=write)
    writer.start()
    try:
        for call in CALLS * 6:
            try:
                assert len(call(F)) in (1000, 2000)
            except ValueError as error:
                assert "NaN" in str(error) or "epsilon" in str(error)
    finally:
        done.set()
        writer.join()
    assert np.array_equal(mnds.rank(states[0][:200]), oracle.rank(states[0][:200]))
