"""Damaged and odd files must be ranked, or refused in one line.

python tests/helpers/fuzz_reader.py FIRST_SEED COUNT
"""

import contextlib
import gzip
import io
import random
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from mnds._command.main import main

TABLES = [
    "name,cost,mass\nA,1.5,4\nB,2,3\nC,3,3.5\n",
    ",number,values,values,params,state\n,,0,1,x,\n0,0,5,9,0.1,COMPLETE\n1,1,3,8,0.9,FAIL\n",
    'Results\n"cost" "time"\n"1" 5 5\n"2" 2 2\n',
    "preis;zeit\n€;s\n1.299,50 €;1:02:03\n;\n999 €;233ms\n",
    "# Variables = 1\n# Objectives = 2\n//NFE=1\n0 1 4\n1 2 2\n#\n",
    "0\t1\n5%\t$9\n3%\t$1,000\n",
    "Scores\n\n| # | m | a |\n|--|:-|-:|\n| 1 | x | **5.2** \xb1 1 |\n| 2 | y | 7 \xb1 2 |\n",
    '{"a": 1.5, "b": "7b", "c": true}\n{"a": 2, "b": "13b", "d": "2030-01-02"}\n',
    "   cost  mem\n0  tensor(2.)  512B\n1  tensor(1.)  4K\n",
    "",
    '[{"a": 1, "m": {"b": 2, "c": [1, {"d": null}]}},\n {"a": 2, "m": {"b": 1}}]\n',
    "Runs:\n```\nNum cores  Wall time\n  8  ~3.5\n  4  --\n```\n",
    'k,4\nv,a,b\nx,"(1, -2)",3\nv,a,b\nTotal,"(0,)",crash\n',
    "+---+---+\n| a | b |\n+---+---+\n| 1 | 2 |\n| 2 | 1 |\n+---+---+\n",
    '// runs\n{"v": 1,\n "runs": [{"a": 1, "b": 2, "feasible": false}, {"a": 2, "b": 1}]}\n',
    "| a\\_1 | b | violation |\n|--|--|--|\n| x\\|y &lt;<br> | 1 | 0.1 |\n| `z` | error | 0 |\n",
]
PIECES = [
    *'",;\t| \n\r#/.-$%(:0\0é\u0663\u0131', "1e999", "1e" + "9" * 25, "inf", "nan", "#N/A", "kg",
    "9" * 30, "id", "1h", "sep=;\n", "\n\n", "[", "{", "1_0",
    "**", "\xb1", "2030-01-02", "True", "\u2013",
]  # fmt: skip
OPTIONS = [
    "--header", "--no-header", "--comments", "--no-comments", "--skip 1", "--decimal ,",
    "--header-rows 2", "--delimiter space", "--nan-policy worst", "--nan-policy worst",
    "--missing 5,A", "--objectives 1,2", "--maximize 2", "--table 1", "--group-by 1",
    "--violation 2", "--epsilon 0.5", "--front", "--sort", "--ranks-only", "--encoding utf-16",
    "--require 2>1", "--require 1!=a", "--require 2<=4GB", "--pick", "--keep 2", "--minimize a,b",
    "--require 2=1", "--pick --weights 2=3", "--epsilon a=1,b=2",
]  # fmt: skip
BINARY = ["parquet", "feather"] * bool(find_spec("pyarrow"))
BINARY += ["xlsx"] * bool(find_spec("xlsxwriter") and find_spec("python_calamine"))


def run(*arguments):
    out, error = io.TextIOWrapper(io.BytesIO()), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(error):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
    return status, out.buffer.getvalue(), error.getvalue()


def samples(folder):
    (folder / "clean").write_text(TABLES[0])
    np.save(folder / "clean.npy", np.eye(3))
    for suffix in BINARY:
        assert run(folder / "clean", "--minimize", "2", "-o", folder / f"clean.{suffix}")[0] == 0
    return [(folder / f"clean.{suffix}").read_bytes() for suffix in ["npy", *BINARY]]


def damaged(rng, binaries):
    if rng.random() < 0.15:
        data = bytearray(rng.choice([*binaries, gzip.compress(TABLES[0].encode(), mtime=0)]))
        for _ in range(rng.randrange(3)):
            data[rng.randrange(len(data))] = rng.randrange(256)
        return data[: rng.choice([len(data), len(data), rng.randrange(len(data))])]
    text = rng.choice(TABLES)
    for _ in range(rng.randrange(6)):
        at = rng.randint(0, len(text))
        text = text[:at] + rng.choice(["", *PIECES]) + text[at + rng.choice([0, 0, 1, 9]) :]
    return text.encode(rng.choice(["utf-8"] * 8 + ["utf-16", "cp1252"]), "replace")


def check(seed, folder, binaries):
    rng = random.Random(seed)
    files = [folder / "a", folder / "b"][: rng.choice([1, 1, 1, 2])]
    for path in files:
        path.write_bytes(damaged(rng, binaries))
    options = " ".join(rng.sample(OPTIONS, rng.randrange(3))).split()
    if rng.random() < 0.9:
        options += ["--minimize", rng.choice(["2", "2", "2", "1,2", "a", "cost"])]
    if rng.random() < 0.1:
        options += ["-o", folder / f"out.{rng.choice(['csv.gz', 'md', *BINARY])}"]
    status, out, error = run(*files, *options)
    assert error.replace("\n", "").isprintable()
    if status:
        assert (out, error.count("\n")) == (b"", 1)
        assert error.startswith("mnds: error: ")
    else:
        assert error.startswith(("mnds: minimised: ", "mnds: maximised: "))
    return not status


def fuzz(first, count):
    """Returns how many were ranked."""
    ranked = 0
    with tempfile.TemporaryDirectory() as name:
        binaries = samples(Path(name))
        for seed in range(first, first + count):
            try:
                ranked += check(seed, Path(name), binaries)
            except Exception as error:
                error.add_note(f"replay: python tests/helpers/fuzz_reader.py {seed} 1")
                raise
    return ranked


if __name__ == "__main__":
    print(f"{fuzz(*map(int, sys.argv[1:]))} of {sys.argv[2]} were ranked, and the rest refused")
