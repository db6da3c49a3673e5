"""The libraries that people use read what is written, with the input's cells and types."""

import html
import io
import json
import re
import sys
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import numpy as np
import pytest

pd = pytest.importorskip("pandas")
pa = pytest.importorskip("pyarrow")
calamine = pytest.importorskip("python_calamine")
xlsxwriter = pytest.importorskip("xlsxwriter")

from pyarrow import feather, parquet  # noqa: E402

#: By name: values of one type, and the formats that have it.
KINDS = {
    "code": (["10115", "007", "1.50", "true"], "json parquet feather xlsx"),
    "flag": ([True, False], "json parquet feather xlsx"),
    "count": ([0, -3, 10**14], "json parquet feather xlsx"),
    "size": ([0.1 + 0.2, sys.float_info.max, -5e-324, 1.5], "json parquet feather xlsx"),
    "serial": ([2**63 + 1, 5], "json parquet feather"),
    "list": ([[1, 2], [3]], "json parquet feather"),
    "day": ([date(2030, 1, 31), date(1999, 2, 1)], "parquet feather xlsx"),
    "moment": ([datetime(2030, 1, 31, 9, 5, 7), datetime(2001, 2, 3, 4)], "parquet feather xlsx"),
    "clock": ([time(9, 5, 7), time(23, 0)], "parquet feather xlsx"),
    "span": ([timedelta(hours=30), timedelta(seconds=5)], "parquet feather xlsx"),
}
FORMATS = ["json", "parquet", "feather", "xlsx"]


def records_for(formats, rng):
    """Rows of every kind of value that all those formats have, with some missing."""
    records = [{"cost": int(cost)} for cost in rng.permutation(6)]
    for name in rng.permutation(list(KINDS)).tolist():
        values, held_by = KINDS[name]
        if set(formats) <= set(held_by.split()):
            for row, record in enumerate(records):
                is_missing = row >= len(values) and rng.random() < 0.5
                record[name] = None if is_missing else values[row % len(values)]
    return records


class Exact(float):
    def __format__(self, _):
        return repr(float(self))


def write_workbook(records, stream):
    shown = {datetime: "yyyy-mm-dd hh:mm:ss", date: "yyyy-mm-dd", time: "hh:mm:ss"}
    shown[timedelta] = "[h]:mm:ss"
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, list(records[0]))
        for row, record in enumerate(records, 1):
            for column, value in enumerate(record.values()):
                style = book.add_format({"num_format": shown.get(type(value), "General")})
                sheet.write(row, column, Exact(value) if type(value) is float else value, style)


def written(form, records):
    stream = io.BytesIO()
    if form == "json":
        return json.dumps(records).encode()
    if form == "xlsx":
        write_workbook(records, stream)
        return stream.getvalue()
    columns = {
        name: pa.array([each[name] for each in records], pa.uint64() if name == "serial" else None)
        for name in records[0]
    }
    (parquet.write_table if form == "parquet" else feather.write_feather)(pa.table(columns), stream)
    return stream.getvalue()


def read(path):
    if path.suffix != ".xlsx":
        return (parquet if path.suffix == ".parquet" else feather).read_table(path).to_pylist()
    names, *rows = calamine.CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    cells = [[None if cell == "" else cell for cell in row] for row in rows]
    return [dict(zip(names, row, strict=True)) for row in cells]


def with_types(records, form):
    """A sheet has one type for all numbers."""
    same = {int: float} if form == "xlsx" else {}
    return [
        {name: (same.get(type(value), type(value)), value) for name, value in record.items()}
        for record in records
    ]


@pytest.mark.parametrize("is_pooled", [False, True])
@pytest.mark.parametrize("target", FORMATS[1:])
@pytest.mark.parametrize("source", FORMATS)
def test_cells_keep_their_types(run, tmp_path, source, target, is_pooled):
    rng = np.random.default_rng([FORMATS.index(source), FORMATS.index(target)])
    records = records_for([source, target], rng)
    content, output = written(source, records), tmp_path / f"x.{target}"
    (second := tmp_path / "second").write_bytes(content)
    assert run(content, *[second] * is_pooled, "--minimize", "cost", "-o", output)[0] == 0
    found = read(output)
    for record in found:
        record.pop("file", None)
    expected = [record | {"rank": record["cost"]} for record in records] * (1 + is_pooled)
    assert with_types(found, target) == with_types(expected, target)


def test_a_value_that_a_sheet_cannot_hold_keeps_its_text(run, tmp_path):
    record = {
        "cost": 1,
        "price": Decimal("12.50"),
        "precise": Decimal("0.1234567890123456789"),
        "zoned": datetime(2030, 1, 1, tzinfo=UTC),
        "old": date(1850, 1, 1),
        "limit": float("inf"),
    }
    run(written("parquet", [record]), "--minimize", "cost", "-o", tmp_path / "x.xlsx")
    texts = ["0.1234567890123456789", "2030-01-01 00:00:00.000000Z", "1850-01-01", "inf"]
    assert list(read(tmp_path / "x.xlsx")[0].values()) == [1, 12.5, *texts, 0]


