import io

import fuzz_reader
import pytest


@pytest.mark.slow
def test_a_file_is_ranked_or_refused_in_one_line():
    assert 150 < fuzz_reader.fuzz(0, 1500) < 1200


@pytest.mark.slow
def test_no_byte_of_a_parquet_footer_ends_the_process(run_once):
    pa = pytest.importorskip("pyarrow")
    table = pa.table({"name": ["x", "y"], "cost": [1.5, 2.5]})
    pytest.importorskip("pyarrow.parquet").write_table(table, stream := io.BytesIO())
    data = stream.getvalue()
    footer = len(data) - 8 - int.from_bytes(data[-8:-4], "little")
    statuses = set()
    for place in range(footer, len(data)):
        for byte in (b"\0", b"\2"):
            statuses.add(run_once(data[:place] + byte + data[place + 1 :], "--minimize", "2")[0])
    assert statuses == {0, 1}


def test_a_header_that_takes_in_every_row_is_refused(ranks):
    content = 'v,a,b / x,"(1, -2)",3 / v,a(["(|h'
    assert "there is no column 'cost'" in ranks(content, "--minimize", "cost")


@pytest.mark.parametrize("huge", ["1e9999999", "-1e" + "9" * 25])
def test_a_huge_exponent_meets_a_condition_as_any_other_cell(ranks, huge):
    content = f"bits,cost,share / {huge},1,5% / fp16,2,6% / 8,3,7%"
    assert ranks(content, "--minimize", "cost", "--require", "bits=8") == "110"
    assert "error" in ranks(content, "--minimize", "cost", "--require", f"share={huge}")
