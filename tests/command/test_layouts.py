"""Markdown, JSON Lines, printed frames, short rows, and rows that are program text."""

import pytest

MARKDOWN = """\
# Results, 2030

We ran 3 models; each has 2 "scores" on a 5" screen.

|    | Model | **Cost** | Error |
|---:|:------|---------:|-------|
|  0 | a \\| b | **1.5** | 4 |
|  1 | c | 2 | **2** |
|  2 | d | 3 | 3.5 |

Lower is better.
"""


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("m,err,t / a,5.2 \xb1 0.3,1 \xb1 0.2 / b,9.1 \xb1 0.2,2 \xb1 0.1", "01"),
        ("m err t / a 5.2 \xb1 0.3 1 +/- 0.2 / b 9.1 \xb1 0.2 2 +/- 0.1", "01"),
        ("5.2 \xb1 0.3 / 9.1 \xb1 0.2", "01"),
        ("  cost err / 0 2 2 / 1 1 1", "10"),
        ("cost err / 0 2 2 / 1 1 1", "10"),
        ("   cost  err / 3     2    2 / 7     1    1", "10"),
        ("   test loss  run time / 0  2  2 / 1  1  1", "10"),
        ("    cost  err / id / 0  2  2 / 1  1  1", "10"),
        ("The Pareto front of May / 3 2 2 / 7 1 1", "00"),
        ("method,id_error,ood_error / a,5.1,40 / b,10.2,30", "00"),
        ("method,id_error,ood_error / a,5,40 / b,10,30", "00"),
        ("seed_cost,label / 0.5,0.9 / 0.7,0.1", "00"),
        ("name,cost,note / a,2 / b,1 / c,3,slow", "102"),
        ("id,cost,note / 1,2 / 2,1", "00"),
        ("name cost note / a 2 ok / b 1", "10"),
        (MARKDOWN, "001"),
        ("a | b / --|-- / 2 | 2 / 1 | 1", "10"),
        ("| m | 2020 | / |-|-| / | a | 2 | / | b | 1 |", "10"),
        ("|||  / |--|--| / | 2 | 2 | / | 1 | 1 |", "10"),
        ("|a|b| / |--|--| / |x|y| /  / |a| / |--| / |2| / |1|", "10"),
        ('note,cost / "a|b\n--|--\n1|2",2 / x,1', "10"),
        ('{"a": 2, "b": "1 s", "m": "x"} /  / {"b": "900 ms", "a": 1.5, "n": null}', "10"),
        ('{"a": 9007199254740993} / {"a": 9007199254740992}', "10"),
    ],
)
def test_ranks(ranks, content, expected):
    assert ranks(content) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (r"a & 1 & 3\\ / b & 2 & 2\\", "LaTeX"),
        (r"\toprule / m & x & y \\ / \midrule / a & 1 & 3 \\ \hline / b & 2 & 2 \\", "LaTeX"),
        ("(1.0, 2.0, 9.0) / (2.0, 3.0, 1.0)", "in brackets"),
        ("[[1. 2. 9.] /  [2. 3. 1.]]", "in brackets"),
        ("name time / a 5 ms / b 1 s", "put quotes around"),
        ("m err / a 5.2 (0.3) / b 6 (0.1)", "put quotes around"),
        ("name,cost / a,1,5 / b,2,25", "more cells than the header"),
        (
            "name,cost,time / a,2,2 / b,1",
            "row 3, column 3 (time): the value is missing, as the row",
        ),
        ('{"a": 1} / {"a": 1, "a": 2}', "twice"),
        ('{"a": 1} / [1]', "row 2 is not one JSON object"),
        ('{"a": 1, "b": 1} / {"a": 2}', "row 2, column 2 (b): the value is missing"),
    ],
)
def test_refusals(ranks, content, message):
    assert message in ranks(content)


def test_short_rows_rank_last_if_asked(ranks):
    assert ranks("a,b,c / 1,1 / 2,2,2 / 1 / 0,0", "--nan-policy", "worst") == "1011"


def test_markdown_comes_back_as_markdown(run, ranks, tmp_path):
    lines = run(MARKDOWN, "--maximize", "cost")[1].splitlines()
    assert lines[:3] == [
        "|  | Model | **Cost** | Error | rank |",
        "| --- | --- | --- | --- | --- |",
        "| 0 | a \\| b | **1.5** | 4 | 1 |",
    ]
    run('note,x\n"a|b\nc",2\n-O2,1\n', "-o", tmp_path / "x.md")
    written = (tmp_path / "x.md").read_text()
    assert written.splitlines()[2:] == ["| a\\|b<br>c | 2 | 1 |", "| -O2 | 1 | 0 |"]
    assert ranks(written) == "10"


@pytest.mark.parametrize(
    "content",
    ["# note\nx,y\n1,2\n", "x,y\n1,2\n# note\n", "1 2 # note\n", "x,y\n-O2,2\n", MARKDOWN],
)
def test_the_input_is_never_replaced(run, tmp_path, content):
    assert "would overwrite the input" in run(content, "-o", tmp_path / "table")[2]
    assert (tmp_path / "table").read_text() == content


@pytest.mark.parametrize(
    ("objectives", "scales"), [("a,b", ("log", "linear")), ("b,c", ("linear",) * 2)]
)
def test_an_objective_that_spans_decades_gets_a_log_axis(
    run, tmp_path, monkeypatch, objectives, scales
):
    figure = pytest.importorskip("matplotlib.figure")
    saved = []
    monkeypatch.setattr(figure.Figure, "savefig", lambda self, *_, **__: saved.append(self.axes[0]))
    run("a,b,c\n1,900,0\n2000,1,5000\n", "--objectives", objectives, "--plot", tmp_path / "x.png")
    assert (saved[0].get_xscale(), saved[0].get_yscale()) == scales
