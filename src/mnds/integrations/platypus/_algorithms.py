"""Subclasses of Platypus's algorithms whose survival is quick. Variation stays Platypus's."""

import random
from typing import Any, TypeVar

import numpy as np
import platypus
from platypus.distance import euclidean_dist

import mnds
from mnds._dispatch import kernel
from mnds._warnings import warn_caller
from mnds.integrations import _on_arrays
from mnds.integrations._checks import doubles
from mnds.integrations._guard import steps
from mnds.integrations.platypus._archives import FEW, EpsilonBoxArchive
from mnds.integrations.platypus._solutions import Scores, is_stock, scores_of
from mnds.integrations.platypus._survival import crowding_distances, nearest_lines

_Algorithm = TypeVar("_Algorithm")
#: In a smaller population, Platypus compares one child with every member before arrays are made.
_FEW_FOR_ONE_CHILD = 100


def _scores(solutions: list[Any], dominance: Any = None) -> Scores | None:
    """Return the scores, or None to leave the step to Platypus."""
    is_pareto = dominance is None or is_stock(dominance, platypus.ParetoDominance)
    return scores_of(solutions) if is_pareto and len(solutions) >= FEW else None


def _offspring_and_parents(algorithm: Any) -> list[Any]:
    """Breed and evaluate a generation, and return it followed by the population."""
    variator = algorithm.variator
    children: list[Any] = []
    while len(children) < algorithm.population_size:
        children += variator.evolve(algorithm.selector.select(variator.arity, algorithm.population))
    algorithm.evaluate_all(children)
    return [*children, *algorithm.population]


def _sort_into_fronts(solutions: list[Any]) -> None:
    """Set each solution's `rank` and `crowding_distance`."""
    scores = _scores(solutions)
    if scores is None:
        platypus.nondominated_sort(solutions)
        return
    ranks = mnds.rank(scores.comparable())
    distances = crowding_distances(scores.values, ranks)
    results = list(zip(solutions, ranks.tolist(), distances.tolist(), strict=True))
    # Backwards, since a solution that is listed twice keeps the distance of its first place.
    for solution, rank, distance in reversed(results):
        solution.rank = rank
        solution.crowding_distance = distance


class NSGAII(platypus.NSGAII):
    @steps.PLATYPUS_NSGAII.guards
    def iterate(self) -> None:
        solutions = _offspring_and_parents(self)
        _sort_into_fronts(solutions)
        solutions.sort(key=lambda solution: (solution.rank, -solution.crowding_distance))
        self.population = solutions[: self.population_size]
        if self.archive is not None:
            self.archive.extend(self.population)


class EpsNSGAII(NSGAII, platypus.EpsNSGAII):
    pass


class NSGAIII(platypus.NSGAIII):
    @steps.PLATYPUS_NSGAIII.guards
    def iterate(self) -> None:
        solutions = _offspring_and_parents(self)
        _sort_into_fronts(solutions)
        self.population = self._reference_point_truncate(solutions, self.population_size)

    @steps.PLATYPUS_ASSOCIATION.guards
    def _associate_to_reference_point(self, solutions: list[Any], reference_points: Any) -> Any:
        points = doubles([solution.normalized_objectives for solution in solutions])
        lines = doubles(list(reference_points))
        if points is None or lines is None or not _are_measurable(points, lines):
            return super()._associate_to_reference_point(solutions, reference_points)
        niches: list[list[Any]] = [[] for _ in lines]
        for solution, niche in zip(solutions, nearest_lines(points, lines).tolist(), strict=True):
            niches[niche].append(solution)
        return niches


def _are_measurable(points: Any, lines: Any) -> bool:
    if points.shape[1] != lines.shape[1]:
        return False
    lengths = np.abs(lines).max(axis=1)
    return _on_arrays.measurable(points) and bool(((lengths > 1e-3) & (lengths < 1e3)).all())


