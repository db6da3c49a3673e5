"""The interface of mnds_core.pyx, which every `_core_*` module shares."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds._types import Floats, Indices, Mask

def usable_cores() -> int: ...
def read_rows(rows: list[Any], matrix: Floats) -> bool: ...
def rank(
    matrix: Floats,
    maximize: bytes | None,
    violation: Floats | None,
    groups: Indices | None,
    nan_policy: str,
    max_fronts: int | None,
    min_ranked: int | None,
    method: str,
    workers: int,
) -> Indices: ...
def is_nondominated(
    matrix: Floats,
    maximize: bytes | None,
    violation: Floats | None,
    groups: Indices | None,
    epsilon: Floats | None,
    nan_policy: str,
    keep_duplicates: bool,
    workers: int,
) -> Mask: ...
def fronts(
    matrix: Floats,
    maximize: bytes | None,
    violation: Floats | None,
    nan_policy: str,
    max_fronts: int | None,
    min_ranked: int | None,
    method: str,
    workers: int,
) -> list[Indices]: ...
def duplicates(matrix: Floats) -> Indices: ...
def dominance_sets(matrix: Floats, maximize: bytes | None) -> NDArray[np.uint64]: ...
def crowding_distance(matrix: Floats, ranks: Indices) -> Floats: ...
def select(
    matrix: Floats,
    values: Floats,
    k: int,
    maximize: bytes | None,
    violation: Floats | None,
    diversity: str,
    directions: Floats | None,
    nan_policy: str,
    seed: Any,
    workers: int,
) -> tuple[Indices, Indices, Floats]: ...

class Archive:
    def __len__(self) -> int: ...
    def dominates(self, point: Any) -> bool: ...
    def _layout(self) -> Any: ...
    def _contents(self) -> tuple[Any, Floats, list[Any]]: ...
    def _merge(self, layout: Any, front: Floats, items: list[Any]) -> Mask | None: ...

def archive_add(archive: Archive, point: Any, item: Any = None) -> bool: ...
def route_taken() -> str: ...
def swap_thresholds(changes: dict[str, int]) -> dict[str, int]: ...
def refuse_request(countdown: int) -> int: ...
def chunks_held() -> int: ...
