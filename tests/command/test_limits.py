"""A small file that would take gigabytes is refused before it takes them."""

import io
import json
import sys
import zipfile

import numpy as np
import pytest


def one_string_in_many_cells():
    pytest.importorskip("python_calamine")
    with pytest.importorskip("xlsxwriter").Workbook(stream := io.BytesIO()) as book:
        book.add_worksheet().write_column(0, 0, ["a" * 32_000] * 20_000)
    return stream.getvalue()


def many_sheets_with_a_far_cell():
    pytest.importorskip("python_calamine")
    with pytest.importorskip("xlsxwriter").Workbook(stream := io.BytesIO()) as book:
        for _ in range(30):
            sheet = book.add_worksheet()
            sheet.write(0, 0, "x")
            sheet.write(20_000, 250, 1)
    return stream.getvalue()


def one_dictionary_string(write):
    pa = pytest.importorskip("pyarrow")
    strings = pa.DictionaryArray.from_arrays(np.zeros(20_000, np.int32), ["a" * 500_000])
    write(pa.table({"x": np.arange(20_000), "note": strings}), stream := io.BytesIO())
    return stream.getvalue()


def stream_of_zeros():
    pa = pytest.importorskip("pyarrow")
    batch = pa.record_batch([np.zeros(1 << 20)], ["x"])
    options = pa.ipc.IpcWriteOptions(compression="zstd")
    with pa.ipc.new_stream(stream := io.BytesIO(), batch.schema, options=options) as writer:
        for _ in range(120):
            writer.write_batch(batch)
    return stream.getvalue()


FILES = {
    "workbook": one_string_in_many_cells,
    "sheets": many_sheets_with_a_far_cell,
    "parquet": lambda: one_dictionary_string(pytest.importorskip("pyarrow.parquet").write_table),
    "feather": lambda: one_dictionary_string(pytest.importorskip("pyarrow.feather").write_feather),
    "stream": stream_of_zeros,
    "npy": lambda: np.empty((0, 10**8)),
    "json": lambda: json.dumps({"k" * 50_000: [{"x": 1}] * 200_000}),
}


@pytest.mark.parametrize("kind", FILES)
def test_it_is_refused_by_a_stated_limit(ranks, kind):
    assert "past the limit of" in ranks(FILES[kind](), "--minimize", "x")


def open_document(*rows):
    """Each row is how often it repeats, and its cells, each likewise with how often it does."""
    pytest.importorskip("python_calamine")
    body = ""
    for repeats, *cells in rows:
        body += f'<table:table-row table:number-rows-repeated="{repeats}">'
        for count, value in cells:
            content = f' office:value-type="string" office:string-value="{value}"' if value else ""
            body += f'<table:table-cell table:number-columns-repeated="{count}"{content}/>'
        body += "</table:table-row>"
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as package:
        package.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        package.writestr("META-INF/manifest.xml", "<manifest/>")
        package.writestr("content.xml", f'<table:table table:name="S">{body}</table:table>')
    return stream.getvalue()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can cap a process's memory")
@pytest.mark.parametrize(
    "rows",
    [
        [(90_000, (1000, "1"))],
        [(20_000, (10, "a" * 32_000))],
        [(1, (2, "1")), (900_000, (1, "")), (1, (100, ""), (1, "1"))],
    ],
    ids=["repeated cells", "a repeated string", "a far cell"],
)
def test_a_workbook_of_another_format_is_refused_too(ranks, rows):
    assert "past the limit of" in ranks(open_document(*rows), "--minimize", "1")


def test_the_empty_rest_of_an_open_document_sheet_counts_for_nothing(ranks):
    rows = [(1, (1, value), (16_383, "")) for value in ("x", "2", "1")]
    assert ranks(open_document(*rows, (1_048_573, (16_384, ""))), "--minimize", "x") == "10"


def test_a_long_line_of_spaces_is_an_empty_row(ranks):
    assert ranks("x y / 2 2 / " + " " * 1_000_000 + " / 1 1", "--minimize", "x,y") == "10"
