"""Whole pymoo runs, and the mating steps that `accelerate` replaces."""

import copy
import pickle
import subprocess
import sys
import warnings

import numpy as np
import pytest
from numpy.testing import assert_equal

pytest.importorskip("pymoo", minversion="0.6.2")

from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.algorithms.moo.unsga3 import UNSGA3
from pymoo.core import mixed, variable
from pymoo.core.duplicate import DefaultDuplicateElimination
from pymoo.core.population import Population
from pymoo.core.problem import ElementwiseProblem, Problem
from pymoo.operators.crossover.pntx import TwoPointCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.operators.sampling.rnd import BinaryRandomSampling, IntegerRandomSampling
from pymoo.operators.selection.tournament import TournamentSelection
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
from pymoo.optimize import minimize
from pymoo.problems import get_problem

from mnds.integrations.pymoo import accelerate

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
DIRECTIONS = np.column_stack([np.linspace(0, 1, 20), np.linspace(1, 0, 20)])


class Counting(Problem):
    def __init__(self, variables, top):
        super().__init__(n_var=variables, n_obj=2, xl=0, xu=top, vtype=int)

    def _evaluate(self, X, out, **_):
        out["F"] = np.column_stack([X.sum(axis=1), -(X * np.arange(self.n_var)).sum(axis=1)])


