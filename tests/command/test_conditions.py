"""--require, and constraints in lists."""

import pytest

TRIALS = (
    "name,loss,memory,status / a,3,512MB,ok / b,2,4GB,OK / c,1,4001MB,ok / d,0,0,crash / e,,,crash"
)


@pytest.mark.parametrize(
    ("conditions", "expected"),
    [
        (["status=ok"], "00011"),
        (["status != crash", "memory<=4GB"], "00111"),
        (["status==ok", "MEMORY < 4GB"], "01111"),
        (["memory>=4000MB"], "10011"),
        (["memory=4000MB"], "10111"),
        (["memory!=0"], "00011"),
        (["loss>0"], "00011"),
        (["2>1.5"], "00111"),
        (["loss!=", "status!="], "11102"),
        (["name='b'"], "10111"),
    ],
)
def test_rows_that_fail_rank_last(ranks, conditions, expected):
    assert ranks(TRIALS, *(f"--require={each}" for each in conditions)) == expected


@pytest.mark.parametrize(
    ("cells", "condition"),
    [
        ("45% 50% 51%", "x<=50"),
        ("45% 50% 51%", "x<=50%"),
        ("$5 $1,200 $1,200.01", "x<=1200"),
        ("1.1h 3960s 3961s", "x<=66min"),
        ("0:59 1:00 1:01", "x<=1min"),
        ("500 2k 3M", "x<=2000"),
        ("500 2000 2001", "x<=2k"),
        ("1,25 1,5 1,75", "x<=1,5"),
        ("1,25 1,5 1,75", "x<=1.5"),
        ("7b 8b 70b", "x<=8"),
        ("7b 8b 70b", "x<=8b"),
        ("2030-01-01 2030-02-01 2030-02-02", "x<=2030-02-01"),
        ("True true False", "x=true"),
        ("True true False", "x=1"),
        ("1 1.0 2", "x=1"),
        ("1 2 OOM", "x!=oom"),
        ("4 4.0 fp16", "x=4"),
        ("8 fp16 4", "x!=4"),
        ("4GB 4GB 4kg", "x=4GB"),
        ("2030-01-01 2030-01-01 never", "x=2030-01-01"),
        ("9007199254740991 9007199254740992 9007199254740993", "x<=9007199254740992"),
        ("-1 -2 NA", "x<0"),
    ],
)
def test_a_value_is_read_as_the_cells_are(ranks, cells, condition):
    table = "y;x / " + " / ".join(f"1;{cell}" for cell in cells.split())
    assert ranks(table, "--objectives", "y", "--require", condition) == "001"


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ("memory", "must be a column"),
        ("memory=<4GB", "must be a column"),
        ("ram<4GB", "there is no column 'ram'"),
        ("memory<4", "several units"),
        ("memory<4kg", "as the cells of memory are"),
        ("memory<", "write a value as the cells are"),
        ("loss<4GB", "no unit"),
        ("status<ok", "holds text"),
        ("loss<__import__('os').getpid()", "as the cells of loss are"),
        ("loss>9", "no row meets every condition"),
    ],
)
def test_a_condition_that_cannot_be_followed(ranks, condition, message):
    assert message in ranks(TRIALS, "--require", condition)


def test_a_row_that_passes_must_still_be_complete(ranks):
    assert "row 6, column 2 (loss): the value is missing" in ranks(TRIALS, "--require", "name!=d")


def test_a_failing_row_is_after_every_other_kind(ranks):
    table = "g,x,v,ok / a,1,0,y / a,2,1,y / a,,0,y / a,0,0,n / b,0,0,n"
    options = ["--violation", "v", "--nan-policy", "worst", "--require", "ok=y"]
    assert ranks(table, *options) == "01233"
    assert ranks(table, *options, "--group-by", "g") == "01233"
    assert ranks(table, *options, "--max-fronts", "2") == "01233"


@pytest.mark.parametrize("cut", [["--max-fronts", "1"], ["--epsilon", "0.1"]])
def test_a_failing_row_is_after_those_past_a_cut(ranks, cut):
    assert ranks("n,a,b / fail,9,9 / best,1,1 / pass,2,2", "--require", "a<5", *cut) == "201"


@pytest.mark.parametrize(
    "options",
    [
        "--minimize cost,mass --require status=ok",
        "--minimize cost --violation mass --require status=ok",
        "--minimize cost --require cost<5 --require mass!=0 --require status=ok",
    ],
)
@pytest.mark.parametrize("failures", [1, 3])
def test_a_cell_of_a_row_that_fails_cannot_stop_the_run(ranks, options, failures):
    table = "n,cost,mass,status / a,1,2,ok" + " / b,error,OOM,failed" * failures
    assert ranks(table, *options.split()) == "0" + "1" * failures


def test_a_bad_cell_is_still_an_error_in_a_row_that_passes(ranks):
    table = "cost,status / 1,ok / 2,ok / oops,failed / 2kg?,ok / 3,ok"
    assert "row 5, column 1 (cost): '2kg?'" in ranks(table, "--require", "status=ok")


def test_one_line_says_how_the_table_was_read(run):
    options = ["--require", "memory<5GB", "--require", "status=ok", "--minimize", "loss,memory"]
    assert run(TRIALS.replace(" / ", "\n"), *options)[2] == (
        "mnds: minimised: loss, memory (in MB); "
        "of 5 rows, status=ok leaves out 2, memory<5GB leaves out 0\n"
    )


def test_a_name_may_hold_an_operator(ranks):
    assert ranks("p<0.05,x / 1,1 / 0,1", "--objectives", "x", "--require", "p<0.05=1") == "01"


@pytest.mark.parametrize("form", ["({}, {})", "[{} {}]", "(np.float64({}), {})", "array([{}, {}])"])
def test_every_listed_violation_counts(ranks, form):
    def table(*pairs):
        return "x,v / " + " / ".join(f'1,"{form.format(*pair)}"' for pair in pairs)

    assert ranks(table((-1.0, 0.5), (0.25, 0.5), (-3.0, 0.5)), "--violation", "v") == "010"
    assert ranks(table((-1, 1e-3), (0, -2), (1, "nan")), "--violation", "v") == "102"
