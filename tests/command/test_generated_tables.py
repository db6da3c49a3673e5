"""What holds of the reader on any table."""

import csv
import io
import random

import numpy as np
import oracle
import pytest

from mnds._command.formats import delimited

SEEDS = range(40)
NAMES = ["cost", "mass", "err", "lat", "mem", "gain", "size", "depth", "id_error", "ood_error"]
KNOWN = ["{}", "{} ms", "${}", "{}%", "{} \xb1 0.5", "{} GB/s"]
WRAPPERS = ["{}b", "{}/99", "tensor({})", "[{}]", "${} / MTok", "<{}>", "x={}"]
TEXTS = [["a", "b c", "d,e"], ["3.10", "3.9", "3.1"], ["64,128", "8,16"], ["007", "1"], ["", "NA"]]


def as_csv(names, columns, delimiter=","):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows([names, *zip(*columns, strict=True)])
    return stream.getvalue()


def numbers(rng, rows):
    return [rng.randrange(1, 99) + rng.choice([0.25, 0.75]) for _ in range(rows)]


def digits(ranks):
    return "".join(map(str, ranks))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.slow
def test_every_form_of_cell_ranks_as_its_number(ranks, seed):
    rng = random.Random(seed)
    rows, names = rng.randrange(2, 9), rng.sample(NAMES, 6)
    forms = [rng.choice(KNOWN), *rng.choices(KNOWN + WRAPPERS, k=4)]
    values = [numbers(rng, rows) for _ in forms]
    columns = [list(map(form.format, each)) for form, each in zip(forms, values, strict=True)]
    table = as_csv(names, [*columns, rng.choices(TEXTS[0], k=rows)], rng.choice(",\t"))
    named = ranks(table.encode(), "--objectives", ",".join(names[:5]))
    assert named == digits(oracle.rank(np.transpose(values)))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_line_with_a_cell_for_each_column_is_a_header(run, ranks, seed):
    rng = random.Random(seed)
    rows, delimiter = rng.randrange(2, 9), rng.choice([",", "\t", ";", " ", "   "])
    names = rng.sample(NAMES, rng.randrange(2, 5))
    values = np.transpose([numbers(rng, rows) for _ in names])
    labels = rng.choice([None, range(rows), rng.sample(range(99), rows), "abcdefghi"])
    lines = [delimiter.join(map(str, row)) for row in values]
    if labels is not None:
        lines = [f"{label}{delimiter}{line}" for label, line in zip(labels, lines, strict=False)]
    table = "\n".join([delimiter.join(names), *lines])
    options = ["--minimize", ",".join(names), *["--header"] * (delimiter == ",")]
    assert f"minimised: {', '.join(names)}\n" in run(table, *options)[2]
    assert ranks(table, *options) == digits(oracle.rank(values))


def test_a_wide_table_with_every_column_named(ranks):
    names = [f"f{column}" for column in range(3000)]
    table = as_csv(names, [[2, 1, 3]] * len(names))
    assert ranks(table, "--minimize", ",".join(names)) == "102"


@pytest.mark.parametrize("seed", SEEDS[:15])
@pytest.mark.parametrize("suffix", ["parquet", "xlsx", "csv", "md"])
def test_what_goes_in_comes_out(run, tmp_path, seed, suffix):
    for library in ("pyarrow", "python_calamine", "xlsxwriter"):
        pytest.importorskip(library)
    rng = random.Random(seed)
    pools = [
        *TEXTS,
        ["1", "-20", ""],
        ["1.5", "2.0"],
        ["1e3", "1"],
        ["0.1234567890123456"],
        ["1", "2.5"],
    ]
    columns = [numbers(rng, 4), *(rng.choices(pool, k=4) for pool in pools)]
    table = as_csv(["cost", *(f"c{j}" for j in range(len(pools)))], columns)
    output = tmp_path / f"x.{suffix}"
    assert run(table, "--objectives", "cost", "-o", output)[0] == 0
    assert run(output.read_bytes(), "--objectives", "cost", "-o", tmp_path / "y.csv")[0] == 0
    read_back = list(zip(*csv.reader((tmp_path / "y.csv").read_text().splitlines()), strict=True))
    assert [list(cells[1:]) for cells in read_back[1:-2]] == columns[1:]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.slow
def test_the_size_of_a_block_changes_nothing(run, monkeypatch, seed):
    rng = random.Random(seed)
    odd = [
        "# note",
        "",
        ",,",
        '"two\nlines",1,2',
        "short,3",
        '"q",4,5 ',
        "\xe9\U0001f600,1,1",
        "x,,1",
    ]
    lines = [rng.choice(odd) if rng.random() < 0.1 else f"a,{rng.random()},7" for _ in range(300)]
    text = rng.choice(["\n", "\r\n", "\r"]).join(["m,x,y", *lines])
    data = text.encode(rng.choice(["utf-8", "utf-16"]))
    expected = run(data, "--nan-policy", "worst")
    assert expected[0] == 0
    monkeypatch.setattr(delimited, "_BLOCK", rng.randrange(5, 200))
    assert run(data, "--nan-policy", "worst") == expected
