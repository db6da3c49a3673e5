"""Exports of common programs, and which of their rows are data."""

import pytest

import mnds


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (",loss,latency / 0,0.9,90 / 1,0.5,50 / 2,0.1,10", "210"),
        (",,loss / 0,0,9 / 0,1,5", "10"),
        (",0,1 / 0,5,9 / 1,3,8", "10"),
        ('"cost" "time" / "1" 5 5 / "2" 2 2', "10"),
        ("cost\ttime / 1\t5\t5 / 2\t2\t2", "10"),
        ("cost,time / 1,5, / 2,2,", "00"),
        ("cost,,mass / 5,3,6 / 1,4,2", "10"),
        ("Results,May, / name,cost,mass / a,2,2 / b,1,1", "10"),
        ("price\tweight / 1.299\t1,5 / 999\t1,6", "00"),
        ("price\tweight / 1,299\t1.5 / 999\t1.6", "00"),
        ("# of cores,cost,mass / 4,1,1 / 2,2,2", "00"),
        ("# made by hand, in May, quickly / x,y,z / # a note,, / 2,2,2 / 1,1,1", "10"),
        ("# seed 42 / 2 2 2 / 1 1 1", "10"),
        ("//NFE=1 / 1 4 / 2 2 / # / //NFE=2 / 1 3 / #", "100"),
        ("0 1 / 0.5 0.25 / 1.0 0.0", "000"),
        ("0\t1\t / 0.5\t1.5\t", "01"),
        ("name,mass,time / ,kg,s / a,2,2 / b,1,1", "10"),
        ("mass,width / (stone),[hands] / 2,2 / 1,1", "10"),
        ("cost,,mass / $,-,kg / 2,2,2 / 1,1,1", "10"),
        (",loss,loss / ,mean,std / model,, / a,2,2 / b,1,1", "10"),
    ],
)  # fmt: skip
def test_exports(ranks, content, expected):
    assert ranks(content) == expected


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ('"$1,299" $999 $1.2k -$5 ($7)', "42310"),
        ('"1.299,50\xa0€" "999,00\xa0€"', "10"),
        ('"USD\xa05" $4 3', "210"),
        ("45% 5% -5%", "210"),
        ("1.2\xa0kg 900\xa0g 1200g 3\xa0lb 0", "21230"),
        ("1:02:03 59:59 3723s 1h2m3s", "1011"),
        ("233ms 1.4s 1400ms 0.3min 5\xb5s", "12230"),
        ("2m 90s", "10"),
        ("2m 1km", "01"),
        ("1GiB 1GB 900MB", "210"),
        ("1GB/s 900MB/s", "10"),
        ("7B 350M 125000", "210"),
        ("1\xa0core 16\xa0cores", "01"),
        ("2.5x 10x", "01"),
    ],
)
def test_amounts(ranks, cells, expected):
    assert ranks("name,size / " + " / ".join(f"a,{cell}" for cell in cells.split(" "))) == expected


