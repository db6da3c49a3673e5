"""Seeded Platypus runs and archives, against stock, in every generation."""

import copy
import pickle
import random

import numpy as np
import pytest

platypus = pytest.importorskip("platypus")

from mnds.integrations.platypus import EpsilonBoxArchive, accelerate, nondominated  # noqa: E402


def counted(x):
    """Ties, duplicates, and violations that are counts."""
    return [x[0] + x[2], x[1] * (6 - x[0]), x[2] % 3 - x[1]], [x[0] // 2 + x[1] // 3 - 2]


def whole_numbers(maximize=False):
    problem = platypus.Problem(3, 3, 1, function=counted)
    problem.types[:] = platypus.Integer(0, 6)
    problem.constraints[:] = "<=0"
    if maximize:
        problem.directions[1] = platypus.Direction.MAXIMIZE
    return problem


def narrow(x):
    return [np.float32(x[0]), np.float32(1 - x[0] + x[1])]


def with_function(function):
    problem = platypus.Problem(2, 2, function=function)
    problem.types[:] = platypus.Real(0, 1)
    return problem


PROBLEMS = {
    "continuous": lambda: platypus.DTLZ2(3),
    "constrained": platypus.CF1,
    "whole numbers": whole_numbers,
    "maximised": lambda: whole_numbers(maximize=True),
    "flat": lambda: with_function(lambda x: [round(x[0], 1), 1.0]),
    "float32": lambda: with_function(narrow),
}
ALGORITHMS = {
    "NSGAII": lambda problem: platypus.NSGAII(problem, 21),
    "NSGAIII": lambda problem: platypus.NSGAIII(problem, 5 if problem.nobjs > 2 else 15),
    "SPEA2": lambda problem: platypus.SPEA2(problem, 14, k=2),
    "EpsNSGAII": lambda problem: platypus.EpsNSGAII(problem, [0.1, 0.05], 20),
    "EpsMOEA": lambda problem: platypus.EpsMOEA(problem, 0.02, 100),
}


def state_of(algorithm):
    def described(solutions):
        marks = ("rank", "crowding_distance", "fitness")
        return [(str(each), *(vars(each).get(mark) for mark in marks)) for each in solutions]

    improvements = getattr(algorithm.result, "improvements", None)
    return described(algorithm.population), described(algorithm.result), improvements


def history(algorithm, evaluations=300, seed=3):
    random.seed(seed)
    states = []
    algorithm.run(evaluations, lambda algorithm: states.append(state_of(algorithm)))
    return states, random.random()


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("name", ALGORITHMS)
@pytest.mark.slow
def test_seeded_runs_are_identical(name, problem):
    if (name, problem) == ("NSGAIII", "maximised"):
        problem = "whole numbers"  # which is all that stock allows
    ours = accelerate(ALGORITHMS[name](PROBLEMS[problem]()))
    assert type(ours).__module__.startswith("mnds")
    assert history(ours) == history(ALGORITHMS[name](PROBLEMS[problem]()))


@pytest.mark.parametrize("name", ALGORITHMS)
@pytest.mark.slow
def test_a_checkpoint_resumes(name):
    algorithm = accelerate(ALGORITHMS[name](platypus.DTLZ2(3)))
    algorithm.run(100)
    assert history(pickle.loads(pickle.dumps(algorithm)), 100) == history(algorithm, 100)


def tenths(x):
    return [np.float32(0.1 * value) for value in (x[0], x[1], 12 - x[0] - x[1] + x[2])]


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.slow
def test_float32_ties_fall_as_they_do_in_platypus(seed):
    problem = platypus.Problem(3, 3, function=tenths)
    problem.types[:] = platypus.Integer(0, 6)
    stock = platypus.NSGAIII(problem, 6)
    assert history(accelerate(copy.deepcopy(stock)), 600, seed) == history(stock, 600, seed)


def test_a_small_population_stays_stock():
    assert type(accelerate(platypus.EpsMOEA(platypus.DTLZ2(), 0.1, 20))) is platypus.EpsMOEA


def evaluated(problem, count):
    random.seed(count)
    solutions = [platypus.RandomGenerator().generate(problem) for _ in range(count)]
    for solution in solutions:
        solution.evaluate()
    return solutions


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("count", [0, 3, 200])
def test_nondominated_and_the_archive(problem, count):
    solutions = evaluated(PROBLEMS[problem](), count)
    solutions += solutions[:5]
    assert nondominated(iter(solutions)) == platypus.nondominated(solutions)
    stock, ours, in_batches = platypus.EpsilonBoxArchive([0.1]), *map(EpsilonBoxArchive, [0.1] * 2)
    assert list(map(ours.add, solutions)) == list(map(stock.add, solutions))
    in_batches += solutions[:50]
    in_batches.extend(iter(solutions[50:]))
    assert list(ours) == list(in_batches) == list(stock)
    assert ours.improvements == in_batches.improvements == stock.improvements


def test_nan_and_infinities_get_platypus_own_answer():
    solutions = evaluated(platypus.DTLZ2(2), 30)
    solutions[3].objectives[0], solutions[9].objectives[1] = np.nan, -np.inf
    assert nondominated(solutions) == platypus.nondominated(solutions)


def test_a_users_own_steps_are_honoured():
    class Backwards(platypus.ParetoDominance):
        def compare(self, first, second):
            return -super().compare(first, second)

    class Counting(EpsilonBoxArchive):
        seen = 0

        def add(self, solution):
            self.seen += 1
            return super().add(solution)

    class Own(platypus.NSGAII):
        pass

    stock = platypus.SPEA2(platypus.DTLZ2(3), 14, dominance=Backwards())
    assert history(accelerate(copy.deepcopy(stock)), 100) == history(stock, 100)
    archive = Counting(0.1)
    archive += evaluated(platypus.DTLZ2(3), 20)
    assert archive.seen == 20
    with pytest.warns(UserWarning, match="unchanged"):
        assert type(accelerate(Own(platypus.DTLZ2(3)))) is Own
    with pytest.raises(TypeError, match="such as NSGAII"):
        accelerate(platypus.NSGAII)
