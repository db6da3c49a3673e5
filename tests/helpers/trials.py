"""Generated tables of trials, some of which failed, and those tables in each format."""

import csv
import io
import json
import random

import pytest

NAMES = {"status": ["status", "Run State"], "accuracy": ["accuracy", "-F1Score", "top1, val"]}
FAILURES = ["crash", "OOM", "timeout", "Failed", "error: it's\n\x1b[1mfull"]


def trials(seed):
    """The rows as dicts. Failed trials look best, as they do when a crash leaves zeros."""
    rng = random.Random(seed)
    status, accuracy = (rng.choice(names) for names in NAMES.values())
    has_flags = seed % 2
    rows = []
    for number in range(rng.randrange(6, 14)):
        has_failed = number < 2 or (number > 3 and rng.random() < 0.3)
        scale = 0.1 if has_failed else 1
        row = {"name": f"run_{'abcdefghijklmn'[number]}"}
        row |= {"time": scale * (1 + rng.random()), accuracy: rng.random()}
        row[status] = rng.choice(FAILURES) if has_failed and not has_flags else "ok"
        if has_flags:
            row["feasible"] = not (has_failed and number % 2)
            sign = 1 if has_failed and not number % 2 else -1  # zeros would tie as its best value
            row["constraint_violation"] = sign * rng.random()
        rows.append(row)
    return rows


def has_failed(row):
    is_ok = "ok" in row.values() and row.get("feasible", True)
    return not is_ok or row.get("constraint_violation", 0) > 0


def as_csv(rows):
    stream = io.StringIO()
    csv.writer(stream).writerows([rows[0], *(row.values() for row in rows)])
    return stream.getvalue()


def as_markdown(rows):
    lines = [rows[0], ["---"] * len(rows[0]), *(row.values() for row in rows)]
    return "".join(
        f"| {' | '.join(map(str, line))} |".replace("\n", "<br>") + "\n" for line in lines
    )


def as_parquet(rows):
    pyarrow = pytest.importorskip("pyarrow")
    stream = io.BytesIO()
    pytest.importorskip("pyarrow.parquet").write_table(pyarrow.Table.from_pylist(rows), stream)
    return stream.getvalue()


FORMATS = {"csv": as_csv, "json": json.dumps, "markdown": as_markdown, "parquet": as_parquet}
