"""The command on whole files. Its cost should follow a file's size, not its spelling."""

import contextlib
import io
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from mnds._command.main import main
from mnds._types import Floats
from mnds.bench._harness.memory import peak_bytes
from mnds.bench._harness.session import Case, Job, Session
from mnds.bench._harness.timing import turns_of
from mnds.bench._workloads.shapes import jobs_for

#: Makes the lines of a file from the values.
Spelling = Callable[[Floats], list[str]]


def _spelled(cell: str, values: Floats) -> list[str]:
    line = ",".join([cell] * values.shape[1])
    return [line.format(*row) for row in values.tolist()]


_plain = partial(_spelled, "{:.4f}")


def _with_one_gap(values: Floats) -> list[str]:
    lines = _plain(values)
    lines[len(lines) // 2] = "1" + "," * (values.shape[1] - 1)
    return lines


_SPELLINGS: dict[str, Spelling] = {
    "one row with empty cells": _with_one_gap,
    "a unit on every cell": partial(_spelled, "{:.4f} ms"),
    "% on every cell": partial(_spelled, "{:.4f}%"),
    "every cell quoted": partial(_spelled, '"{:.4f}"'),
}


def _write(folder: str, name: str, lines: list[str]) -> Path:
    header = ",".join(f"f{column}" for column in range(lines[0].count(",") + 1))
    path = Path(folder, name)
    path.write_text("\n".join([header, *lines, ""]), "utf-8")
    return path


def _arguments(path: Path) -> list[str]:
    with path.open(encoding="utf-8") as file:
        options = ["--minimize", file.readline().strip(), "--nan-policy", "worst"]
    return [str(path), *options, "-o", str(path.with_name("ranked.csv"))]


def _rank_file(path: Path) -> None:
    with contextlib.redirect_stderr(io.StringIO()) as notes:
        if main(_arguments(path)):
            raise RuntimeError(notes.getvalue())


def _values(session: Session, case: Case) -> Floats:
    return 100 * np.random.default_rng(session.seed).random((case.rows, case.objectives))


def _compare(session: Session, case: Case, files: dict[str, list[str]]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        turns = {
            name: turns_of(_rank_file, [_write(folder, f"{place}.csv", lines)])
            for place, (name, lines) in enumerate(files.items())
        }
        session.compare(case, turns, 4)


def _spelling(session: Session, case: Case) -> None:
    spell = _SPELLINGS[case.population]
    values = _values(session, case)
    _compare(session, case, {"plain": _plain(values), "this spelling": spell(values)})


def _width(session: Session, case: Case) -> None:
    values = _values(session, case)
    narrow = values[:, : case.objectives // 10]
    _compare(session, case, {"M/10": _plain(narrow), "M": _plain(values)})


def _memory(session: Session, case: Case) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = _write(folder, "table.csv", _spelled("{!r}", _values(session, case)))
        session.record(case, "file", [path.stat().st_size], "bytes")
        peak = peak_bytes("", f"from mnds._command.main import main; main({_arguments(path)!r})")
    session.record(case, "peak", [peak.in_all], "bytes")


def reader(session: Session) -> list[Job]:
    spellings = [(name, 300_000, 5) for name in _SPELLINGS]
    wide = [("plain", 100, 100 if session.quick else 10_000)]
    jobs = jobs_for(session, "reader", spellings, partial(_spelling, session))
    jobs += jobs_for(session, "reader by columns", wide, partial(_width, session))
    if sys.platform == "linux":
        long = [("plain", 1_000_000, 5)]
        jobs += jobs_for(session, "reader's memory", long, partial(_memory, session))
    return jobs


SUITES = {"reader": reader}
