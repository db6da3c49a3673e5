"""Run a rival in its own process, where a crash, a hang or a huge allocation ends only it."""

import contextlib
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from mnds._types import Floats
from mnds.bench._harness.rivals import Sorter
from mnds.bench._harness.timing import turns_of

MEMORY_BUDGET = 2 << 30
_START_SECONDS = 120  # imports, and any just-in-time compilation


class Failure(Exception):
    """`status` is "skipped" for a budget and "failed" for a crash or an exception."""

    def __init__(self, status: str, note: str) -> None:
        super().__init__(status, note)
        self.status, self.note = status, note


def _limit_memory() -> None:
    if sys.platform == "linux":
        import resource

        used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        with contextlib.suppress(ValueError):  # a lower limit is already in force
            resource.setrlimit(resource.RLIMIT_AS, (used + MEMORY_BUDGET,) * 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def _serve(pipe: Any, load: Callable[[str], Sorter], name: str) -> None:
    """Answer a list of populations with the first one's ranks, and None with a timed turn."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    try:
        sort = load(name)
        sort(np.random.default_rng(0).random((8, 3)))
        _limit_memory()
        pipe.send(None)
        while True:
            if (populations := pipe.recv()) is not None:
                turn = turns_of(sort, populations)
                pipe.send(np.asarray(sort(populations[0])))
            else:
                pipe.send(turn())
    except MemoryError:
        pipe.send(Failure("skipped", f"over the {MEMORY_BUDGET >> 30} GiB budget"))
    except EOFError:
        pass
    except Exception as error:
        pipe.send(Failure("failed", f"{type(error).__name__}: {error}"[:120]))


class Rival:
    def __init__(self, name: str, load: Callable[[str], Sorter]) -> None:
        self.name, self._load = name, load
        self._process: Any = None
        self._too_large: list[tuple[int, int, float, Failure]] = []

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, self._load, self.name))
        self._process.daemon = True
        self._process.start()
        theirs.close()
        try:
            self._answer(_START_SECONDS)
        except Failure as failure:
            self._too_large.append((0, 0, np.inf, failure))
            raise

    def close(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.join()
            self._pipe.close()
            self._process = None

    def _answer(self, budget: float, *request: Any) -> Any:
        try:
            for message in request:
                self._pipe.send(message)
            late = Failure("skipped", f"over the {budget:g} s budget")
            answer = self._pipe.recv() if self._pipe.poll(budget) else late
        except (EOFError, OSError):
            self._process.join(1)
            answer = Failure("failed", f"crashed with status {self._process.exitcode}")
        if isinstance(answer, Failure):
            self.close()
            raise answer
        return answer

    def ranks(self, populations: list[Floats], budget: float) -> Any:
        """Rank the first, and keep all for `turn`. After one overrun, larger ones are skipped."""
        rows, objectives = populations[0].shape
        for least_rows, least_objectives, overrun, failure in self._too_large:
            if rows >= least_rows and objectives >= least_objectives and budget <= overrun:
                raise failure
        if self._process is None:
            self._start()
        try:
            return self._answer(budget, populations)
        except Failure as failure:
            if failure.status == "skipped":
                self._too_large.append((rows, min(objectives, 4), budget, failure))
            raise

    def turn(self, budget: float) -> float:
        return float(self._answer(3 * budget, None))
