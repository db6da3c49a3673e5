"""`RankAndDiversity`, which changes pymoo's search on purpose. It serves pymoo 0.6.1 too."""

import pickle
from importlib import import_module
from pathlib import Path
from typing import get_args
from unittest import mock

import numpy as np
import pytest
from frameworks import pinned
from numpy.testing import assert_array_equal
from populations import sphere
from survival_oracle import simplex

pytest.importorskip("pymoo")

from pymoo.algorithms.moo.ctaea import CTAEA
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.population import Population
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import mnds
from mnds._types import Diversity
from mnds.integrations.pymoo import RankAndDiversity, accelerate

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def run(algorithm, problem="dtlz2", generations=5, seed=1, objectives=4, **options):
    problem = get_problem(problem, n_var=objectives + 4, n_obj=objectives)
    return minimize(problem, algorithm, ("n_gen", generations), seed=seed, **options)


def survivors(F, k, survival):
    return survival.do(get_problem("zdt1"), Population.new(F=F), n_survive=k)


@pytest.mark.parametrize("diversity", ["nearest", "pruned"])
def test_it_keeps_what_select_does_and_sets_rank_and_crowding(diversity):
    rng = np.random.default_rng(0)
    F = sphere(rng, 60, 5) * rng.choice([1, 4], (60, 1))
    expected = mnds.select(F, 40, diversity=diversity)
    kept = survivors(F, 40, RankAndDiversity(diversity))
    rows = [F.tolist().index(each) for each in kept.get("F").tolist()]
    found = zip(rows, kept.get("rank"), kept.get("crowding"), strict=True)
    assert set(found) == set(zip(*expected, strict=True))


def test_by_default_the_tournament_prefers_the_row_that_select_lists_first():
    F = sphere(np.random.default_rng(0), 60, 5)
    kept = survivors(F, 40, RankAndDiversity())
    assert_array_equal(kept.get("F"), F[mnds.select(F, 40).indices])
    assert (np.diff(kept.get("crowding")) < 0).all()


def test_released_runs_go_on_with_their_options():
    pytest.importorskip("numpy", minversion="2")
    pinned("pymoo")
    sample = Path(__file__).parents[1] / "samples/checkpoints_5/pymoo_diversity.pickle"
    steered, plain = pickle.loads(sample.read_bytes())
    assert (steered.survival.directions[1], steered.survival.keep_duplicates) == ((1, 1), False)
    assert (plain.survival.diversity, plain.survival.keep_duplicates) == ("hypervolume", True)
    for search in (steered, plain):
        assert search.evaluator.n_eval == 18
        assert len(search.run().pop) == 6
        assert search.evaluator.n_eval == 42


def test_it_passes_on_directions_and_keep_duplicates():
    F = np.array([[0.0, 1], [0, 1], [1, 0], [0.5, 0.5], [2, 2]])
    assert [2, 2] in survivors(F, 4, RankAndDiversity()).get("F").tolist()
    assert [2, 2] not in survivors(F, 4, RankAndDiversity(keep_duplicates=True)).get("F").tolist()
    assert survivors(F, 1, RankAndDiversity("reference", [[1, 1]])).get("F").tolist() == [[0.5] * 2]


def test_with_many_objectives_it_converges_where_stock_does_not():
    ours, stock = (
        run(NSGA2(30, **options), generations=50, objectives=8).pop.get("F")
        for options in ({"survival": RankAndDiversity()}, {})
    )
    assert np.linalg.norm(ours, axis=1).mean() < 1.1 < np.linalg.norm(stock, axis=1).mean()


@pytest.mark.parametrize("diversity", get_args(Diversity))
@pytest.mark.parametrize("problem", ["dtlz2", "c2dtlz2"])
@pytest.mark.slow
def test_a_seed_repeats_a_run_and_accelerate_keeps_it(diversity, problem):
    def last(prepare, seed=1):
        algorithm = prepare(NSGA2(12, survival=RankAndDiversity(diversity)))
        return run(algorithm, problem, 8, seed, save_history=True).history[-1].pop.get("F")

    plain = last(lambda algorithm: algorithm)
    assert_array_equal(last(lambda algorithm: algorithm), plain)
    assert not np.array_equal(last(lambda algorithm: algorithm, seed=2), plain)
    pytest.importorskip("pymoo", "0.6.2")
    assert_array_equal(last(accelerate), plain)


def test_a_checkpoint_resumes():
    pytest.importorskip("pymoo", "0.6.2")  # whose generator is part of the algorithm
    algorithm = NSGA2(12, survival=RankAndDiversity("reference", simplex(3, 3)))
    algorithm.setup(get_problem("dtlz2"), termination=("n_gen", 6), seed=1)
    algorithm.next()
    stored = pickle.dumps(algorithm)
    assert b"_diversity" not in stored
    assert_array_equal(pickle.loads(stored).run().F, algorithm.run().F)