def test_a_json_column_of_several_types_is_text_unless_it_is_an_objective(run, tmp_path):
    text = '[{"a": 1, "b": "7", "c": [{}], "d": 1.5}, {"a": "2", "b": 8, "d": true}]'
    assert run(text, "--minimize", "a", "-o", tmp_path / "x.parquet")[0] == 0
    assert read(tmp_path / "x.parquet") == [
        {"a": 1, "b": "7", "c": "[{}]", "d": "1.5", "rank": 0},
        {"a": 2, "b": "8", "c": None, "d": "true", "rank": 1},
    ]


LABELS = {
    "a range": pd.RangeIndex(2),
    "floats": [0.5, 1.5],
    "dates": pd.to_datetime(["2030-01-01", "2030-01-02"]),
    "levels": pd.MultiIndex.from_tuples([("loss", 0), ("loss", 1)]),
}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("option", [[], ["--sort"]])
@pytest.mark.parametrize("labels", LABELS)
@pytest.mark.parametrize("suffix", ["parquet", "feather"])
def test_pandas_reads_a_frame_whose_labels_are_no_strings(run, tmp_path, suffix, labels, option):
    pd.DataFrame([[1, 1], [2, 2]], columns=LABELS[labels]).to_parquet(stream := io.BytesIO())
    assert run(stream.getvalue(), *option, "-o", tmp_path / f"x.{suffix}")[0] == 0
    found = getattr(pd, f"read_{suffix}")(tmp_path / f"x.{suffix}")
    assert found.to_numpy().tolist() == [[1, 1, 0], [2, 2, 1]]


def test_a_column_that_arrow_cannot_spell_is_carried_along(run, tmp_path):
    records = [{"cost": 1, "gap": pa.MonthDayNano([1, 2, 3])}]
    assert run(written("feather", records), "-o", tmp_path / "x.feather")[0] == 0
    assert read(tmp_path / "x.feather") == [records[0] | {"rank": 0}]
    assert "months=1" in run(written("feather", records))[1]


@pytest.mark.parametrize("name", ["-yield", "=sum", "+gain", "@k"])
def test_a_name_that_got_an_apostrophe_is_still_found(run, ranks, name):
    again = run(f"e,{name}\n1,1\n1,2\n")[1]
    for spelling in (name, f"'{name}"):
        assert ranks(again, "--minimize=e", f"--maximize={spelling}") == "10"


@pytest.mark.parametrize("seed", range(20))
def test_markdown_shows_each_cell_as_it_was_and_nothing_is_live(run, tmp_path, seed):
    render = pytest.importorskip("cmarkgfm").github_flavored_markdown_to_html
    rng = np.random.default_rng(seed)
    pieces = [*"~*_`|\\[]()<>&!#:.a \n", "](u)", "https://x.org/", "www.x.org", "&lt;", "~u~"]
    cells = ["".join(rng.choice(pieces, rng.integers(1, 7))).strip() for _ in range(40)]
    records = [{"cost": 1, "text": cell} for cell in cells]
    run(json.dumps(records), "--minimize", "cost", "-o", tmp_path / "x.md")
    text = (tmp_path / "x.md").read_text("utf-8")
    shown = re.findall(r"<td>(.*?)</td>", render(text), re.S)[1::3]
    shown = [
        cell.replace("<!-- raw HTML omitted -->", "\n").replace("<br>", "\n") for cell in shown
    ]
    assert not any("<" in cell for cell in shown)
    assert list(map(html.unescape, shown)) == cells
    run(text, "--minimize", "cost", "-o", tmp_path / "x.parquet")
    assert [record["text"] for record in read(tmp_path / "x.parquet")] == cells


def test_the_stale_index_of_a_part_gives_no_row_the_id_of_another(run, tmp_path):
    whole = pa.Table.from_pandas(pd.DataFrame({"cost": [1, 2, 9, 3], "gone": 0}))
    parquet.write_table(whole.slice(2).select(["cost"]), stream := io.BytesIO())
    assert run(stream.getvalue(), "--front", "-o", tmp_path / "x.parquet")[0] == 0
    assert read(tmp_path / "x.parquet") == [{"cost": 3, "rank": 0}]
    described = parquet.read_schema(tmp_path / "x.parquet").pandas_metadata
    assert "gone" not in [column["name"] for column in described["columns"]]
    assert pd.read_parquet(tmp_path / "x.parquet").index.tolist() == [0]


def test_the_schema_of_spark_would_hide_the_ranks_and_is_dropped(run, tmp_path):
    metadata = {b"org.apache.spark.sql.parquet.row.metadata": b"{}", b"owner": b"lab"}
    parquet.write_table(pa.table({"cost": [1]}, metadata=metadata), stream := io.BytesIO())
    run(stream.getvalue(), "-o", tmp_path / "x.parquet")
    assert parquet.read_schema(tmp_path / "x.parquet").metadata == {b"owner": b"lab"}


def test_times_finer_than_a_sheet_holds_keep_their_ranks(run, ranks, tmp_path):
    records = [{"span": timedelta(microseconds=count)} for count in (200, 100, 300)]
    run(written("parquet", records), "--minimize", "span", "-o", tmp_path / "x.xlsx")
    assert ranks((tmp_path / "x.xlsx").read_bytes(), "--minimize", "span") == "102"
