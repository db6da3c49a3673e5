"""Workers, Python threads, fork and Ctrl-C."""

import _thread
import functools
import multiprocessing
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from typing import get_args

import kernels
import numpy as np
import pytest
from calls import CALLS
from numpy.testing import assert_array_equal
from populations import MAKERS, sphere

import mnds
from mnds._types import Diversity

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


@pytest.mark.parametrize("make", [*MAKERS, sphere])
def test_strips_of_the_grid_change_nothing(kernel, make):
    F = make(np.random.default_rng(1), 6000, 3)
    for cut in ({}, {"max_fronts": 9}, {"min_ranked": 1500}):
        expected = mnds.rank(F, method="mnds", **cut)
        with kernels.forcing(kernel, "grid"):
            for workers in (2, 3, 5):
                assert_array_equal(mnds.rank(F, workers=workers, **cut), expected)


@pytest.mark.parametrize("workers", [2, 5])
@pytest.mark.parametrize("m", [2, 3, 7])
@pytest.mark.parametrize("cut", [{}, {"max_fronts": 2}, {"min_ranked": 40}])
@pytest.mark.slow
def test_parts_are_shared_out(kernel, workers, m, cut):
    table = np.tile(F[:, :m], (3, 1))
    excess = np.random.default_rng(0).integers(-9, 2, len(table))
    lopsided = np.minimum(np.arange(len(table)) // 300, 200)  # the last group is for the team
    for groups in (lopsided, lopsided[::-1], lopsided * -7, np.arange(len(table)) % 25):
        expected = np.empty(len(table), int)
        for label in np.unique(groups):
            rows = groups == label
            expected[rows] = mnds.rank(table[rows], violation=excess[rows], **cut)
        found = mnds.rank(table, groups=groups, violation=excess, workers=workers, **cut)
        assert_array_equal(found, expected)
    batch = table.reshape(-1, 300, m)
    expected = np.array([mnds.rank(part, **cut) for part in batch])
    assert_array_equal(mnds.rank(batch, workers=workers, **cut), expected)
    assert_array_equal(mnds.is_nondominated(batch, workers=workers), expected == 0)


def test_calls_from_several_threads_at_once(kernel):
    parts = [F[start::4, : 2 + start % 6] for start in range(24)]
    with ThreadPoolExecutor(6) as pool:
        results = list(pool.map(lambda part: mnds.rank(part, workers=2), parts))
    for part, ranks in zip(parts, results, strict=True):
        assert_array_equal(ranks, mnds.rank(part))


def test_threads_share_inputs_in_every_call(kernel):
    shared = F[:600, :4]
    rows = shared.tolist()
    calls = [*CALLS, lambda _: mnds.rank(rows)]
    expected = [call(shared) for call in calls]
    with ThreadPoolExecutor(6) as pool:
        results = list(pool.map(lambda call: call(shared), calls * 20))
    for found, wanted in zip(results, expected * 20, strict=True):
        assert_array_equal(found, wanted)


def test_a_list_that_another_thread_rewrites_is_read_safely():
    rows, done = F[:300, :3].tolist(), threading.Event()

    def rewrite():
        while not done.is_set():
            rows[:] = F[:300, :3].tolist()
            rows[7][:] = F[0, :3].tolist()

    writer = threading.Thread(target=rewrite)
    writer.start()
    try:
        assert all(len(mnds.rank(rows)) == 300 for _ in range(200))
    finally:
        done.set()
        writer.join()


def threaded_rank():
    return mnds.rank(F, workers=2)


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_child_forked_after_a_threaded_call():
    expected = threaded_rank()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert_array_equal(pool.apply_async(threaded_rank).get(120), expected)


def interrupt(call, is_inside):
    """Press Ctrl-C all the time, but heed it only once, and only inside the kernel."""
    is_done = False  # no Event: the next press could enter the handler while it holds that lock

    def handler(*_):
        nonlocal is_done
        if not is_done and is_inside():
            is_done = True
            raise KeyboardInterrupt

    def press():
        while not is_done:
            _thread.interrupt_main()
            time.sleep(0.002)

    previous, thread = signal.signal(signal.SIGINT, handler), threading.Thread(target=press)
    thread.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            for _ in range(5):  # on a busy machine, the other thread may miss a whole call
                call()
    finally:
        is_done = True
        thread.join()
        signal.signal(signal.SIGINT, previous)


@pytest.mark.parametrize(
    "call",
    [
        *(
            functools.partial(mnds.rank, workers=workers, method=method)
            for workers in (1, 2)
            for method in ("auto", "mnds")
        ),
        lambda F: mnds.rank(F, groups=np.arange(len(F)) // 100),
        lambda F: mnds.rank(F.reshape(400, 1000, -1), workers=2),
        lambda F: mnds.rank(F[:, :8], max_fronts=2, workers=2),
        lambda F: mnds.is_nondominated(F, epsilon=1e-4),
    ],
)
def test_ctrl_c_stops_the_kernel_itself(kernel, call):
    large = np.random.default_rng(0).random((400_000, 12))
    interrupt(lambda: call(large), kernel.chunks_held)


@pytest.mark.parametrize("diversity", [rule for rule in get_args(Diversity) if rule != "crowding"])
def test_ctrl_c_stops_each_rule(kernel, diversity):
    large = np.random.default_rng(0).random((100_000, 30))
    options = {"diversity": diversity, "violation": np.ones(len(large))}  # nothing to rank
    interrupt(lambda: mnds.select(large, 20_000, **options), kernel.chunks_held)


def test_ctrl_c_stops_the_exact_hypervolume_rule(kernel):
    large = sphere(np.random.default_rng(0), 2_000_000, 3)
    options = {"diversity": "hypervolume", "violation": np.ones(len(large))}
    interrupt(lambda: mnds.select(large, 10, **options), kernel.chunks_held)


def test_ctrl_c_leaves_an_archive_as_it_was(kernel):
    rng = np.random.default_rng(0)
    old, new = sphere(rng, 20_000, 12), 0.8 * sphere(rng, 20_000, 12)
    archive = mnds.Archive()
    archive.update(old, range(len(old)))

    def is_merging():
        """Only the merge holds the lock."""
        try:
            len(archive)
        except RuntimeError as error:
            return "signal handler" in str(error)
        return False

    interrupt(lambda: archive.update(new), is_merging)
    assert archive.items == list(range(len(old)))
    assert all(archive.dominates(point + 1e-9) for point in old[::40])
