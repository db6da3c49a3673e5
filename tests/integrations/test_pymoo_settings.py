"""Ordinary settings of a pymoo run: a history, the default termination, and a user's operators."""

import copy
import copyreg
import threading
from collections import OrderedDict, defaultdict
from unittest import mock

import numpy as np
import pytest
from numpy.testing import assert_equal

pytest.importorskip("pymoo", minversion="0.6.2")

from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.core.crossover import Crossover
from pymoo.core.individual import Individual
from pymoo.core.mutation import Mutation
from pymoo.core.population import Population
from pymoo.core.repair import Repair
from pymoo.operators.sampling.rnd import IntegerRandomSampling
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.termination.default import DefaultMultiObjectiveTermination

from mnds.integrations.pymoo import _mating, accelerate

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
DIRECTIONS = np.column_stack([np.linspace(0, 1, 8), np.linspace(1, 0, 8)])
ALGORITHMS = {
    "NSGA2": lambda: NSGA2(8),
    "NSGA3": lambda: NSGA3(DIRECTIONS),
    "SPEA2": lambda: SPEA2(8),
}


class Tagged(Individual):
    def __deepcopy__(self, memo):
        clone = self.copy()
        clone.data["copies"] = self.data.get("copies", 0) + 1
        return clone


def mutable_parts(value, found):
    """Add to `found`, by id, all that can be reached from the value and can change."""
    parts = []
    if isinstance(value, dict):
        parts = value.values()
    elif isinstance(value, list | set):
        parts = value
    elif isinstance(value, np.ndarray):
        parts = value.ravel().tolist() if value.dtype == object else []
        parts += [] if value.base is None else [value.base]
    elif type(value).__module__.startswith(("pymoo", "mnds")) and not isinstance(value, type):
        parts = vars(value).values()
    else:
        return found
    if id(value) not in found:
        found[id(value)] = value
        for part in parts:
            mutable_parts(part, found)
    return found


def add_own_data(algorithm):
    shared = [algorithm.n_gen]
    for individual in algorithm.pop:
        individual.set("notes", {"shared": shared, "objects": np.array([[1], None], object)})
    algorithm.pop[0].set("relatives", (algorithm.pop[0], algorithm.pop[1], algorithm.pop))


@pytest.mark.parametrize("name", ALGORITHMS)
@pytest.mark.parametrize("problem", ["zdt1", "bnh"])
def test_each_snapshot_is_stocks_and_shares_nothing_and_resumes(name, problem):
    options = {"termination": ("n_gen", 5), "seed": 1, "save_history": True}
    stock = minimize(get_problem(problem), ALGORITHMS[name](), **options)
    ours = minimize(get_problem(problem), accelerate(ALGORITHMS[name]()), **options)
    seen = mutable_parts(vars(ours.algorithm) | {"history": None}, {})
    for snapshot, expected in zip(ours.history, stock.history, strict=True):
        assert "mnds" in type(snapshot).__module__
        assert vars(snapshot).keys() - {"_accelerated"} == vars(expected).keys()
        for part in ("pop", "off", "opt"):
            keys = ("X", "F", "G", "CV", "data", "config", "evaluated")
            assert_equal(getattr(snapshot, part).get(*keys), getattr(expected, part).get(*keys))
        in_population = [[each in list(a.pop) for each in a.opt] for a in (snapshot, expected)]
        assert_equal(*in_population)
        own = mutable_parts(snapshot, {})
        assert not own.keys() & seen.keys()
        seen |= own

    resumed = []
    for run in (ours, stock):
        snapshot = run.history[2]
        snapshot.history, snapshot.callback = [], run.algorithm.callback
        snapshot.display = run.algorithm.display
        resumed.append(snapshot.run().pop.get("F"))
    assert_equal(*resumed)


