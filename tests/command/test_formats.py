"""Compressed and binary files, in and out."""

import bz2
import datetime
import gzip
import io
import json
import lzma
import pickle
import signal
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pytest

TABLE = 'code,note,cost,mass,id\n007,=1+1,"1,200.5",2 kg,9007199254740993\n010,,3,900 g,2\n'


@pytest.fixture
def pa():
    pytest.importorskip("pyarrow.parquet")
    pytest.importorskip("pyarrow.feather")
    return sys.modules["pyarrow"]


def workbook(**sheets):
    pytest.importorskip("python_calamine")
    stream = io.BytesIO()
    with pytest.importorskip("xlsxwriter").Workbook(stream) as book:
        for name, (corner, rows) in sheets.items():
            sheet = book.add_worksheet(name)
            for i, row in enumerate(rows):
                sheet.write_row(corner + i, corner, row)
    return stream.getvalue()


def zipped(name, content):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as package:
        package.writestr(name, content)
    return stream.getvalue()


@pytest.mark.parametrize(("module", "suffix"), [(gzip, "gz"), (bz2, "bz2"), (lzma, "xz")])
def test_compression_in_and_out(run, tmp_path, module, suffix):
    packed, output = module.compress(TABLE.encode()), tmp_path / f"x.csv.{suffix}"
    assert run(packed, "-o", output)[0] == 0
    assert module.decompress(output.read_bytes()).decode() == run(TABLE)[1]
    assert "damaged" in run(packed[:-9])[2]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"cost": [1, 2]}', "JSON"),
        ("[[1, 2],\n [2, 1]]\n", "JSON"),
        ('[{"a": 1},\n 2]\n', "JSON"),
        ('[{"a": 1}', "JSON"),
        ('// runs\n{"runs": [{"a": 1},]}', "line 2 column"),
        ("<?xml version='1.0'?>\n<a>1</a>", "XML"),
        ("<!-- runs -->\n<div>\n<table>\n<tr><td>1</td></tr>", "HTML"),
        ("Results\n  <tr><td>a</td> <td>1</td></tr>\n", "HTML"),
        ("- name: a\n  cost: 1\n- name: b\n  cost: 2\n", "YAML"),
        ("# runs\n---\nruns:\n- {name: a, cost: 1}\n", "YAML"),
        ("a:\n  cost: 1\nb:\n  cost: 2\n", "YAML"),
        ('/* runs */\nexport const runs = [\n{"a": 1}];', "JavaScript"),
        ('window.RUNS = {"a": 1}', "JavaScript"),
        ('// runs\n{"cost": [1, 2]}', "JSON"),
        ('{"runs": [{"a": 1}], "hosts": [{"b": 1}]}', "--table runs or --table hosts"),
        (pickle.dumps([1]), "pickle"),
        (b"\x89HDF\r\n\x1a\n", "HDF5"),
        (b"SQLite format 3\0", "SQLite"),
        (b"\x28\xb5\x2f\xfd\0", "Zstandard"),
        (gzip.compress(tarfile.TarInfo("a.csv").tobuf()), "tar archive; unpack"),
        (zipped("a.csv", "1,2"), "ZIP archive"),
        (zipped("a.npy", ""), "numpy.save"),
        (np.arange(99.0).tobytes(), "binary"),
        (np.random.default_rng(0).bytes(999), "binary"),
        (b"PAR1\x15\x04", "Parquet"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_formats_are_named(run, content, message):
    status, _, error = run(content)
    assert status == 1
    assert message in error
    assert "--encoding" not in error
    assert "--delimiter" not in error


@pytest.mark.parametrize("comment", ["", "// made by a tool\n\n"])
@pytest.mark.parametrize("indent", [None, 2])
@pytest.mark.parametrize("path", ["", "results", "data.results"])
def test_an_object_with_one_array_of_records_is_that_table(ranks, path, indent, comment):
    content = [{"ms": 2, "mb": 10, "parts": [{"a": 1}]}, {"ms": 1, "mb": 9}]
    for key in reversed(path.split(".") if path else []):
        content = {"version": 1, "tags": [1], key: content}
    text = (comment + json.dumps(content, indent=indent)).encode()
    assert ranks(text, "--minimize", "ms,mb") == "10"


@pytest.mark.parametrize(
    "content",
    [
        "+----+----+ / | id | ms | / +----+----+ / |  1 |  5 | / |    |  3 | / 2 rows in set",
        "+----+----+ / | id | ms | / +====+====+ / |  1 |  5 | / +----+----+ / |    |  3 |",
        "+----+----+ / | id | ms | / |----+----| / |  1 |  5 | / |    |  3 | / +----+----+",
        " id | ms  / ----+---- /   1 |  5 /     |  3 / (2 rows)",
        "Runs: / ``` / +----+----+ / | id | ms | / +----+----+ / | 1 | 5 | / | | 3 | / ```",
    ],
)
def test_the_rules_of_a_table_are_no_rows(run, tmp_path, content):
    text = content.replace(" / ", "\n")
    assert run(text, "--minimize", "ms", "-o", tmp_path / "x.csv")[0] == 0
    assert (tmp_path / "x.csv").read_text() == "id,ms,rank\n1,5,1\n,3,0\n"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("suffix", ["csv", "md.gz", "parquet", "feather", "xlsx"])
def test_a_full_disk_is_one_line(pa, run, tmp_path, suffix):
    pytest.importorskip("xlsxwriter")
    (output := tmp_path / f"x.{suffix}").symlink_to("/dev/full")
    status, _, error = run(TABLE, "-o", output)
    assert (status, error.count("\n"), "No space left" in error) == (1, 1, True)


def test_a_sheets_limit_is_checked_before_any_cell_is_converted(run, tmp_path, monkeypatch):
    pytest.importorskip("xlsxwriter")
    monkeypatch.setattr("mnds._command.writing.workbook._sheet_columns", None)
    assert "a sheet holds" in run(np.zeros((1 << 20, 1)), "-o", tmp_path / "x.xlsx")[2]


@pytest.mark.skipif(sys.platform == "win32", reason="SIGTERM cannot be handled there")
def test_sigterm_leaves_no_draft_behind(tmp_path):
    script = """
import signal, sys
from mnds._command.main import main
from mnds._command.writing import text
text.write_pieces = lambda *_: signal.raise_signal(signal.SIGTERM)
sys.exit(main(["-", "-o", sys.argv[1]]))
"""
    command = [sys.executable, "-c", script, tmp_path / "x.csv"]
    result = subprocess.run(command, input=b"1,2\n", capture_output=True)
    assert (result.returncode, result.stderr) == (128 + signal.SIGTERM, b"")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "content", ["PAR1,PAR2 / 2,2 / 1,1", "[s],[kg] / 2,2 / 1,1", "[64];2 / [8];1"]
)
def test_text_that_starts_like_another_format(ranks, content):
    assert ranks(content) == "10"