@pytest.mark.parametrize(
    "content",
    [
        "mass / 1.2 kg / 900 g",
        "1.2 kg / 900 g",
        "price / $1,299 / $999",
        "1.2 kg,3 s / 900 g,2 s",
        "a;t / a;1,4 s / b;233 ms",
        "a,t / a,1 days 00:00:01 / b,23:59:59.5",
        "a,t / a,1h 30m / b,80 minutes",
    ],
)
def test_a_space_or_comma_inside_an_amount(ranks, content):
    assert ranks(content) == "10"


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("loss,lat / 0.9,9 / , / 0.1,1 / , / ,", [], "120"),
        ("loss,lat / , / 0.9,9 /  / 0.1,1", [], "210"),
        ('loss / 0.9 / "" / 0.1', [], "120"),
        ("x,y / #DIV/0!,1 / 2,#REF! / 3,3", [], "110"),
        (
            "x,y / OOM,failed / oom,1 / OOM,2 / 3,3",
            ["--missing=OOM,failed", "--minimize=x,y"],
            "1110",
        ),
        ("x,y / -999.0,1 / 3,3", ["--missing", "-999"], "10"),
        ('"cost" / "7" 5 / "9" 2', ["--minimize", "cost"], "10"),
        ("   cost / 0     2 / 1     1", ["--minimize", "cost"], "10"),
        ("name,95%,99% / a,2,2 / b,1,1", ["--minimize", "95%"], "10"),
        ("cost,, / 5,3,6 / 1,4,2", ["--header", "--minimize", "1,2,3"], "00"),
        ("x,y / apples,pears / 2,2 / 1,1", ["--header-rows", 2], "10"),
        ("id,loss / 1,9 / 2,5", ["--objectives", "id,loss"], "00"),
        ("rank,loss / 2,9 / 1,5", ["--maximize", "rank"], "00"),
        ("name,cost,mass / # 1 pick,1,1 / B,2,2", ["--no-comments"], "01"),
    ],
)
def test_missing_values_and_overrides(ranks, content, options, expected):
    assert ranks(content, "--nan-policy", "worst", *options) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a,x / a,$5 / b,€4", "row 3, column 2 (x): '€4' cannot be converted to compare with '$5'"),
        ("a,x / a,5 kg / b,4 m", "cannot be converted"),
        ("a,x / a,45% / b,0.5", "cannot be converted"),
        ("a,x / a,1 MB/s / b,1 MB/h", "cannot be converted"),
        ("a,x / a,1.299 € / b,999 €", "--decimal"),
        ('x,layers / 1.299,"64,32" / 999,"8,4"', "--decimal"),
        ("name,cost,mass / # 1 pick,1,1 / B,2,2", "--comments or --no-comments"),
        ("path,cost / //host/a,1 / b,2", "--comments or --no-comments"),
        ("loss,lat / 0.9,9 / , / 0.1,1", "row 3, column 1 (loss): the value is missing"),
        ("x,y / OOM,OOM / 1,2 / 3,4", "name it in --missing"),
        ("cost,time / a,5,5 / b,2,2", "if the first cell labels the row, pass --header"),
        ("0,1 / 5,9 / 3,10", "--header or --no-header"),
        ("# Variables = 1 / # Objectives = 2 / 0.1 5 5 / 0.9 2 2", "--minimize 2,"),
    ],
)
def test_what_cannot_be_told_is_an_error(ranks, content, message):
    assert message in ranks(content)


@pytest.mark.parametrize(
    ("content", "header"),
    [
        ('"cost" "time"\n"1" 5 5\n"2" 2 2\n', '"" cost time rank\n1 5 5 1\n'),
        ("cost,,mass\n5,3,6\n1,4,2\n", "cost,,mass,rank\n5,3,6,1\n"),
        ("# id,cost\n2,2\n1,1\n", '"# id",cost,rank\n2,2,1\n'),
        ("mass,cost\nkg,s\n2,2\n1,1\n", "mass,cost,rank\nkg,s,\n2,2,1\n"),
    ],
)
def test_the_header_is_kept_and_the_output_ranks_the_same(run, ranks, content, header):
    out = run(content, "--minimize", "cost")[1]
    assert out.startswith(header)
    assert ranks(out, "--minimize", "cost") == "10"


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("multi_index", [False, True])
@pytest.mark.parametrize("index", [False, True])
@pytest.mark.parametrize("metrics", [["a"], ["a", "b"], [0], [0, 1, 2]])
def test_optunas_own_table(ranks, multi_index, index, metrics):
    optuna, _ = pytest.importorskip("optuna"), pytest.importorskip("pandas")
    sampler = optuna.samplers.RandomSampler(0)
    study = optuna.create_study(directions=["minimize"] * len(metrics), sampler=sampler)
    if metrics[0]:
        study.set_metric_names(metrics)
    study.optimize(lambda t: [t.suggest_float(f"x{m}", 0, 9) % 1 for m in metrics], n_trials=9)
    table = study.trials_dataframe(multi_index=multi_index).to_csv(index=index)
    names = ",".join(name for name in study.trials_dataframe() if name.startswith("value"))
    expected = mnds.rank([trial.values for trial in study.trials])
    assert ranks(table, "--minimize", names) == "".join(map(str, expected))
