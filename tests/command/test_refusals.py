"""What would give a wrong answer in silence is refused, with an option that settles it."""

import re
import shlex

import pytest

FAILED = ["crash", "FAILED", "error: no disk", "killed", "OOM", "timeout"]
SUMMARIES = ["Total", "mean", "std", "**Average**"]
WRONG_IN_SILENCE = [
    *((f"x,status / 2,ok / 1,{word}", "", "01") for word in FAILED),
    *((f"name,x / a,2 / b,3 / {word},1", "", "012") for word in SUMMARIES),
    *((f"x,success / 2,{yes} / 1,{no}", "", "01") for yes, no in [(True, False), (1, 0)]),
    ("x,ok / 2,True / 1,False", "--violation ok", "01"),
    ("x,status / 2,ok / 1,crashed", "--require status!=crash", "01"),
    ("x,py / 2,3.10 / 1,3.1", "--require py=3.10", "01"),
    ("x,acc / 2,95% / 1,45%", "--require acc>=0.9", "01"),
    ("name,x,y / a,2,2 / b,1 / c,3,3", "", "021"),
    ("x,unit / 900,ms / 2,s", "", "00"),
    ("name,x / a,7B / b,350K", "", "10"),
]


@pytest.mark.parametrize(("table", "options", "expected"), WRONG_IN_SILENCE)
def test_it_is_refused_and_the_advice_settles_it(ranks, table, options, expected):
    error = ranks(table, "--minimize", "x", *options.split())
    advice = re.search(r"(?:pass|with) (--[\w-]+ (?:'[^']*'|[^\s,]+))", error)
    assert ranks(table, "--minimize", "x", *shlex.split(advice[1])) == expected


def test_any_condition_on_the_column_settles_a_failed_row(ranks):
    assert ranks("x,status / 2,ok / 1,crash", "--minimize", "x", "--require", "status!=") == "10"


@pytest.mark.parametrize(
    "table",
    [
        "x,status / 1,ok / 2,crash",
        "pooling,x / mean,1 / mean,2",
        "model,pooling,x / a,mean,1 / b,max,2",
        "x,y / 1,OOM / 2,5",
    ],
)
def test_such_a_word_that_says_nothing_of_a_best_row_is_no_obstacle(ranks, table):
    assert ranks(table, "--minimize", "x") == "01"


@pytest.mark.parametrize("decision", ["--front", "--pick", "--keep 1"])
@pytest.mark.parametrize(
    ("table", "options"),
    [("x,y\n1,1\n2,3\n", "--violation y"), ("x,y\n,1\n,3\n", "--nan-policy worst")],
)
def test_a_broken_row_is_never_a_decision(run, decision, table, options):
    status, out, error = run(table, "--minimize", "x", *options.split(), *decision.split())
    assert (status, out, "no row is" in error) == (1, "", True)


@pytest.mark.parametrize("decision", ["--front", "--pick", "--keep 2"])
def test_a_group_with_no_sound_row_is_absent_and_named(run, decision):
    table = "g,x,v\na,1,0\nb,1,2\n"
    options = ["--minimize=x", "--violation=v", "--group-by=g", *decision.split()]
    _, out, error = run(table, *options)
    assert (out.split()[1:], "no row of b" in error) == (["a,1,0,0"], True)


def test_pooled_files_with_different_rows_of_units(ranks, tmp_path):
    (tmp_path / "other").write_text("name,x\n,s\nb,2\n")
    options = [tmp_path / "other", "--minimize", "x"]
    assert "different units (ms, s)" in ranks("name,x / ,ms / a,900", *options)
    assert ranks("name,x / ,s / a,900", *options) == "10"


def test_an_error_about_a_missing_value_advises_no_option_that_was_not_passed(ranks):
    error = ranks("x,y / 1, / 2,2", "--minimize", "x,y")
    assert re.findall(r"--[\w-]+", error) == ["--nan-policy"]