class Mixed(ElementwiseProblem):
    def __init__(self):
        kinds = {
            "on": variable.Binary(),
            "kind": variable.Choice(options=["a", "bb", "ccc"]),
            "count": variable.Integer(bounds=(0, 30)),
        }
        super().__init__(vars=kinds, n_obj=2)

    def _evaluate(self, X, out, **_):
        out["F"] = [X["count"] + X["on"], len(X["kind"]) - X["count"] // 3]


def mixed_operators():
    duplicates = mixed.MixedVariableDuplicateElimination()
    mating = mixed.MixedVariableMating(eliminate_duplicates=duplicates)
    sampling = mixed.MixedVariableSampling()
    return {"sampling": sampling, "mating": mating, "eliminate_duplicates": duplicates}


def by_rank(**operators):
    algorithm = NSGA2(20, **operators)
    algorithm.tournament_type = "comp_by_rank_and_crowding"
    return algorithm


PROBLEMS = {
    "continuous": lambda: (get_problem("zdt3"), {}),
    "constrained": lambda: (get_problem("osy"), {}),
    "integer": lambda: (
        Counting(4, 5),
        {"sampling": IntegerRandomSampling(), "repair": RoundingRepair()},
    ),
    "binary": lambda: (
        Counting(9, 1),
        {
            "sampling": BinaryRandomSampling(),
            "crossover": TwoPointCrossover(),
            "mutation": BitflipMutation(),
        },
    ),
    "mixed": lambda: (Mixed(), mixed_operators()),
}
ALGORITHMS = {
    "NSGA2": lambda **operators: NSGA2(21, **operators),
    "by rank": by_rank,
    "NSGA3": lambda **operators: NSGA3(DIRECTIONS, **operators),
    "UNSGA3": lambda **operators: UNSGA3(DIRECTIONS, **operators),
    "SPEA2": lambda **operators: SPEA2(20, **operators),
    "SMSEMOA": lambda **operators: SMSEMOA(20, **operators),
}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.slow
def test_seeded_runs_are_identical(algorithm, problem):
    results = []
    for change in (lambda stock: stock, accelerate):
        task, operators = PROBLEMS[problem]()
        method = change(ALGORITHMS[algorithm](**operators))
        result = minimize(task, method, ("n_gen", 8), seed=2, save_history=True)
        results.append([result.F, [(a.pop.get("X"), a.opt.get("X")) for a in result.history]])
    assert_equal(*results)


@pytest.mark.parametrize("algorithm", ["NSGA2", "NSGA3", "SPEA2"])
def test_ask_and_tell_across_a_swap_and_checkpoints(algorithm):
    problem, seen = get_problem("zdt1"), []
    expected = minimize(problem, ALGORITHMS[algorithm](), ("n_gen", 6), seed=1).pop.get("F")
    method = copy.deepcopy(ALGORITHMS[algorithm]()).setup(problem, seed=1)
    for generation in range(6):
        if generation >= 2:
            method = pickle.loads(pickle.dumps(accelerate(method)))
        method.callback, offspring = seen.append, method.ask()
        method.tell(method.evaluator.eval(problem, offspring))
        method.callback = None
    assert_equal(method.pop.get("F"), expected)
    assert len(seen) == 6


def parts(algorithm):
    mating = algorithm.mating
    duplicates = algorithm.initialization.eliminate_duplicates, mating.eliminate_duplicates
    return algorithm.survival, mating.selection.func_comp, *duplicates


@pytest.mark.parametrize("name", ["NSGA2", "NSGA3", "SPEA2"])
def test_every_step_is_swapped_and_pymoos_defaults_are_not(name):
    algorithm = ALGORITHMS[name]()
    with warnings.catch_warnings(action="error"):
        assert accelerate(accelerate(algorithm)) is algorithm
    assert all(part.__module__.startswith("mnds") for part in parts(algorithm))
    assert all(part.__module__.startswith("pymoo") for part in parts(ALGORITHMS[name]()))
    assert type(NSGA2().survival.nds).__module__.startswith("pymoo")


def test_a_users_operators_stay_and_that_is_said_once():
    class Survival(RankAndCrowding):
        pass

    patched = DefaultDuplicateElimination()
    patched.calc_dist = lambda *_: None
    selection = TournamentSelection(lambda pop, P, **_: P[:, :1])
    own = NSGA2(survival=Survival(), selection=selection, eliminate_duplicates=patched)
    before = parts(own)
    for algorithm in (own, MOEAD(DIRECTIONS)):
        with pytest.warns(UserWarning, match="unchanged") as said:
            accelerate(accelerate(algorithm))
        assert len(said) == 1
    assert parts(own) == before
    with pytest.raises(TypeError, match=r"such as NSGA2\(\)"):
        accelerate(NSGA2)


@pytest.mark.parametrize("epsilon", [0, 1e-16, 0.3, 1.0])
@pytest.mark.parametrize(
    "values", [[0, 1], [0, 6e-17, 2e-16, 1e-170, 0.5], [0, 1e9, np.inf, np.nan]]
)
@pytest.mark.parametrize("key", [None, "F"])
def test_duplicates_are_pymoos_within_epsilon(epsilon, values, key):
    stock = DefaultDuplicateElimination(epsilon, func=key and (lambda pop: pop.get(key)))
    ours = accelerate(NSGA2(eliminate_duplicates=stock)).eliminate_duplicates
    rng = np.random.default_rng(0)
    pop, other = (
        Population.new(X=rng.choice(values, (n, 5)), F=rng.random((n, 2))) for n in (99, 20)
    )
    for others, to_itself in (((), True), ((other,), False), ((other[:0], other), True)):
        options = {"return_indices": True, "to_itself": to_itself}
        assert ours.do(pop, *others, **options)[1:] == stock.do(pop, *others, **options)[1:]


FROZEN = """
import sys
sys.modules["pymoo.functions.compiled.pruning_cd"] = None  # no import shows it to PyInstaller
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from mnds.integrations.pymoo import accelerate
for name in ("cd", "ce"):
    algorithm = accelerate(NSGA2(8, survival=RankAndCrowding(crowding_func=name)))
    print(len(minimize(get_problem("zdt1"), algorithm, ("n_gen", 3), seed=1).pop))
"""


@pytest.mark.slow
def test_it_needs_no_module_of_pymoo_that_the_stock_run_does_not():
    result = subprocess.run([sys.executable, "-c", FROZEN], capture_output=True, text=True)
    assert result.stdout.split() == ["8", "8"], result.stderr
