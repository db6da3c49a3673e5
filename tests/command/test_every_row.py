"""No row is lost in silence: each is ranked rightly, or the command says where it is."""

import csv
import io
import json

import numpy as np
import oracle
import pytest

PIECES = ['"', "'", "|", "\n", "\n\n", "```", "~~~", "#", "//", "{", "}", ",", ',"', " ", "a", "b7"]
PIECES += ['{"a":2,"', "+--+", "---", ";", "\t", "\\", "5"]


def awkward_rows(seed):
    """Records with two objectives and one or two columns of text, in any order."""
    rng = np.random.default_rng(seed)
    names = rng.permutation(["cost", "time", "name", "note"][: rng.integers(3, 5)]).tolist()

    def cell(name):
        if name in ("cost", "time"):
            return int(rng.integers(10, 40))
        if rng.random() < 0.6:
            return "plain"
        return "".join(rng.choice(PIECES, rng.integers(1, 5))) + "z"

    return [{name: cell(name) for name in names} for _ in range(rng.integers(3, 8))]


def by_csv(rows, **dialect):
    writer = csv.DictWriter(stream := io.StringIO(), rows[0], **dialect)
    writer.writeheader()
    writer.writerows(rows)
    return stream.getvalue()


def by_tabulate(form):
    return lambda rows: pytest.importorskip("tabulate").tabulate(rows, "keys", form)


def by_optuna(rows):
    return pytest.importorskip("optuna.cli")._dump_table(rows, list(rows[0]))


def in_pandas(rows):
    return pytest.importorskip("pandas").DataFrame(rows)


def in_polars(rows):
    return pytest.importorskip("polars").DataFrame(rows)


WRITERS = {
    "csv": by_csv,
    "csv with tabs": lambda rows: by_csv(rows, delimiter="\t"),
    "csv with bars": lambda rows: by_csv(rows, delimiter="|"),
    "json": json.dumps,
    "json in an object": lambda rows: json.dumps({"seed": 1, "runs": rows}, indent=1),
    "json lines": lambda rows: "\n".join(map(json.dumps, rows)),
    "pandas csv": lambda rows: in_pandas(rows).to_csv(),
    "pandas semicolons": lambda rows: in_pandas(rows).to_csv(sep=";", index=False),
    "pandas print": lambda rows: in_pandas(rows).to_string(),
    "polars csv": lambda rows: in_polars(rows).write_csv(),
    "polars print": lambda rows: str(in_polars(rows)),
    "optuna": by_optuna,
    **{
        f"tabulate {form}": by_tabulate(form)
        for form in ("github", "pipe", "psql", "grid", "pretty", "presto", "plain", "simple")
    },
}


def lost_in(run, writer, seeds):
    """Yield each text that gave neither the right ranks, nor an error."""
    for seed in seeds:
        rows = awkward_rows(seed)
        text = WRITERS[writer](rows)
        status, out, error = run(text, "--objectives", "cost,time", "--ranks-only")
        expected = oracle.rank(np.array([[row["cost"], row["time"]] for row in rows]))
        is_right = out.split() == list(map(str, expected))
        if not (is_right or status == 1):
            yield seed, text, out.split(), error


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.slow
def test_every_row_is_ranked_or_accounted_for(run, writer):
    assert not list(lost_in(run, writer, range(40)))


@pytest.mark.parametrize("writer", ["json", "json lines", "json in an object", "pandas csv"])
def test_a_format_that_quotes_its_cells_is_never_refused(run, writer):
    for seed in range(20):
        assert run(WRITERS[writer](awkward_rows(seed)), "--objectives", "cost,time")[0] == 0


def ruled(*lines):
    return "\n".join(["+---+---+---+", "| a | b | c |", "+---+---+---+", *lines, "+---+---+---+"])


def test_a_quote_in_a_ruled_table_opens_no_cell(ranks):
    assert ranks(ruled("| 2 | 2 | x |", '| 3 | 3 | {"a":2,"... |', "| 1 | 1 | y |")) == "120"


def test_rows_that_a_line_break_cuts_off_are_an_error(ranks):
    table = ruled("| 2 | 2 | x |", "| 3 | 3 | one", "two", "three |", "| 1 | 1 | y |")
    assert "row 8 could be a row of the table" in ranks(table, "--minimize", "a,b")