def test_what_unpacks_too_far_is_refused(run):
    assert "limit of 64 MiB" in run(bz2.compress(bytes(1 << 22)) * 5000)[2]
    assert "limit of 64 MiB" in run(zipped("xl/sharedStrings.xml", bytes(70 << 20)))[2]
    far = '<c r="A1"><v>1</v></c><c r="XFD1048576"><v>1</v></c>'
    assert "limit of 64 MiB" in run(zipped("xl/worksheets/sheet1.xml", far))[2]


@pytest.mark.parametrize("kind", ["parquet", "feather"])
def test_arrow_files_are_read_exactly_and_written_back_typed(pa, run, ranks, tmp_path, kind):
    module, day = getattr(pa, kind), datetime.date(2026, 1, 2)
    write = getattr(module, "write_table" if kind == "parquet" else "write_feather")
    columns = {
        "name": ["1", "2", None],
        "big": [2**53 + 1, 2**53, None],
        "time": pa.array([5, 5, 1], pa.duration("ns")),
        "day": [day] * 3,
        "__index_level_0__": [0, 1, 2],
    }
    write(table := pa.table(columns), path := tmp_path / "in")
    options = ["--minimize", "big,time", "--nan-policy", "worst"]
    assert ranks(path.read_bytes(), *options) == "102"
    assert "row 3, column 2 (big): the value is missing" in ranks(path.read_bytes(), *options[:2])
    out = run(path.read_bytes(), *options, "--sort")[1]
    assert out.splitlines()[1::2] == [
        "2,9007199254740992,5 ns,2026-01-02,1,0",
        ",,1 ns,2026-01-02,2,2",
    ]
    run(path.read_bytes(), *options, "-o", output := tmp_path / f"x.{kind}")
    assert module.read_table(output) == table.append_column("rank", [[1, 0, 2]])

    write(
        pa.table({"x": pa.repeat(pa.scalar(None, pa.bool_()), 70 << 20)}), path, compression="zstd"
    )
    assert "limit of 64 MiB" in ranks(path.read_bytes())