def test_a_users_data_and_individuals_are_copied_as_deepcopy_copies_them():
    run = minimize(get_problem("zdt1"), accelerate(NSGA2(8)), ("n_gen", 2), seed=1).algorithm
    run.pop[2] = Tagged(X=np.array([{"depth": [1]}]))
    run.pop[3].X = {"layers": [1, 2]}
    add_own_data(run)
    clone = copy.deepcopy(run)
    assert not mutable_parts(clone, {}).keys() & mutable_parts(run, {}).keys()
    first, second, population = clone.pop[0].get("relatives")
    assert (first, second) == (clone.pop[0], clone.pop[1])
    assert population is clone.pop
    assert first.get("notes")["shared"] is second.get("notes")["shared"]
    assert clone.pop[2].get("copies") == 1
    assert clone.pop[3].X == {"layers": [1, 2]}


@pytest.mark.parametrize("kind", [Individual, Population, NSGA2])
def test_a_patched_way_of_copying_is_followed(monkeypatch, kind):
    run = minimize(get_problem("zdt1"), accelerate(NSGA2(8)), ("n_gen", 2), seed=1).algorithm
    monkeypatch.setattr(kind, "__deepcopy__", lambda self, memo: self, raising=False)
    assert copy.deepcopy(run).pop[0] is run.pop[0]


def short_run():
    return minimize(get_problem("zdt1"), accelerate(NSGA2(8)), ("n_gen", 2), seed=1).algorithm


@pytest.mark.parametrize("is_for_stock_class", [False, True])
@pytest.mark.parametrize(
    ("recipe", "expected"),
    [
        (lambda run: (list, ([run.n_gen],)), [3]),
        (lambda run: (list, (), None, iter([run.n_gen])), [3]),
        (lambda run: (dict, (), None, None, iter([("n_gen", run.n_gen)])), {"n_gen": 3}),
    ],
)
def test_an_entry_in_copyreg_for_the_algorithm_is_followed(
    monkeypatch, is_for_stock_class, recipe, expected
):
    run = short_run()
    monkeypatch.setitem(copyreg.dispatch_table, NSGA2 if is_for_stock_class else type(run), recipe)
    assert copy.deepcopy(run) == expected


def test_what_the_algorithms_own_state_leaves_out_is_not_copied(monkeypatch):
    run = short_run()
    run.pop[0].set("lock", threading.Lock())
    monkeypatch.setattr(NSGA2, "__getstate__", lambda self: {"n_gen": self.n_gen}, raising=False)
    assert vars(copy.deepcopy(run)) == {"n_gen": 3}


def test_subclasses_of_dict_are_left_to_deepcopy():
    run = short_run()
    run.pop[0].__dict__ = OrderedDict(vars(run.pop[0]))
    run.pop[1].data = defaultdict(list, run.pop[1].data)
    for memo in ({}, OrderedDict()):
        clone = copy.deepcopy(run, memo)
        assert_equal(clone.pop.get("F"), run.pop.get("F"))
        assert clone.pop[1].data["new"] == []
        assert not mutable_parts(clone, {}).keys() & mutable_parts(run, {}).keys()


def test_a_callers_memo_and_an_individuals_own_hook_are_followed():
    run = short_run()
    assert copy.deepcopy(run, {id(run.pop[0].X): None}).pop[0].X is None
    run.pop[1].__deepcopy__ = lambda memo: run.pop[1]
    assert copy.deepcopy(run).pop[1] is run.pop[1]


@pytest.mark.parametrize("make", [*ALGORITHMS.values(), lambda: SMSEMOA(8)])
@pytest.mark.parametrize("problem", ["zdt1", "bnh", "mw1"])
@pytest.mark.parametrize("is_given", [False, True])
@pytest.mark.slow
def test_the_default_termination_makes_the_same_progress(make, problem, is_given):
    def progress(algorithm):
        given = {"termination": DefaultMultiObjectiveTermination(n_skip=0, period=2)}
        algorithm = copy.deepcopy(algorithm)
        algorithm.setup(get_problem(problem), seed=1, **(given if is_given else {}))
        termination = algorithm.termination
        for _ in range(8):
            algorithm.next()
            for criterion in (termination.x.termination, termination.f.termination):
                yield criterion.perc, criterion.data

    if isinstance(make(), NSGA3) and problem == "mw1":
        problem = "osy"  # stock breaks ties between violations without a seed
    assert_equal(list(progress(accelerate(make()))), list(progress(make())))