@pytest.mark.parametrize("fence", ["```", "~~~"])
def test_a_row_that_starts_like_a_fence_opens_none(ranks, fence):
    assert ranks(f"name,a,b / x,1,1 / {fence}y,2,2 / z,3,3 / w,4,4") == "0123"


@pytest.mark.parametrize(
    ("text", "place", "mend"),
    [
        ("seed,1\nname,a\nx,2\ny,3\n", "row 1", ["--skip", 1]),
        ("name a\nx 2\n# y 1\nz 3\n", "row 3", ["--comments"]),
        ("|a|b|\n|--|--|\n|1|2|\n\n|a|b|\n|--|--|\n|0|0|\n", "2 tables", ["--table", 1]),
        ("|n|a|b|\n|--|--|--|\n|q|1|2|\n\n|r|OOM|OOM|\n|s|0|0|\n", "row 5", ["--table", 1]),
        ("a,0,0\n\n```\nname,a,b\nx,1,2\n```\n", "row 1", ["--table", 1]),
        ('```\n[{"a": 1}]\n```\n```\n[{"a": 0}]\n```\n', "2 tables", ["--table", 2]),
        ('{"runs": [{"a": 1}], "old": {"runs": [{"a": 0}]}}', "2 tables", ["--table", "old.runs"]),
    ],
)
def test_what_could_be_a_row_is_refused_until_an_option_excuses_it(run, text, place, mend):
    status, _, error = run(text, "--minimize", "a")
    assert (status, place in error, " ".join(map(str, mend)) in error) == (1, True, True), error
    assert run(text, "--minimize", "a", *mend)[0] == 0


@pytest.mark.parametrize("line", ["~~~~~~~~", "~~~ ~~~ ~~~", "```"])
def test_a_line_of_tildes_hides_no_row(ranks, line):
    outcome = ranks(f"n a b / p 2 2 / {line} / q 1 1 / r 3 3", "--minimize", "a,b")
    assert "error: row 3" in outcome


@pytest.mark.parametrize(
    "text",
    [
        "# seed 1, 2 runs\nname,a,b\nx,1,2\n",
        "Results of 2030\nname,a,b\nx,1,2\n",
        "|name|a|\n|--|--|\n|x|2|\n\nOn 4 cores | or 8\n\n|host|cores|\n|--|--|\n|h|4|\n",
        "|name|a|\n|--|--|\n|x|2|\n\n|host|2029|2030|\n|--|--|--|\n|h|4|8|\n",
        "+--+--+\n|name|a|\n+--+--+\n|x|2|\n+--+--+\n\n+--+--+--+\n|p|q|r|\n+--+--+--+\n|h|4|8|\n",
        "We ran it on cores 1 to 8\n```\nname a\nx 2\n```\n",
        '{"seed": 1, "runs": [{"seed": 1, "a": 1, "b": 2}]}',
    ],
)
def test_what_could_not_be_a_row_is_passed_over(run, text):
    assert run(text, "--minimize", "a", "--ranks-only")[:2] == (0, "0\n")


def test_an_array_with_a_stray_item_is_not_passed_over(ranks):
    text = '{"runs": [{"a": 1}, null, {"a": 2}], "hosts": [{"cores": 4}]}'
    assert "--table runs or --table hosts" in ranks(text)
    assert "row 2 is not one JSON object" in ranks(text, "--minimize", "a")
    assert ranks(text, "--minimize", "cores") == "0"


@pytest.mark.parametrize("form", ["UTF8_FULL", "UTF8_FULL_CONDENSED", "ASCII_FULL", "MARKDOWN"])
def test_a_print_of_polars_is_named_with_its_mend(ranks, form):
    with pytest.importorskip("polars").Config(tbl_formatting=form):
        assert "write_csv" in ranks(str(in_polars(awkward_rows(0)).select("cost", "time")))


@pytest.mark.parametrize("form", ["simple_grid", "fancy_outline", "rounded_grid"])
def test_a_table_of_box_characters_is_named_with_its_mend(ranks, form):
    assert "drawn with box characters" in ranks(by_tabulate(form)([{"a": 1, "b": 2}]))


def test_records_that_share_no_keys_are_refused_but_wide_ones_are_not(ranks):
    sparse = [{"a": row, f"key{row}": 1} for row in range(4000)]
    assert "past the limit" in ranks(json.dumps(sparse), "--minimize", "a")
    wide = [{f"key{column}": row for column in range(1500)} for row in range(2)]
    assert ranks(json.dumps(wide), "--minimize", "key0,key1499") == "01"
