import pickle
from pathlib import Path

import numpy as np
import pytest

optuna = pytest.importorskip("optuna")

import mnds  # noqa: E402
from mnds.integrations.optuna import ElitePopulationSelectionStrategy, best_trials  # noqa: E402

pytestmark = pytest.mark.filterwarnings("ignore")


CONSTRAINTS = [None, lambda t: (t.params["x"] % 3 - 1, t.params["y"] - 7), lambda t: (1,)]


def objective(trial, top):
    """With ties, copies, a flat objective for a small `top`, infinities, and failures."""
    x, y = trial.suggest_int("x", 0, top), trial.suggest_int("y", 0, 9)
    if x == y == 1:
        return np.nan, 0, 0
    return x, -np.inf if y == 4 else x - y, (x * y) % 7 if top > 5 else 0


def finished_study(constraints, top, size=12, strategy=None):
    sampler = optuna.samplers.NSGAIISampler(
        population_size=size,
        seed=0,
        constraints_func=constraints,
        elite_population_selection_strategy=strategy,
    )
    study = optuna.create_study(directions=["minimize", "maximize", "maximize"], sampler=sampler)
    study.optimize(lambda trial: objective(trial, top), n_trials=100)
    study.ask()
    return study


@pytest.mark.parametrize("constraints", CONSTRAINTS)
@pytest.mark.parametrize("top", [3, 1000])
def test_the_best_trials_are_copies_of_optunas(constraints, top):
    study = finished_study(constraints, top)
    for trial in best_trials(study):
        trial.params.clear()
    assert best_trials(study) == study.best_trials


def test_best_trials_of_one_objective_with_an_attribute_that_cannot_be_pickled():
    study = optuna.create_study()
    assert best_trials(study) == []
    study.optimize(lambda t: t.set_user_attr("model", lambda: 0) or t.number % 3, n_trials=5)
    assert [trial.number for trial in best_trials(study)] == [0, 3]


def test_no_trials_and_too_small_a_size():
    study = optuna.create_study(directions=["minimize", "maximize"])
    assert ElitePopulationSelectionStrategy(2)(study, []) == []
    with pytest.raises(ValueError, match="at least 2"):
        ElitePopulationSelectionStrategy(1)


def test_the_default_rule_is_selects():
    assert ElitePopulationSelectionStrategy(5) == ElitePopulationSelectionStrategy(5, "hypervolume")


def test_a_released_strategy_opens_with_its_rule_or_else_with_crowding():
    def stored(version):
        sample = Path(__file__).parents[1] / f"samples/checkpoints_{version}/optuna.pickle"
        return pickle.loads(sample.read_bytes())

    assert stored(4) == ElitePopulationSelectionStrategy(12, "crowding")
    assert stored(5) == [
        ElitePopulationSelectionStrategy(12, "crowding", None, True),
        ElitePopulationSelectionStrategy(12, "hypervolume", None, True),
        ElitePopulationSelectionStrategy(12, "reference", [[1, 0, 0], [1, 1, 1]], False),
    ]
    for strategy in (stored(4), *stored(5)):
        assert len(finished_study(None, 1000, 12, strategy).trials) == 101


@pytest.mark.parametrize("constraints", CONSTRAINTS)
@pytest.mark.parametrize("diversity", ["hypervolume", "nearest", "reference"])
@pytest.mark.slow
def test_a_rule_follows_directions_and_constraints_and_repeats(constraints, diversity):
    strategy = ElitePopulationSelectionStrategy(12, diversity=diversity)
    strategies = (strategy, pickle.loads(pickle.dumps(strategy)))
    study, again = (finished_study(constraints, 1000, 12, each) for each in strategies)
    assert [trial.params for trial in study.trials] == [trial.params for trial in again.trials]
    trials = [trial for trial in study.trials if trial.values]
    expected = mnds.select(
        [trial.values for trial in trials],
        12,
        maximize=[False, True, True],
        violation=constraints and [constraints(trial) for trial in trials],
        diversity=diversity,
    )
    assert strategy(study, trials) == [trials[row] for row in expected.indices]
    assert (len(strategy(study, trials[:5])), strategy(study, [])) == (5, [])


def test_a_strategy_passes_on_directions_and_keep_duplicates():
    study = optuna.create_study(directions=["minimize"] * 2)
    F = [[0, 1], [0, 1], [1, 0], [0.5, 0.5], [2, 2]]
    trials = [optuna.trial.create_trial(values=values) for values in F]
    distinct = ElitePopulationSelectionStrategy(4, "hypervolume", keep_duplicates=False)
    assert [2, 2] in [trial.values for trial in distinct(study, trials)]
    steered = ElitePopulationSelectionStrategy(2, "reference", np.array([[1, 1], [1, 0]]))
    assert sorted(trial.values for trial in steered(study, trials)) == [[0.5, 0.5], [1, 0]]
    assert {steered} == {ElitePopulationSelectionStrategy(2, "reference", [[1, 1], [1, 0]])}


@pytest.mark.parametrize("options", [{"diversity": "hv"}, {"directions": [[1, 1]]}])
def test_a_wrong_option_is_an_error_at_once(options):
    with pytest.raises(ValueError, match="diversity"):
        ElitePopulationSelectionStrategy(10, **options)


def test_a_trial_with_nan_ranks_last():
    study = optuna.create_study(directions=["minimize"] * 2)
    trials = [
        optuna.trial.create_trial(values=[0, 0], system_attrs={"constraints": [constraint]})
        for constraint in (np.nan, 0, 3, 0)
    ]
    trials[1].values = [np.nan, -1]
    listed = ElitePopulationSelectionStrategy(4)(study, trials)
    assert list(map(id, listed)) == [id(trials[row]) for row in (3, 2, 0, 1)]


def test_a_strategy_of_another_size_than_its_samplers_is_refused():
    with pytest.raises(ValueError, match=r"pass ElitePopulationSelectionStrategy\(50\)"):
        finished_study(None, 1000, 50, ElitePopulationSelectionStrategy(10))
