"""The names find the table, and what a message advises works as it is printed."""

import csv
import io
import re
import shlex

import numpy as np
import pytest

SUMMARY = '{"cost": 3, "time": 4, "log": [{"step": 1, "loss": 2}, {"step": 2, "loss": 3}]}'


def advice_in(error):
    return shlex.split(re.search(r"pass (--.*), or any other", error)[1])


@pytest.mark.parametrize("text", [SUMMARY, SUMMARY.replace(", ", ",\n")])
def test_named_columns_choose_the_part_of_a_json_object(ranks, text):
    assert ranks(text, "--objectives", "cost,time") == "0"
    assert ranks(text, "--objectives", "loss") == ranks(text) == "01"


@pytest.mark.parametrize(
    "cell", ["crashed", "exploded", "7,5", "3 kg", "2030-01-01", "true", "0.5", "~1", "", "(1)"]
)
def test_the_cells_of_rows_that_fail_change_nothing(run, cell):
    def outcome(cell):
        failed = f"bad;{cell};{cell};{cell};{cell}\n"
        table = f"state;id;a;b;note\n{failed * 2}ok;1;1.25;2;x\n{failed}ok;2;3;1;y\nok;3;4;3;z\n"
        return run(table, "--minimize", "a,b", "--require", "state=ok", "--ranks-only")

    assert outcome(cell) == outcome("9")
    assert outcome(cell)[1].split() == ["2", "2", "0", "2", "0", "1"]


def test_a_number_is_met_by_value_among_the_words_of_failed_rows(ranks):
    table = "state,bits,a / ok,4.0,2 / ok,8,1 / bad,lost,0 / bad,lost,0 / bad,lost,0"
    assert ranks(table, "--minimize", "a", "--require", "bits=4") == "01111"


@pytest.mark.parametrize("seed", range(60))
def test_the_advice_on_a_failed_row_works_for_any_cell(run, seed):
    rng = np.random.default_rng(seed)
    signs = [*"=<>!'\"*_`\\,;-+@$&#| \n\t\x1b", "&amp;", "<br>", "**"]
    before, after = ("".join(rng.choice(signs, rng.integers(3))) for _ in range(2))
    rows = [["a", "status"], [1, f"error: {before} {after}".strip()], [2, "ok"]]
    csv.writer(stream := io.StringIO()).writerows(rows)
    options = [stream.getvalue(), "--ranks-only", "--delimiter", ","]
    status, out, error = run(*options, *advice_in(run(*options)[2]))
    assert (status, out.split()) == (0, ["1", "0"]), error


def test_a_name_that_starts_with_a_dash_gets_its_spelling(run, ranks):
    table = "-yield,e\n1,1\n2,2\n"
    assert "--minimize=-x" in run(table, "--minimize", "-yield,e")[2]
    assert ranks(table, "--minimize=-yield,e") == "01"
    assert "see --help" in run(table, "--minimize", "--front")[2]
