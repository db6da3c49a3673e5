"""Every way out is whole: each format that is read goes to each that is written."""

import csv
import datetime
import gzip
import io

import pytest

pd = pytest.importorskip("pandas")
pl = pytest.importorskip("polars")
pa = pytest.importorskip("pyarrow")
pytest.importorskip("python_calamine")
pytest.importorskip("xlsxwriter")

from pyarrow import csv as arrow_csv  # noqa: E402
from pyarrow import feather, parquet  # noqa: E402

COLUMNS = {
    "name": ["<script>a</script>", "a\\|b", "**c** & [d](e) &lt;", "two\nlines_", "\u6a21\u578b"],
    "kind": ["x", None, "y", "x", "y"],
    "cost": [5.5, 1.5, 2.5, 4.5, 0.5],
    "mass": [5, 2, 1, 4, 9],
    "serial": [2**60 + 1, None, 3, 4, 5],
    "day": [datetime.date(2030, 1, day) for day in range(1, 6)],
}
RANKS = [2, 0, 0, 1, 0]
ROWS = {"": [0, 1, 2, 3, 4], "--front": [1, 2, 4], "--sort": [1, 2, 4, 3, 0]}


def in_pandas():
    serials = pd.array(COLUMNS["serial"], "Int64")
    return pd.DataFrame(COLUMNS | {"serial": serials, "kind": pd.Categorical(COLUMNS["kind"])})


def in_polars():
    return pl.DataFrame(COLUMNS, schema_overrides={"kind": pl.Categorical})


WRITERS = {
    "pandas csv": lambda file: in_pandas().to_csv(file, index=False),
    "pandas parquet": lambda file: in_pandas().to_parquet(file),
    "pandas feather": lambda file: in_pandas().to_feather(file),
    "polars csv": lambda file: in_polars().write_csv(file),
    "polars json": lambda file: in_polars().write_json(file),
    "polars lines": lambda file: in_polars().write_ndjson(file),
    "polars parquet": lambda file: in_polars().write_parquet(file),
    "polars feather": lambda file: in_polars().write_ipc(file),
    "polars stream": lambda file: in_polars().write_ipc_stream(file),
    "pyarrow csv": lambda file: arrow_csv.write_csv(pa.table(COLUMNS), file),
    "pyarrow parquet": lambda file: parquet.write_table(pa.table(COLUMNS), file),
    "pyarrow feather": lambda file: feather.write_feather(pa.table(COLUMNS), file),
}
SUFFIXES = [
    "csv",
    "tsv",
    "md",
    "parquet",
    "feather",
    "xlsx",
    "xlsx.gz",
    "parquet.xz",
    "feather.bz2",
]


def written_by(write):
    write(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.slow
def test_every_cell_reads_back(run, tmp_path, writer, suffix):
    content = written_by(WRITERS[writer])
    output, again = tmp_path / f"x.{suffix}", tmp_path / "again.csv"
    for option, rows in ROWS.items():
        assert run(content, "--minimize", "cost,mass", *option.split(), "-o", output)[0] == 0
        assert run(output.read_bytes(), "--minimize", "cost,mass", "-o", again)[0] == 0
        with again.open(encoding="utf-8", newline="") as file:
            found = [line[:-1] for line in csv.reader(file)]
        columns = [*COLUMNS.values(), RANKS]
        expected = [
            ["" if each[row] is None else str(each[row]) for each in columns] for row in rows
        ]
        assert found == [[*COLUMNS, "rank"], *expected]


INDEXES = {
    "named": lambda frame: frame.set_index("name"),
    "two levels": lambda frame: frame.set_index(["name", "day"]),
    "unnamed": lambda frame: frame.set_axis([9, 7, 8, 5, 1]),
    "a range": lambda frame: frame.set_axis(pd.RangeIndex(10, 20, 2)),
    "a named range": lambda frame: frame.rename_axis("trial"),
}


@pytest.mark.parametrize("option", ROWS)
@pytest.mark.parametrize("index", INDEXES)
@pytest.mark.parametrize("suffix", ["parquet", "feather"])
def test_pandas_gets_back_its_index_and_its_dtypes(run, tmp_path, suffix, index, option):
    frame = INDEXES[index](in_pandas())
    output = tmp_path / f"x.{suffix}"
    run(written_by(frame.to_parquet), "--minimize", "cost,mass", *option.split(), "-o", output)
    found = getattr(pd, f"read_{suffix}")(output)
    pd.testing.assert_frame_equal(found, frame.assign(rank=RANKS).iloc[ROWS[option]])


def test_pandas_gets_back_columns_of_two_levels(run, tmp_path):
    frame = pd.DataFrame({("loss", "val"): [2, 1], ("size", ""): [2, 1]})
    options = ["--minimize", "loss_val,('size', '')", "-o", tmp_path / "x.parquet"]
    assert run(written_by(frame.to_parquet), *options)[0] == 0
    frame["rank", ""] = [1, 0]
    pd.testing.assert_frame_equal(pd.read_parquet(tmp_path / "x.parquet"), frame)


@pytest.mark.parametrize("option", ROWS)
@pytest.mark.parametrize(("suffix", "read"), [("parquet", "parquet"), ("feather", "ipc")])
def test_polars_gets_back_its_dtypes(run, tmp_path, suffix, read, option):
    frame = in_polars().with_columns(
        listed=pl.concat_list("name", "name"),
        nested=pl.struct("name", "kind"),
        pair=pl.concat_arr("name", "name"),
        level=pl.col("kind").cast(pl.String).cast(pl.Enum(["y", "x"])),
        raw=pl.col("name").cast(pl.Binary),
    )
    output = tmp_path / f"x.{suffix}"
    run(written_by(frame.write_ipc), "--minimize", "cost,mass", *option.split(), "-o", output)
    found = getattr(pl, f"read_{read}")(output.read_bytes())
    expected = frame.with_columns(rank=pl.Series(RANKS))[ROWS[option]]
    assert (found.schema, found.rows()) == (expected.schema, expected.rows())


def test_markdown_from_another_format_holds_no_markup(run, tmp_path):
    content = written_by(WRITERS["pandas csv"])
    run(content, "--minimize", "cost", "-o", tmp_path / "x.md.gz")
    text = gzip.decompress((tmp_path / "x.md.gz").read_bytes()).decode()
    for cell in ("&lt;script>a&lt;/script>", r"a\\\|b", r"\*\*c\*\* & \[d](e) &amp;lt;"):
        assert f"| {cell} |" in text
    again = run(text, "--minimize", "cost")[1]
    assert [line.rsplit("|", 2)[0] + "|" for line in again.splitlines()] == text.splitlines()
    run(content, "--minimize", "cost", "--raw", "-o", tmp_path / "x.md")
    assert "[d](e) &lt;" in (tmp_path / "x.md").read_text("utf-8")
