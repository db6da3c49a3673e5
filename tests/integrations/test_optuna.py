import pickle

import pytest

optuna = pytest.importorskip("optuna")

from mnds.integrations.optuna import ElitePopulationSelectionStrategy  # noqa: E402

pytestmark = pytest.mark.filterwarnings("ignore")


def finished_study(constraints):
    strategy = pickle.loads(pickle.dumps(ElitePopulationSelectionStrategy(20)))
    sampler = optuna.samplers.NSGAIISampler(
        population_size=20,
        seed=0,
        constraints_func=constraints,
        elite_population_selection_strategy=strategy,
    )
    study = optuna.create_study(directions=["minimize", "maximize"], sampler=sampler)
    study.optimize(lambda t: [t.suggest_float(name, 0, 1) for name in "xy"], n_trials=60)
    return study


@pytest.mark.parametrize(
    "constraints", [None, lambda t: (0.6 - t.params["x"], t.params["y"] - 0.9)]
)
@pytest.mark.parametrize("size", [6, 14, 30])
def test_the_elite_is_optunas(constraints, size):
    study = finished_study(constraints)
    trials = study.trials[:20]  # the random generation; these sizes split no tie
    stock = optuna.samplers.NSGAIISampler(population_size=size, constraints_func=constraints)
    expected = stock._elite_population_selection_strategy(study, list(trials))
    elite = ElitePopulationSelectionStrategy(size)(study, trials)
    assert {trial.number for trial in elite} == {trial.number for trial in expected}


def test_no_trials_and_too_small_a_size():
    study = optuna.create_study(directions=["minimize", "maximize"])
    assert ElitePopulationSelectionStrategy(2)(study, []) == []
    with pytest.raises(ValueError, match="at least 2"):
        ElitePopulationSelectionStrategy(1)
