"""pymoo's mating and evaluation on arrays, what operators share, and released checkpoints."""

import copy
import pickle
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
from checkpoints import start_pymoo_with_history, take_over_pymoo
from frameworks import pinned
from numpy.testing import assert_equal

pytest.importorskip("pymoo", minversion="0.6.2")

from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3, ReferenceDirectionSurvival
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.core.evaluator import Evaluator
from pymoo.core.individual import Individual, default_config
from pymoo.core.mutation import Mutation
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.operators.mutation.pm import PM
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.operators.sampling.rnd import IntegerRandomSampling
from pymoo.operators.selection.rnd import RandomSelection
from pymoo.optimize import minimize
from pymoo.problems import get_problem

from mnds.integrations.pymoo import _mating, accelerate

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
DIRECTIONS = np.column_stack([np.linspace(0, 1, 8), np.linspace(1, 0, 8)])


class Constrained(Problem):
    """Many constraints of both kinds, or one that is a count, so that violations tie."""

    def __init__(self, constraints):
        super().__init__(n_var=4, n_obj=2, n_ieq_constr=constraints, n_eq_constr=1, xl=0, xu=6)

    def _evaluate(self, X, out, **_):
        out["F"] = np.column_stack([X[:, 0] + X[:, 1], -X[:, 0] * X[:, 2]])
        out["G"] = np.sin(X.sum(axis=1, keepdims=True) * np.arange(self.n_ieq_constr)) - 0.97
        out["H"] = X[:, 3] > 2
        out["note"] = X[:, 1]


class Nudge(Mutation):
    def _do(self, problem, X, random_state=None, **_):
        return X + random_state.normal(0, 0.01, X.shape)


def rounding():
    options = {"vtype": float, "repair": RoundingRepair()}
    operators = {"crossover": SBX(eta=3, **options), "mutation": PM(eta=3, **options)}
    return {"sampling": IntegerRandomSampling(), **operators}


#: Each with whether it is mated on arrays.
OPTIONS = {
    "defaults": (dict, True),
    "rounding": (rounding, True),
    "integers cut short": (lambda: {"sampling": IntegerRandomSampling()}, True),
    "seldom": (lambda: {"crossover": SBX(prob=0.1), "mutation": PM(prob=0.1)}, True),
    "others": (lambda: {"crossover": UniformCrossover()}, True),
    "random parents": (lambda: {"selection": RandomSelection(), "n_offsprings": 3}, True),
    "duplicates kept": (lambda: {"eliminate_duplicates": False, **rounding()}, True),
    "one child": (lambda: {"crossover": SBX(n_offsprings=1)}, False),
    "own mutation": (lambda: {"mutation": Nudge()}, True),
}


def history(algorithm, problem):
    def record(algorithm):
        for each in [*algorithm.pop, *algorithm.off, *algorithm.opt]:
            state = (each.X, each.X.dtype, each.F, each.G, each.H, each.CV)
            states.append((*state, dict(each.data), sorted(each.evaluated), sorted(vars(each))))

    states = []
    result = minimize(problem, algorithm, ("n_gen", 6), seed=4, callback=record)
    return states, result.algorithm.evaluator.n_eval, result.algorithm.random_state.random()


@pytest.mark.parametrize("name", OPTIONS)
@pytest.mark.parametrize("constraints", [1, 150])
@pytest.mark.slow
def test_every_individual_is_the_same_in_every_generation(name, constraints):
    options, is_on_arrays = OPTIONS[name]
    with mock.patch.object(_mating, "new_population", wraps=_mating.new_population) as spy:
        ours = history(accelerate(NSGA2(11, **options())), Constrained(constraints))
    assert spy.called == is_on_arrays
    assert_equal(ours, history(NSGA2(11, **options()), Constrained(constraints)))


def with_scales():
    config = default_config()
    config["cv_ieq"]["scale"] = np.array([1.0, 50, 0.1])
    return config


def test_a_scale_for_each_constraint(monkeypatch):
    monkeypatch.setattr(Individual, "default_config", with_scales)
    assert_equal(history(accelerate(NSGA2(11)), Constrained(3)), history(NSGA2(11), Constrained(3)))


def test_scales_that_are_given_to_individuals():
    def survivors(algorithm):
        X = np.random.default_rng(0).uniform(0, 6, (30, 4))
        pop = Population([Individual(with_scales(), X=x) for x in X])
        Evaluator().eval(Constrained(3), pop)
        rng = np.random.default_rng(0)
        return algorithm.survival.do(Constrained(3), pop, n_survive=20, random_state=rng).get("X")

    assert_equal(survivors(accelerate(NSGA2())), survivors(NSGA2()))


@pytest.mark.parametrize("options", [{}, {"eliminate_duplicates": True}])
def test_what_is_shared_stays_shared(options):
    algorithm = accelerate(NSGA2(20, **options))
    algorithm.eliminate_duplicates.epsilon = 0.5
    assert algorithm.mating.eliminate_duplicates.epsilon == 0.5
    assert algorithm.initialization.eliminate_duplicates.epsilon == 0.5
    assert NSGA2().eliminate_duplicates.epsilon < 0.5


def test_operators_that_the_user_holds_are_updated():
    survival, evaluator = ReferenceDirectionSurvival(DIRECTIONS), Evaluator()
    algorithm = accelerate(NSGA3(DIRECTIONS, survival=survival, evaluator=evaluator))
    minimize(get_problem("zdt1"), algorithm, ("n_gen", 2), seed=1, copy_algorithm=False)
    assert evaluator.n_eval == 16
    assert survival.opt is algorithm.opt


@pytest.mark.parametrize("make", [lambda: NSGA2(8), lambda: NSGA3(DIRECTIONS), lambda: SPEA2(8)])
def test_a_checkpoint_of_the_released_version_resumes(make):
    """Each was stored after 3 of 8 generations."""
    pytest.importorskip("numpy", minversion="2")
    stored = pickle.loads(
        (Path(__file__).parents[1] / "samples/checkpoints_1/pymoo.pickle").read_bytes()
    )
    search = stored[type(make()).__name__]
    stock = copy.deepcopy(make())
    stock.setup(get_problem("zdt1", n_var=4), termination=("n_gen", 8), seed=1)
    for _ in range(3):
        stock.next()
    take_over_pymoo(stock, search)
    assert_equal(search.run().pop.get("F"), stock.run().pop.get("F"))


def test_a_released_run_with_history_and_the_default_termination_goes_on():
    pytest.importorskip("numpy", minversion="2")
    pinned("pymoo")
    sample = Path(__file__).parents[1] / "samples/checkpoints_4/pymoo_history.pickle"
    stored, stock = pickle.loads(sample.read_bytes()), start_pymoo_with_history(False)
    assert [snapshot.n_gen for snapshot in stored.history] == [1, 2, 3]
    assert_equal(stored.history[-1].pop.get("F"), stored.pop.get("F"))
    take_over_pymoo(stock, stored)
    for _ in range(3):
        stored.next()
        stock.next()
    found, expected = (each.history[-1].pop.get("F") for each in (stored, stock))
    np.testing.assert_allclose(found, expected, rtol=1e-9)
    assert len(stored.history) == 6
    assert not stored.termination.has_terminated()