@pytest.mark.parametrize(
    ("name", "takes_directions"),
    [
        ("nsga2.NSGA2", False),
        ("nsga3.NSGA3", True),
        ("unsga3.UNSGA3", True),
        ("rvea.RVEA", True),
        ("nsder.NSDER", True),
        ("spea2.SPEA2", False),
        ("sms.SMSEMOA", False),
        ("gde3.GDE3", False),
        ("nsde.NSDE", False),
        ("dnsga2.DNSGA2", False),
    ],
)
@pytest.mark.parametrize("problem", ["dtlz2", "c2dtlz2"])
def test_the_algorithms_in_the_manual_use_it(name, takes_directions, problem):
    module, _, name = name.partition(".")
    assert f"`{name}`" in (Path(__file__).parents[2] / "docs/frameworks.md").read_text("utf-8")
    make = getattr(pytest.importorskip(f"pymoo.algorithms.moo.{module}"), name)
    if name == "DNSGA2" and problem == "c2dtlz2":
        pytest.skip("DNSGA2 takes no constraints")
    size = {"ref_dirs": simplex(4, 3)} if takes_directions else {"pop_size": 20}
    with mock.patch.object(mnds, "select", wraps=mnds.select) as select:
        result = run(make(survival=RankAndDiversity(), **size), problem, 12)
    assert select.call_count >= 12
    assert len(result.pop) == 20
    assert mnds.is_nondominated(result.F).all()


def test_the_reference_rule_takes_the_algorithms_directions_unless_it_has_its_own():
    make = import_module("pymoo.algorithms.moo.nsga3").NSGA3
    steered, other = np.random.default_rng(0).dirichlet([9, 3, 1, 1], (2, 12))

    def last(ref_dirs, directions):
        return run(make(ref_dirs, survival=RankAndDiversity("reference", directions))).pop.get("F")

    assert_array_equal(last(steered, None), last(other, steered))
    assert not np.array_equal(last(steered, None), last(other, None))


def test_it_serves_one_objective():
    make = import_module("pymoo.algorithms.soo.nonconvex.ga").GA
    result = minimize(
        get_problem("sphere"), make(20, survival=RankAndDiversity()), ("n_gen", 30), seed=1
    )
    assert result.F[0] < 0.1


@pytest.mark.parametrize("problem", ["dtlz2", "c1dtlz1"])
def test_an_algorithm_with_two_populations_is_refused(problem):
    with pytest.raises(TypeError, match="keeps one population"):
        run(CTAEA(simplex(4, 2), survival=RankAndDiversity()), problem)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"diversity": "hv"}, "diversity"),
        ({"directions": [[1, 1]]}, 'pass diversity="reference"'),
        ({"diversity": "reference", "directions": [[1, -1]]}, "at least 0"),
        ({"diversity": "reference", "directions": [1, 1]}, "directions must be 2-D"),
        ({"keep_duplicates": "no"}, "keep_duplicates"),
    ],
)
def test_a_wrong_option_is_an_error_at_once(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        RankAndDiversity(**options)


def test_a_failed_individual_ranks_after_the_infeasible_ones():
    F = np.array([[np.nan, 0], [np.nan, np.nan], [np.inf, 5], [0, 0], [0, 0], [1, 1]])
    G = np.array([[0], [2], [0], [1], [np.nan], [-1]])
    population = Population.new(F=F, G=G)
    kept = RankAndDiversity().do(get_problem("bnh"), population, return_indices=True)
    assert (kept[:4], set(kept[4:])) == ([5, 2, 3, 1], {0, 4})


@pytest.mark.parametrize("is_accelerated", [False, True])
def test_a_run_outlives_failed_simulations(is_accelerated):
    if is_accelerated:
        pytest.importorskip("pymoo", "0.6.2")
    problem = get_problem("zdt1", n_var=4)
    evaluate = problem._evaluate

    def failing(X, out, *arguments, **options):
        evaluate(X, out)
        out["F"][(1000 * X.sum(axis=1)) % 1 < 0.2, 1] = np.nan

    problem._evaluate = failing
    algorithm = NSGA2(20, survival=RankAndDiversity())
    result = minimize(problem, accelerate(algorithm) if is_accelerated else algorithm, seed=1)
    assert np.isfinite(result.pop.get("F")).all()
    assert (result.F[:, 1] - 1 + np.sqrt(result.F[:, 0])).max() < 0.2
