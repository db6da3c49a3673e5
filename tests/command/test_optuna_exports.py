"""Tables of trials, as Optuna itself exports them."""

import io
import sys

import numpy as np
import pytest

optuna = pytest.importorskip("optuna")
pytest.importorskip("pandas")
pytestmark = pytest.mark.filterwarnings("ignore")


def study_of(constraints, seed, storage=None):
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
    study = optuna.create_study(
        directions=["minimize", "maximize"], sampler=sampler, storage=storage, study_name="trials"
    )
    study.optimize(objective, 40)
    study.ask()
    return study


def as_parquet(frame):
    pytest.importorskip("pyarrow")
    frame.to_parquet(stream := io.BytesIO())
    return stream.getvalue()


FORMS = {
    "csv": lambda frame: frame.to_csv().encode(),
    "json": lambda frame: frame.to_json(orient="records", date_format="iso").encode(),
    "parquet": as_parquet,
}


def directions(minimized, maximized):
    return ["--minimize", minimized, "--maximize", maximized, "--max-fronts", "1"]


def assert_best_trials(study, found):
    best = [number for number, rank in enumerate(found) if rank == "0"]
    assert best == [trial.number for trial in study.best_trials], found


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("constraints", ["none", "listed", "named"])
@pytest.mark.slow
def test_a_frame_of_trials_gives_the_best_trials(ranks, constraints, form, seed):
    study = study_of(constraints, seed)
    choices = [{}]
    if hasattr(study.trials[0], "constraints"):
        choices.append({"attrs": ("number", "values", "params", "state", "constraints")})
    for choice in choices:
        for multi_index in (False, True):
            content = FORMS[form](study.trials_dataframe(multi_index=multi_index, **choice))
            assert_best_trials(study, ranks(content, *directions("values_0", "values_1")))


@pytest.mark.parametrize("names", [None, ["loss", "gain"]])
@pytest.mark.slow
def test_what_optunas_command_prints(ranks, tmp_path, monkeypatch, capsys, names):
    storage = f"sqlite:///{tmp_path / 'trials.db'}"
    study = study_of("none", 0, storage)
    if names:
        study.set_metric_names(names)

    def printed(options):
        arguments = ["trials", "--storage", storage, "--study-name", "trials", *options.split()]
        monkeypatch.setattr(sys, "argv", ["optuna", *arguments])
        monkeypatch.setattr("optuna.cli._set_verbosity", lambda _: None)
        pytest.importorskip("optuna.cli").main()
        return capsys.readouterr().out.encode()

    options = directions(*(f"values_{name}" for name in names or "01"))
    for form in ("table", "json"):
        assert_best_trials(study, ranks(printed(f"-f {form} --flatten"), *options))
    assert "optuna trials --flatten" in ranks(printed("-f table"))
    assert "is YAML" in ranks(printed("-f yaml"))
    if names:
        options = directions("values.loss", "values.gain")
        assert_best_trials(study, ranks(printed("-f json"), *options))
    else:
        assert "optuna trials --flatten" in ranks(printed("-f json"))


def test_a_pruned_trial_does_not_win_by_its_last_value(ranks):
    table = "number,value,params_x,state / 0,0.5,1,COMPLETE / 1,0.1,2,PRUNED"
    assert ranks(table, "--minimize", "value") == "01"
    assert ranks(table, "--minimize", "value", "--require", "state!=FAIL") == "10"


def test_constraints_that_were_never_set_are_refused_if_they_change_the_front(ranks):
    def outcome(name, unset_value, *options):
        table = f"number,value,params_x,{name},state / 0,{unset_value},1,,COMPLETE"
        return ranks(table + " / 1,2,2,-1,COMPLETE", "--minimize", "value", *options)

    name = "system_attrs_constraints"
    assert f"--require '{name}!='" in outcome(name, 1)
    assert f"--violation {name}" in outcome(name, 1)
    assert outcome(name, 1, "--require", f"{name}!=") == "10"
    assert outcome(name, 1, "--violation", name) == "01"
    assert outcome(name, 3) == "10"
    assert outcome(f"{name}:low", 1) == outcome("constraints_low", 1) == "01"
