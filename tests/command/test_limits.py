"""A small file that would take gigabytes is refused before it takes them."""

import io
import json

import numpy as np
import pytest


def one_string_in_many_cells():
    pytest.importorskip("python_calamine")
    with pytest.importorskip("xlsxwriter").Workbook(stream := io.BytesIO()) as book:
        book.add_worksheet().write_column(0, 0, ["a" * 32_000] * 20_000)
    return stream.getvalue()


def one_dictionary_string(write):
    pa = pytest.importorskip("pyarrow")
    strings = pa.DictionaryArray.from_arrays(np.zeros(20_000, np.int32), ["a" * 500_000])
    write(pa.table({"x": np.arange(20_000), "note": strings}), stream := io.BytesIO())
    return stream.getvalue()


def stream_of_zeros():
    pa = pytest.importorskip("pyarrow")
    batch = pa.record_batch({"x": np.zeros(1 << 20)})
    options = pa.ipc.IpcWriteOptions(compression="zstd")
    with pa.ipc.new_stream(stream := io.BytesIO(), batch.schema, options=options) as writer:
        for _ in range(120):
            writer.write_batch(batch)
    return stream.getvalue()


FILES = {
    "workbook": one_string_in_many_cells,
    "parquet": lambda: one_dictionary_string(pytest.importorskip("pyarrow.parquet").write_table),
    "feather": lambda: one_dictionary_string(pytest.importorskip("pyarrow.feather").write_feather),
    "stream": stream_of_zeros,
    "npy": lambda: np.empty((0, 10**8)),
    "json": lambda: json.dumps({"k" * 50_000: [{"x": 1}] * 200_000}),
}


@pytest.mark.parametrize("kind", FILES)
def test_it_is_refused_by_a_stated_limit(ranks, kind):
    assert "past the limit of" in ranks(FILES[kind](), "--minimize", "x")


def test_a_long_line_of_spaces_is_an_empty_row(ranks):
    assert ranks("x y / 2 2 / " + " " * 1_000_000 + " / 1 1", "--minimize", "x,y") == "10"