def test_text_becomes_numbers_in_parquet_where_nothing_is_lost(pa, run, tmp_path):
    run(TABLE, "--minimize", "cost,mass", "--sort", "-o", tmp_path / "x.parquet")
    assert pa.parquet.read_table(tmp_path / "x.parquet").to_pydict() == {
        "code": ["010", "007"],
        "note": ["", "=1+1"],
        "cost": [3, 1200.5],
        "mass": ["900 g", "2 kg"],
        "id": [2, 9007199254740993],
        "rank": [0, 1],
    }


def test_workbooks_are_read_as_text_is(ranks):
    rows = [["Results"], [], ["id", "cost", "mass"], ["", "$", "kg"], [1, 1.299, 2], [2, 999, "3"]]
    content = workbook(Empty=(0, []), Runs=(2, rows), Other=(0, [[2], [1], ["#DIV/0!"]]))
    for options in ([], ["--sheet", 2], ["--decimal", ","]):
        assert ranks(content, "--minimize", "cost,mass", *options) == "01"
    assert "pass --sheet Runs or --sheet Other" in ranks(content)
    assert ranks(content, "--sheet", "other", "--nan-policy", "worst") == "102"
    assert "row 3, column 1" in ranks(content, "--sheet", "Other")
    assert "use one of Empty, Runs, Other" in ranks(content, "--sheet", "Last")
    assert "--sheet needs a workbook" in ranks("1,2", "--sheet", 1)


def test_text_stays_text_in_a_workbook(run, tmp_path):
    calamine, _ = pytest.importorskip("python_calamine"), pytest.importorskip("xlsxwriter")
    expected = [
        ["007", "=1+1", 1200.5, "2 kg", "9007199254740993", 1],
        ["010", "", 3, "900 g", 2, 0],
    ]
    content = TABLE
    for name in ("first.xlsx", "second.xlsx"):
        assert run(content, "--objectives", "cost,mass", "-o", tmp_path / name)[0] == 0
        sheet = calamine.CalamineWorkbook.from_path(tmp_path / name).get_sheet_by_index(0)
        assert [row[:6] for row in sheet.to_python()[1:]] == expected
        content = (tmp_path / name).read_bytes()


def test_a_missing_extra_is_named_with_the_format(run, monkeypatch, tmp_path):
    for name in ("pyarrow", "python_calamine", "xlsxwriter"):
        monkeypatch.setitem(sys.modules, name, None)
    for content, kind in (
        (b"PAR1\x15", "Parquet"),
        (b"ARROW1\0", "Feather"),
        (zipped("xl/a", ""), "Excel"),
    ):
        assert kind in (error := run(content)[2])
        assert 'pip install "mnds[tables]"' in error
    assert 'pip install "mnds[tables]"' in run(TABLE, "-o", tmp_path / "x.xlsx")[2]


@pytest.mark.parametrize(
    ("name", "header"), [("x.tsv", "a\tb"), ("x.CSV", "a,b"), ("x.txt", "a|b")]
)
def test_the_name_chooses_the_delimiter(run, tmp_path, name, header):
    run("a|b\n1|2\n", "-o", tmp_path / name)
    assert (tmp_path / name).read_text().startswith(header)


@pytest.mark.parametrize("name", ["x.json", "x.npy", "x.xls", "x.csv.zst", "x.json.gz"])
def test_a_format_that_cannot_be_written_is_refused(run, tmp_path, name):
    assert run(TABLE, "-o", tmp_path / name)[0] == 2
    assert not (tmp_path / name).exists()


def test_a_first_sheet_without_a_table_is_passed_over(ranks):
    content = workbook(About=(0, [["Our runs"], ["See the next sheet"]]), Runs=(0, [[2], [1]]))
    assert ranks(content) == "10"