@pytest.mark.parametrize("name", ALGORITHMS)
def test_the_default_termination_is_swapped_for_this_run_alone(name):
    given = DefaultMultiObjectiveTermination(n_max_gen=2)
    run = minimize(get_problem("zdt1"), accelerate(ALGORITHMS[name]()), given)
    assert "mnds" in type(run.algorithm.termination.f.termination).__module__
    assert "pymoo" in type(given.f.termination).__module__.split(".")[0]


class Recording:
    """An operator that notes its arguments, and then works on them in place."""

    def _do(self, problem, X, **context):
        layout = X.dtype, X.strides, X.flags.writeable
        context.get("algorithm", problem).data.setdefault("calls", []).append(
            (type(self).__name__, X.copy(), layout, sorted(context))
        )
        return self.work(X, context.get("random_state"))


class Swap(Recording, Crossover):
    def work(self, X, rng):
        X[:, :, 0] += rng.integers(-1, 2, X.shape[:2])
        return X[::-1]


class Jolt(Recording, Mutation):
    def work(self, X, rng):
        X[:, 1] = rng.integers(0, 3, len(X))
        return np.asfortranarray(X + 0.25)


class Clip(Recording, Repair):
    def work(self, X, rng):
        return np.clip(X, 0, 3, out=X)


class AsLists(Recording, Repair):
    def work(self, X, rng):
        return [np.round(row) for row in X]


class OwnDo(Clip):
    def do(self, problem, pop, **context):
        return super().do(problem, pop, **context)


#: Each with whether it is mated on arrays.
OPERATORS = {
    "all three": (lambda: (Swap(2, 2), Jolt(), Clip()), True),
    "seldom": (lambda: (Swap(2, 2, prob=0.3), Jolt(prob=0.3), Clip()), True),
    "types": (lambda: (Swap(3, 3, vtype=float), Jolt(vtype=int), Clip(vtype=float)), True),
    "nested": (lambda: (Swap(2, 2, repair=Clip()), Jolt(repair=AsLists()), AsLists()), True),
    "its own do": (lambda: (Swap(2, 2), Jolt(), OwnDo()), False),
}


@pytest.mark.parametrize("name", OPERATORS)
@pytest.mark.slow
def test_a_users_operators_get_the_arguments_that_pymoo_gives_them(name):
    operators, is_on_arrays = OPERATORS[name]

    def record(change):
        crossover, mutation, repair = operators()
        sampling = IntegerRandomSampling()
        search = NSGA2(9, sampling, crossover=crossover, mutation=mutation, repair=repair)
        problem = get_problem("bnh")
        problem.data = {}
        result = minimize(problem, change(search), ("n_gen", 6), seed=3)
        variables = [(each.X, each.X.dtype) for each in result.pop]
        return result.algorithm.data["calls"], problem.data, variables

    with mock.patch.object(_mating, "new_population", wraps=_mating.new_population) as spy:
        assert_equal(record(accelerate), record(lambda search: search))
    assert spy.called == is_on_arrays


@pytest.mark.parametrize(
    ("part", "base", "error"),
    [
        ("crossover", lambda: Swap(2, 2), AssertionError),
        ("mutation", Jolt, IndexError),
        ("repair", Clip, Exception),
    ],
)
def test_an_operator_that_loses_rows_fails_as_it_does_without_mnds(part, base, error):
    for change in (accelerate, lambda search: search):
        search = change(NSGA2(8))
        operator = base()
        operator.__class__ = type("Short", (type(operator),), {"work": lambda _, X, rng: X[:1]})
        setattr(search.mating, part, operator)
        with pytest.raises(error, match=r"(?i)shape|did not match|do not match"):
            minimize(get_problem("zdt1"), search, ("n_gen", 2), seed=1)
