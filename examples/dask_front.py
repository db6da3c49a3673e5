"""The front of a table too large for one machine. Run: python examples/dask_front.py

The front of a whole is the front of its parts' fronts, so only archives cross the network.
Needs: pip install "dask[dataframe,distributed]"
"""

import copy
from typing import Any

import dask.bag
import dask.dataframe
import numpy as np
import pandas as pd
from dask.distributed import Client

import mnds


def archive_of(part: pd.DataFrame) -> mnds.Archive:
    archive = mnds.Archive(maximize=["accuracy"])
    archive.update(part[["cost", "mass", "accuracy"]], items=part["design"])
    return archive


def merge(first: mnds.Archive, second: mnds.Archive) -> mnds.Archive:
    if not first:
        return second
    merged = copy.copy(first)  # a task must not change its inputs
    merged.update(second.points, second.items)
    return merged


def front_of(table: Any) -> Any:
    parts = [dask.delayed(lambda part: [archive_of(part)])(part) for part in table.to_delayed()]
    return dask.bag.from_delayed(parts).fold(merge).compute()


def simulate(seed: int, rows: int = 100_000) -> pd.DataFrame:
    """One partition. With real results, use dask.dataframe.read_parquet."""
    values = np.random.default_rng(seed).random((rows, 3))
    part = pd.DataFrame(values, columns=["cost", "mass", "accuracy"])
    return part.assign(design=seed * rows + np.arange(rows))


if __name__ == "__main__":
    with Client(n_workers=2, dashboard_address=None):
        front = front_of(dask.dataframe.from_map(simulate, range(20)))
    print(f"{len(front)} of 2,000,000 designs are on the front, such as {front.items[:3]}")
