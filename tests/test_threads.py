"""Workers, Python threads, fork and Ctrl-C."""

import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import mnds

F = np.random.default_rng(0).random((30_000, 7))


@pytest.mark.parametrize("workers", [2, 5, -1, 1000])
def test_workers_change_nothing(kernel, workers):
    expected = mnds.rank(F, method="mnds")
    assert_array_equal(mnds.rank(F, workers=workers), expected)
    assert_array_equal(mnds.rank(F, workers=workers, method="mnds"), expected)
    assert_array_equal(mnds.is_nondominated(F, workers=workers), expected == 0)
    assert_array_equal(
        mnds.fronts(F, workers=workers, max_fronts=3)[2], np.flatnonzero(expected == 2)
    )


def test_calls_from_several_threads_at_once(kernel):
    parts = [F[start::4, : 2 + start % 6] for start in range(24)]
    with ThreadPoolExecutor(6) as pool:
        results = list(pool.map(lambda part: mnds.rank(part, workers=2), parts))
    for part, ranks in zip(parts, results, strict=True):
        assert_array_equal(ranks, mnds.rank(part))


def threaded_rank():
    return mnds.rank(F, workers=2)


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_child_forked_after_a_threaded_call():
    expected = threaded_rank()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert_array_equal(pool.apply_async(threaded_rank).get(120), expected)


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("method", ["auto", "mnds"])
def test_ctrl_c_stops_the_kernel_itself(kernel, workers, method):
    large = np.random.default_rng(0).random((400_000, 12))
    chunks_in_handler = []

    def handler(*_):
        chunks_in_handler.append(kernel.chunks_held())
        raise KeyboardInterrupt

    def interrupt_once_running():
        while not kernel.chunks_held():
            threading.Event().wait(0.001)
        os.kill(os.getpid(), signal.SIGINT)

    previous = signal.signal(signal.SIGINT, handler)
    threading.Thread(target=interrupt_once_running, daemon=True).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            mnds.rank(large, workers=workers, method=method)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert chunks_in_handler[0] > 0  # it ran inside the call, not after it
    assert kernel.chunks_held() == 0
