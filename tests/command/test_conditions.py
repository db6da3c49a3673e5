"""--require, constraints in lists, and Optuna's exports."""

import numpy as np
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
        (["loss!="], "11102"),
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
        ("memory<", "as the cells of memory are"),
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
    assert ranks(table, *options, "--max-fronts", "2") == "01222"


def test_a_condition_leaves_the_objectives_as_they_were(run):
    table = TRIALS.replace(" / ", "\n")
    assert "minimised: loss, memory (in MB)" in run(table, "--require", "memory<5GB")[2]


def test_a_name_may_hold_an_operator(ranks):
    assert ranks("p<0.05,x / 1,1 / 0,1", "--objectives", "x", "--require", "p<0.05=1") == "01"


@pytest.mark.parametrize("form", ["({}, {})", "[{} {}]", "(np.float64({}), {})", "array([{}, {}])"])
def test_every_listed_violation_counts(ranks, form):
    def table(*pairs):
        return "x,v / " + " / ".join(f'1,"{form.format(*pair)}"' for pair in pairs)

    assert ranks(table((-1.0, 0.5), (0.25, 0.5), (-3.0, 0.5)), "--violation", "v") == "010"
    assert ranks(table((-1, 1e-3), (0, -2), (1, "nan")), "--violation", "v") == "102"


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("form", ["csv", "multi_index", "json"])
@pytest.mark.parametrize("constraints", ["none", "listed", "named"])
def test_an_export_of_optuna_gives_its_best_trials(ranks, constraints, form, seed):
    optuna = pytest.importorskip("optuna")
    pytest.importorskip("pandas")
    if constraints == "named" and not hasattr(optuna.Trial, "set_constraint"):
        pytest.skip("this Optuna has no named constraints")
    optuna.logging.set_verbosity(optuna.logging.ERROR)

    def objective(trial):
        x, y = trial.suggest_float("x", 0, 1), trial.suggest_float("y", 0, 1)
        if constraints == "named":
            trial.set_constraint("low", 0.2 - x)
            trial.set_constraint("high", y - 0.9)
        if trial.number % 7 == 3:
            raise optuna.TrialPruned
        return (np.nan if trial.number % 9 == 4 else x), y

    def listed(trial):
        return np.float64(0.2 - trial.params["x"]), trial.params["y"] - 0.9

    sampler = optuna.samplers.NSGAIISampler(
        constraints_func=listed if constraints == "listed" else None, seed=seed
    )
    study = optuna.create_study(directions=["minimize", "maximize"], sampler=sampler)
    study.optimize(objective, 40)
    study.ask()
    frame = study.trials_dataframe(multi_index=form == "multi_index")
    text = frame.to_json(orient="records", date_format="iso") if form == "json" else frame.to_csv()
    status = ranks(text.encode(), "--maximize", "values_1", "--max-fronts", "1")
    best = [number for number, rank in enumerate(status) if rank == "0"]
    assert best == [trial.number for trial in study.best_trials], status


def test_a_pruned_trial_does_not_win_by_its_last_value(ranks):
    table = "number,value,params_x,state / 0,0.5,1,COMPLETE / 1,0.1,2,PRUNED"
    assert ranks(table) == "01"
    assert ranks(table, "--require", "state!=FAIL") == "10"
