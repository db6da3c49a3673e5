"""Measurements, and the JSON file that stores them. docs/benchmark.md describes the format."""

import json
import platform
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

import mnds
from mnds._dispatch import SIMD, kernel
from mnds._files import replacing

FORMAT_VERSION = 1
#: The packages whose versions are stored.
_PEERS = ("moocore", "pygmo", "paretoset", "pareto", "py-paretoarchive")
_FRAMEWORKS = ("pymoo", "deap", "optuna", "jmetalpy", "platypus-opt", "pygad")
_TABLES = ("numpy", "pandas", "polars", "dask")


@dataclass
class Measurement:
    table: str
    population: str
    rows: int
    objectives: int
    contender: str
    status: str = "ok"
    unit: str = "s"
    median: float | None = None
    q1: float | None = None
    q3: float | None = None
    samples: int = 0
    note: str = ""


def _cpu() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()


def _versions() -> dict[str, str]:
    versions = {"mnds": mnds.__version__, "python": platform.python_version()}
    for package in (*_TABLES, *_PEERS, *_FRAMEWORKS):
        with suppress(PackageNotFoundError):
            versions[package] = version(package)
    return versions


@dataclass
class Results:
    seed: int
    quick: bool
    complete: bool = False
    date: str = field(default_factory=lambda: datetime.now(UTC).date().isoformat())
    cpu: str = field(default_factory=_cpu)
    cores: int = field(default_factory=kernel.usable_cores)
    simd: str = SIMD
    versions: dict[str, str] = field(default_factory=_versions)
    measurements: list[Measurement] = field(default_factory=list)

    def tables(self) -> dict[str, list[Measurement]]:
        tables: dict[str, list[Measurement]] = {}
        for measurement in self.measurements:
            tables.setdefault(measurement.table, []).append(measurement)
        return tables

    def save(self, path: Path) -> None:
        """One measurement a line, so that two runs can be compared with diff."""
        stored: dict[str, Any] = {"format_version": FORMAT_VERSION, **vars(self)}
        lines = ",\n".join(json.dumps(asdict(each)) for each in stored.pop("measurements"))
        with replacing(path) as stream:
            stream.write(f'{json.dumps(stored)[:-1]}, "measurements": [\n{lines}\n]}}\n'.encode())

    @classmethod
    def load(cls, path: Path) -> "Results":
        stored = json.loads(path.read_bytes())
        if (found := stored.pop("format_version", None)) != FORMAT_VERSION:
            raise ValueError(
                f"{path} has format version {found}, and this mnds reads {FORMAT_VERSION}; "
                "upgrade mnds, or pass a file that python -m mnds.bench wrote"
            )
        stored["measurements"] = [Measurement(**each) for each in stored["measurements"]]
        return cls(**stored)
