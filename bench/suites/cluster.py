"""`best_rows` on a local Dask cluster, for Parquet files that its workers could not hold."""

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from mnds._extras import needing
from mnds.bench._harness.isolation import Failure
from mnds.bench._harness.session import Case, Job, Session
from mnds.bench._harness.timing import turns_of

_WORKERS = 2
_WORKER_MEMORY = "500MB"
_FILE_ROWS = 1_000_000
_LEAST_FILES = 20
_COLUMNS = ["cost", "mass", "error", "width", "height"]  # the first three are the objectives


def _write_files(folder: Path, rows: int, seed: int) -> None:
    import pandas as pd

    rng = np.random.default_rng(seed)
    files = max(rows // _FILE_ROWS, _LEAST_FILES)
    for number in range(files):
        part = pd.DataFrame(rng.random((rows // files, len(_COLUMNS))), columns=_COLUMNS)
        part.to_parquet(folder / f"{number:03}.parquet", compression=None, use_dictionary=False)


@contextmanager
def _cluster() -> Iterator[Any]:
    from distributed import Client

    with Client(
        n_workers=_WORKERS,
        threads_per_worker=1,
        memory_limit=_WORKER_MEMORY,
        host="127.0.0.1",
        dashboard_address=None,
        silence_logs=100,
    ) as client:
        yield client


def _count_rows(table: Any) -> int:
    """Return the length, found by reading every column and not from the files' metadata."""
    import dask

    return int(
        dask.delayed(sum)([dask.delayed(len)(part) for part in table.to_delayed()]).compute()
    )


def _lose_a_worker(client: Any) -> None:
    """Kill a worker as soon as it holds results that the answer needs."""
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline:
        for worker, keys in client.has_what().items():
            if any("best_of" in str(key) for key in keys):
                client.restart_workers([worker])
                return
        time.sleep(0.01)
    raise RuntimeError("no worker was lost: none held a result")


def _measure(session: Session, case: Case) -> None:
    import dask.dataframe

    from mnds.integrations.dask import best_rows

    def best(max_fronts: int, table: Any) -> Any:
        return best_rows(table, _COLUMNS[: case.objectives], max_fronts=max_fronts).compute()

    with TemporaryDirectory() as folder, _cluster() as client:
        _write_files(Path(folder), case.rows, session.seed)
        table = dask.dataframe.read_parquet(folder)
        turns = {
            "reading": turns_of(_count_rows, [table]),
            "3 fronts": turns_of(partial(best, 3), [table]),
            "first front": turns_of(partial(best, 1), [table]),
        }
        session.compare(case, turns)

        expected = best(1, table)
        while any(client.has_what().values()):  # so that the loss is of this run's results
            time.sleep(0.01)
        with ThreadPoolExecutor(1) as pool:
            loss = pool.submit(_lose_a_worker, client)
            start = time.perf_counter()
            found = best(1, table)
            seconds = time.perf_counter() - start
            loss.result()
    if found.equals(expected):
        session.record(case, "losing a worker", [seconds])
    else:
        session.record_failure(
            case, "losing a worker", Failure("disagrees", "other rows were kept")
        )


def cluster(session: Session) -> list[Job]:
    """Return the one case. Its files take 4 GB of the temporary folder, or 40 MB if quick."""
    with needing("dask"):
        import_module("dask.dataframe")
        import_module("distributed")
    rows = 1_000_000 if session.quick else 100_000_000
    return [(Case("Parquet on a cluster", "uniform", rows, 3), partial(_measure, session))]


SUITES = {"cluster": cluster}