class SPEA2(platypus.SPEA2):
    @steps.PLATYPUS_FITNESS.guards
    def _assign_fitness(self, solutions: list[Any]) -> None:
        scores = _scores(solutions, self.dominance)
        if scores is None or not 0 <= self.k < len(solutions) - 1:
            super()._assign_fitness(solutions)
            return
        raw = _on_arrays.raw_fitness(scores.comparable()).tolist()
        neighbours = kernel.kth_neighbours(scores.values, self.k + 1).tolist()
        rows = scores.values.tolist()
        for place, solution in enumerate(solutions):
            distance = euclidean_dist(rows[place], rows[neighbours[place]])
            solution.fitness = raw[place] + 1.0 / (distance + 2.0)

    @steps.PLATYPUS_TRUNCATION.guards
    def _truncate(self, solutions: list[Any], size: int) -> Any:
        best = [solution for solution in solutions if solution.fitness < 1.0]
        if len(best) == size:
            return best
        scores = _scores(best) if len(best) > size > 0 else None
        if scores is None:
            return super()._truncate(solutions, size)
        kept = _on_arrays.truncation(scores.values, size, roots=True)
        return [best[row] for row in kept.tolist()]


class EpsMOEA(platypus.EpsMOEA):
    population: list[Any]

    def _add_to_population(self, solution: Any) -> None:
        """It replaces a member that it dominates; or, unless it is dominated, any member."""
        population = self.population
        scores = None
        is_large = len(population) == self.population_size >= _FEW_FOR_ONE_CHILD
        if is_large and steps.PLATYPUS_REPLACEMENT.holds(self):
            scores = _scores([solution, *population], self.dominance)
        if scores is None:
            super()._add_to_population(solution)
            return
        losses = scores.comparable()
        gaps = losses[1:].T - losses[0, :, None]
        is_better_somewhere = (gaps > 0).any(axis=0)
        is_worse_somewhere = (gaps < 0).any(axis=0)
        beaten = np.flatnonzero(is_better_somewhere & ~is_worse_somewhere).tolist()
        if beaten:
            del population[random.choice(beaten)]
        elif (is_worse_somewhere & ~is_better_somewhere).any():
            return
        else:
            population.remove(random.choice(population))
        population.append(solution)


#: Each method of these checks its own step.
_SUBCLASSES = {
    platypus.NSGAII: NSGAII,
    platypus.EpsNSGAII: EpsNSGAII,
    platypus.NSGAIII: NSGAIII,
    platypus.SPEA2: SPEA2,
    platypus.EpsMOEA: EpsMOEA,
}
#: A smaller population gains nothing, and stays stock. For the others it is FEW.
_LEAST_POPULATIONS = {platypus.SPEA2: 0, platypus.EpsMOEA: _FEW_FOR_ONE_CHILD}


def accelerate(algorithm: _Algorithm) -> _Algorithm:
    """Give an algorithm a faster survival and epsilon archive. A seeded run stays the same.

    Parameters
    ----------
    algorithm : platypus.Algorithm
        NSGAII, NSGAIII, SPEA2, EpsNSGAII or EpsMOEA. Of any other, a subclass of those included,
        only an `EpsilonBoxArchive` is replaced. If there is nothing to replace, a warning says so.

    Returns
    -------
    platypus.Algorithm
        The same object, changed in place.

    See Also
    --------
    nondominated : The best of the solutions, after a run.
    """
    if not isinstance(algorithm, platypus.Algorithm):
        raise TypeError(f"pass a Platypus algorithm, such as NSGAII(problem), not {algorithm!r}")
    archive = getattr(algorithm, "archive", None)
    if type(archive) is platypus.EpsilonBoxArchive:
        archive.__class__ = EpsilonBoxArchive
    is_known = type(algorithm) in (*_SUBCLASSES, *_SUBCLASSES.values())
    least = _LEAST_POPULATIONS.get(type(algorithm), FEW)
    if type(algorithm) in _SUBCLASSES and algorithm.population_size >= least:
        algorithm.__class__ = _SUBCLASSES[type(algorithm)]
    if not is_known and not isinstance(archive, EpsilonBoxArchive):
        warn_caller(
            f"this {type(algorithm).__name__} has no step that mnds replaces, so it is unchanged"
        )
    return algorithm
