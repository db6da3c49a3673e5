"""pymoo as people write it: with ordinary settings, and with its other algorithms."""

from collections.abc import Callable
from contextlib import nullcontext
from copy import deepcopy
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any
from warnings import catch_warnings

import numpy as np

from bench.workloads.searches import pymoo_directions
from mnds import MndsWarning
from mnds._extras import needing
from mnds.bench._harness.session import Case, Job, Session
from mnds.bench._harness.timing import turns_of_call
from mnds.bench._workloads.populations import pymoo_problem

_GENERATIONS = 30
#: A script is given `accelerate`, or a function that changes nothing, and a count of generations.
Script = Callable[[Callable[[Any], Any], int], object]


def _new(name: str, *args: Any, **kwargs: Any) -> Any:
    """Return an instance of a class, which is named by its path within pymoo."""
    module, _, kind = name.rpartition(".")
    return getattr(import_module(f"pymoo.{module}"), kind)(*args, **kwargs)


def _script(algorithm: Any, problem: Any = None, **options: Any) -> Script:
    from pymoo.optimize import minimize

    problem = problem or pymoo_problem("dtlz2", 3)

    def run(change: Callable[[Any], Any], generations: int) -> object:
        search = change(deepcopy(algorithm))
        return minimize(problem, search, ("n_gen", generations), seed=1, **options)

    return run


def _until_default_termination(change: Callable[[Any], Any], generations: int) -> object:
    search = change(_new("algorithms.moo.nsga2.NSGA2"))
    search.termination.max_gen.n_max_gen = generations
    return import_module("pymoo.optimize").minimize(pymoo_problem("dtlz2", 3), search, seed=1)


def _ask_and_tell(change: Callable[[Any], Any], generations: int) -> None:
    problem = pymoo_problem("dtlz2", 3)
    search = change(_new("algorithms.moo.nsga2.NSGA2"))
    search.setup(problem, termination=_new("core.termination.NoTermination"), seed=1)
    for _ in range(generations):
        children = search.ask()
        results = _new(
            "problems.static.StaticProblem", problem, F=problem.evaluate(children.get("X"))
        )
        _new("core.evaluator.Evaluator").eval(results, children)
        search.tell(infills=children)


def _tours() -> Script:
    """Return a search for a tour of 30 cities that is short on each of three maps."""
    from pymoo.core.problem import Problem

    maps = np.random.default_rng(0).random((3, 30, 30))

    class Tours(Problem):  # type: ignore[misc]
        def _evaluate(self, X: Any, out: dict[str, Any], **_: Any) -> None:
            out["F"] = maps[:, X, np.roll(X, 1, axis=1)].sum(axis=2).T

    algorithm = _new(
        "algorithms.moo.nsga2.NSGA2",
        sampling=_new("operators.sampling.rnd.PermutationRandomSampling"),
        crossover=_new("operators.crossover.ox.OrderCrossover"),
        mutation=_new("operators.mutation.inversion.InversionMutation"),
    )
    return _script(algorithm, Tours(n_var=30, n_obj=3, xl=0, xu=29, vtype=int))


def _settings() -> dict[str, tuple[int, Script]]:
    """Return scripts of NSGA2 by name, each with the size of its population."""
    from pymoo.core.repair import Repair

    class Rounding(Repair):  # type: ignore[misc]
        def _do(self, problem: Any, X: Any, **_: Any) -> Any:
            return X.round(3)

    nsga2 = partial(_new, "algorithms.moo.nsga2.NSGA2")
    by_violations = _new("operators.survival.rank_and_crowding.ConstrRankAndCrowding")
    constrained = pymoo_problem("c2dtlz2", 3)
    return {
        "save_history": (100, _script(nsga2(), save_history=True)),
        "save_history, 10 offspring": (40, _script(nsga2(40, n_offsprings=10), save_history=True)),
        "default termination": (100, _until_default_termination),
        "own Repair": (100, _script(nsga2(repair=Rounding()))),
        "permutations": (100, _tours()),
        "archive": (100, _script(nsga2(archive=_new("util.archive.MultiObjectiveArchive")))),
        "ask and tell": (100, _ask_and_tell),
        "ConstrRankAndCrowding": (100, _script(nsga2(survival=by_violations), constrained)),
    }


def _algorithms() -> dict[str, tuple[int, Script]]:
    """Return a script of each algorithm by name, with the size of its population."""
    directions = pymoo_directions(3, 91)
    preferred = np.array([[0.3, 0.5, 0.8], [0.8, 0.5, 0.3]])
    arguments: dict[str, tuple[Any, ...]] = {
        "rnsga2.RNSGA2": (preferred,),
        "sms.SMSEMOA": (),
        "rvea.RVEA": (directions,),
        "unsga3.UNSGA3": (directions,),
        "rnsga3.RNSGA3": (preferred, 45),
        "gde3.GDE3": (),
        "nsde.NSDE": (),
        "ctaea.CTAEA": (directions,),
        "moead.MOEAD": (directions,),
    }
    if find_spec("numba"):
        arguments["age.AGEMOEA"] = ()
    scripts = {}
    for name, given in arguments.items():
        algorithm = _new(f"algorithms.moo.{name}", *given)
        scripts[type(algorithm).__name__] = (algorithm.pop_size, _script(algorithm))
    return scripts


def _measure(session: Session, script: Script, tries_patch: bool, case: Case) -> None:
    from mnds.integrations.pymoo import accelerate, patch

    def run(change: Callable[[Any], Any], context: Callable[[], Any] = nullcontext) -> None:
        with context(), catch_warnings(action="ignore", category=MndsWarning):
            script(change, 2 if session.quick else _GENERATIONS)

    runs = {"mnds": partial(run, accelerate), "stock": partial(run, lambda algorithm: algorithm)}
    if tries_patch:
        runs["with patch too"] = partial(run, accelerate, patch)
    session.compare(case, {side: turns_of_call(each) for side, each in runs.items()}, 3, 5)


def pymoo_scripts(session: Session) -> list[Job]:
    with needing("bench"):
        import_module("pymoo")
    tables = {"accelerate NSGA2": (_settings(), False), "accelerate others": (_algorithms(), True)}
    return [
        (Case(table, name, rows, 3), partial(_measure, session, script, tries_patch))
        for table, (scripts, tries_patch) in tables.items()
        for name, (rows, script) in scripts.items()
    ]


SUITES = {"frameworks": pymoo_scripts}
