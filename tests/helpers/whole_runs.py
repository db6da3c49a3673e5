"""Short seeded runs that between them reach every guarded step. Each takes whether to use mnds."""

import copy
import random
from functools import partial
from importlib import import_module
from unittest import mock

import checkpoints
import numpy as np
from checkpoints import adapter

DIRECTIONS = np.column_stack([np.linspace(0, 1, 8), np.linspace(1, 0, 8)])


def run_pymoo(name, problem, options, ours):
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem

    size = DIRECTIONS if name == "NSGA3" else 8
    search = getattr(import_module(f"pymoo.algorithms.moo.{name.lower()}"), name)(size, **options())
    search = adapter("pymoo").accelerate(search) if ours else search
    problem = get_problem(problem) if isinstance(problem, str) else problem()
    termination = import_module("pymoo.termination.default").DefaultMultiObjectiveTermination
    minimize(problem, search, termination(n_max_gen=4), seed=1, save_history=True)


def pruning():
    stock = import_module("pymoo.operators.survival.rank_and_crowding")
    return {"survival": stock.RankAndCrowding(crowding_func="pcd")}


def other_operators():
    return {
        "selection": import_module("pymoo.operators.selection.rnd").RandomSelection(),
        "repair": import_module("pymoo.operators.repair.rounding").RoundingRepair(),
        "eliminate_duplicates": False,
    }


def mixed_problem():
    from pymoo.core.problem import ElementwiseProblem
    from pymoo.core.variable import Integer

    class Mixed(ElementwiseProblem):
        def _evaluate(self, X, out, **_):
            out["F"] = [X["a"], X["b"] - X["a"]]

    return Mixed(vars={"a": Integer(bounds=(0, 30)), "b": Integer(bounds=(0, 9))}, n_obj=2)


def mixed_operators():
    mixed = import_module("pymoo.core.mixed")
    duplicates = mixed.MixedVariableDuplicateElimination()
    mating = mixed.MixedVariableMating(eliminate_duplicates=duplicates)
    sampling = mixed.MixedVariableSampling()
    return {"sampling": sampling, "mating": mating, "eliminate_duplicates": duplicates}


def run_platypus(name, arguments, is_constrained, ours):
    platypus = import_module("platypus")
    random.seed(1)
    problem = platypus.CF1(3) if is_constrained else platypus.DTLZ2(2, 3)
    search = getattr(platypus, name)(problem, *arguments)
    search = adapter("platypus").accelerate(search) if ours else search
    search.run(search.population_size + 36)


def run_jmetal(ours):
    from jmetal.operator.crossover import SBXCrossover
    from jmetal.operator.mutation import PolynomialMutation
    from jmetal.problem import ZDT1
    from jmetal.util.termination_criterion import StoppingByEvaluations

    module = "mnds.integrations.jmetalpy" if ours else "jmetal.algorithm.multiobjective.nsgaii"
    random.seed(1)
    with mock.patch("numpy.random.default_rng", partial(np.random.default_rng, 1)):
        operators = PolynomialMutation(0.3), SBXCrossover(0.9)
        stop = StoppingByEvaluations(32)
        import_module(module).NSGAII(ZDT1(3), 8, 8, *operators, None, stop).run()


def run_deap(ours):
    front = (adapter("deap") if ours else import_module("deap.tools")).ParetoFront()
    front.update([each for seed in range(20) for each in checkpoints.deap_population(seed)])
    front.update(copy.deepcopy(front.items))
    for individual in checkpoints.deap_population(20):
        front.update([individual])


#: By name: the framework's package, and the run.
RUNS = {
    "NSGA2, pruned": ("pymoo", partial(run_pymoo, "NSGA2", "zdt1", pruning)),
    "NSGA2, other operators": ("pymoo", partial(run_pymoo, "NSGA2", "bnh", other_operators)),
    "NSGA2, mixed": ("pymoo", partial(run_pymoo, "NSGA2", mixed_problem, mixed_operators)),
    "jMetalPy": ("jmetal", run_jmetal),
    "PyGAD": ("pygad", checkpoints.start_pygad),
    "DEAP": ("deap", run_deap),
}
for name in ("NSGA2", "NSGA3", "SPEA2"):
    for problem in ("zdt1", "bnh", "osy"):
        RUNS[f"{name} on {problem}"] = ("pymoo", partial(run_pymoo, name, problem, dict))
for name, arguments in {
    "NSGAII": [12],
    "NSGAIII": [11],
    "SPEA2": [8],
    "EpsNSGAII": [0.05, 12],
    "EpsMOEA": [0.05, 100],
}.items():
    RUNS[f"{name} of Platypus"] = ("platypus", partial(run_platypus, name, arguments, False))
    RUNS[f"{name} on CF1"] = ("platypus", partial(run_platypus, name, arguments, True))
