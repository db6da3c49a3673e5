"""How the cells of a column are read: wrappers, units, deviations, dates and truth values."""

import pytest


def column(cells, name="size"):
    return f"m,{name}\n" + "".join(f'a,"{cell}"\n' for cell in cells.split("|"))


@pytest.mark.parametrize(
    "cells",
    [
        "13b|7b", "15T|9T", "12A|2A", "4.5/5|4.25/5", "$12 / MTok|$3 / MTok", "[10.5]|[9]",
        "tensor(0.31)|tensor(-1.)", "1.5D+02|2.5D+01", "np.float64(10.5)|np.float64(9.5)",
        "run10|run9", "10th|2nd", "~10|~9",
        "tensor(2., device='cuda:0')|tensor(1., device='cuda:0')",
        "2030-01-02|2029-12-31", "2030-01-02T09:00:00-05:00|2030-01-02T13:00Z", "2030-02|2030-01",
        "2030-01-02 00:00:00.000000002|2030-01-02 00:00:00.000000001", "True|false",
    ],
)  # fmt: skip
def test_a_number_within_other_text(ranks, cells):
    first, second = cells.split("|")
    table = f'size,cost\n"{first}",1\n"{second}",2\n'.encode()
    assert ranks(table, "--objectives", "size") == "10"
    assert ranks(table, "--objectives", "size", "--maximize", "size") == "01"
    assert ranks(column(cells).encode(), "--minimize", "size") == "10"


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("\u20137.2|\u20139.1|\u22128|1e\u22123", "2013"),
        ("900ps|1ns|1000ps|2us", "0112"),
        ("900nM|1\xb5M|1mM|0.001M", "0122"),
        ("512Mi|1Gi|1024Mi|1G", "0221"),
        ("300B|2T|70B", "120"),
        ("2A|500mA", "10"),
        ("1KB|1000B|1KiB", "001"),
        ("2 TFLOPs|900 GFLOPs", "10"),
        ("1.1h|3960s|66min|1h 6min|1:06:00", "00000"),
        ("5.2 \xb1 0.3|9.1\xb10.2|4 +/- 9|6 (0.5)|7", "14023"),
        ("1.2 ms \xb1 30 \xb5s|900 \xb1 20 us", "10"),
        ("4.1|(7.9)", "10"),
        ("512B|4M|1G", "012"),
        ("7B|350M", "10"),
        ("-1 days +23:59:59|-2s|0", "102"),
        ("9007199254740993 ns|9007199254740992 ns|1 s", "210"),
        ("**2.5**|*3*|`1`", "120"),
        ("\u0663|2 ", "10"),
    ],
)
def test_ranks(ranks, cells, expected):
    assert ranks(column(cells)) == expected


@pytest.mark.parametrize(
    ("cells", "note"),
    [
        ("4.1|(7.9)", "size (brackets as a minus)"),
        ("512B|4M|1G", "size (in B, B as bytes)"),
        ("7B|350M", "size (in B, B as billions)"),
        ("5 \xb1 1|6 \xb1 2", "size (by its means)"),
    ],
)
def test_a_reading_that_has_a_rival_is_noted(run, cells, note):
    assert note in run(column(cells))[2]


@pytest.mark.parametrize(
    "cells",
    [
        "4/5|3/5|7/9", "4/5|7/10|3/5", "tensor(1.)|tensor(2.)|3", "1|2|<3", "500mb|20kb",
        "9mph|9kph", "1 km2|5 m2", "1 m2|1 m3", "1:30|1:75", "2030-01-02|2030-02-31",
        "2030-01-02|2030-01-02 10:00Z",
    ],
)  # fmt: skip
def test_cells_that_cannot_be_compared_are_refused(ranks, cells):
    assert ", column 2 (size): " in ranks(column(cells), "--objectives", "size")
