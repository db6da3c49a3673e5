"""Files as people have them: joined, nested, fenced, or with their table further down."""

import io
import json

import pytest


@pytest.mark.parametrize(
    ("table", "options", "expected"),
    [
        ('cost,time,note / 5,5,"try 1 of 2 / try 2 of 2"', [], "0"),
        ('a;b;c / 5;5;"1,2,3 / 1,2,3 / 4,5,6" / 6;6;x', [], "01"),
        ("Num cores    Wall time /   8    3.5 /   4    2.5", ["--header"], "10"),
        ("Num cores    Wall time /   8    3.5 /   4    2.5", ["--maximize", "num cores"], "00"),
        ("host,4 / seed,1 / name,a,b,u / x,3,3,s", ["--minimize", "a,b"], "0"),
        ("k,v / host,4 / seed,1 / cpus,2 / name,a,b / x,3,3 / y,1,1", ["--require", "a<2"], "10"),
        ("|k|v| / |-|-| / |n|1| /  / |a|b| / |-|-| / |2|2| / |1|1|", ["--minimize", "a,b"], "10"),
        ("a,b / 1,2 / a,b / 2,3", [], "01"),
        ("a,b / 1,2 / \ufeffa,b / 2,3", [], "01"),
        ("a,b / ms,kg / 1,2 / a,b / ms,kg / 2,3", [], "01"),
        ("Num cores  Wall time / 1  2 / Num cores  Wall time / 2  3", [], "01"),
        ("|a|b| / |--|--| / |1|2| / |a|b| / |--|--| / |2|3|", [], "01"),
        ("1,2 / 1,2 / 2,3", ["--header"], "01"),
        ('a,"b (x,y)",c / 1,2,9 / 2,3,1', ["--minimize", "a, b (x,y)"], "01"),
        ("a,b / --,2 / 2,--- / 3,3", ["--nan-policy", "worst"], "110"),
        ("a,b / --,2 / 3,3", ["--nan-policy", "worst", "--missing=--"], "10"),
        ("a,b / 1,~10 GB / 1,9000 MB / 1,\u224811GB", ["--minimize", "a,b"], "102"),
        ("a,b / 1,~10 / 1,~9", [], "10"),
        ("Results: /  / ```csv / a,b / 1,2 / 2,3 / ``` / That is all.", [], "01"),
        ("```sh / run 1 2 / ``` / ~~~ / a  b / 2  3 / 1  2 / ~~~", ["--minimize", "a,b"], "10"),
        ('It is 5" long / ``` / | a | b | / |---|---| / | 1 | 2 | / ```', [], "0"),
        ("``` / k,v / n,1 / ``` / ``` / a,b / 2,2 / 1,1 / ```", ["--minimize", "a"], "10"),
        ('x,reply / 2,"see / ``` / a,b / 1,2 / ``` / here" / 1,no', [], "10"),
    ],
)
def test_it_is_read(ranks, table, options, expected):
    assert ranks(table, *options) == expected


def test_a_word_among_the_data_is_no_header(ranks):
    assert "there is no column 'x'" in ranks("name,a / x,1 / y,2", "--group-by", "x")


def test_a_header_that_comes_again_in_a_long_file(run):
    status, out, _ = run(("a,b\n" + "1,2\n" * 60_000) * 3, "--ranks-only")
    assert (status, len(out.split())) == (0, 180_000)


def test_the_named_columns_choose_the_sheet(ranks):
    xlsxwriter = pytest.importorskip("xlsxwriter")
    pytest.importorskip("python_calamine")
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        for rows in ([["k", "v"], ["n", 1]], [["Runs"], ["a", "b"], [2, 2], [1, 1]]):
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    assert ranks(stream.getvalue(), "--minimize", "v") == "0"
    assert ranks(stream.getvalue(), "--minimize", "a,b") == "10"


RECORDS = [
    {"name": "a", "eval": {"loss": 0.50, "deep": {"ms": 3}}, "layers": [64, {"k": "v"}]},
    {"eval": {"deep": {"ms": 4}, "loss": 0.6}, "name": "b", "layers": []},
]


@pytest.mark.parametrize(
    "text",
    [json.dumps(RECORDS), json.dumps(RECORDS, indent=2), "\n".join(map(json.dumps, RECORDS))],
)
def test_nested_records(run, text):
    assert run(text, "--minimize", "eval.loss,eval.deep.ms")[1].splitlines() == [
        "name,eval.loss,eval.deep.ms,layers,rank",
        'a,0.5,3,"[64, {""k"": ""v""}]",0',
        "b,0.6,4,[],1",
    ]


@pytest.mark.parametrize("brackets", [('{"a":', "}"), ("[", "]")])
@pytest.mark.parametrize("form", ["[{}]", "{}"])
@pytest.mark.parametrize("levels", [32, 33, 100_000])
def test_how_deep_records_may_be(run, brackets, form, levels):
    inner = brackets[0] * (levels - 1) + "1" + brackets[1] * (levels - 1)
    status, _, error = run(form.format('{"x": 1, "a": ' + inner + "}"))
    assert (status, "over 32 levels" in error) == (levels > 32,) * 2
