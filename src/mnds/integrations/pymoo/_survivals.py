"""The survivals of NSGA-III and SPEA2. Their normalisation stays pymoo's."""

import functools
import math
from typing import Any

import numpy as np
from pymoo.algorithms.moo import nsga3, spea2
from pymoo.util.misc import vectorized_cdist

import mnds
from mnds._types import Floats, Indices
from mnds.integrations import _on_arrays
from mnds.integrations._guard import steps
from mnds.integrations.pymoo._feasibility import FeasibleFirst
from mnds.integrations.pymoo._populations import objectives_of, store

_PROBED_POINTS = 1 << 15  # on Windows, only one distance in 4,000 differs


def _associated_by_kernel(
    points: Floats, directions: Floats
) -> tuple[Indices, Floats, Indices] | None:
    lengths = np.sqrt(sum(column**2 for column in directions.T))
    return _on_arrays.associate(points, directions, lengths, scale_first=True)


@functools.cache
def _rounds_as_the_kernel() -> bool:
    """Whether this build of pymoo finds the kernel's distances to a direction, to the last bit.

    That bit decides ties. It depends on pymoo's compiler, which on ARM fuses multiplications
    with additions, and on its C library's `pow`.
    """
    points = np.random.default_rng(0).random((_PROBED_POINTS, 3))
    directions = points[:2]
    ours = _associated_by_kernel(points, directions)
    stock = nsga3.associate_to_niches(points, directions, np.zeros(3), np.ones(3))
    return ours is not None and np.array_equal(ours[1], stock[1])


class ReferenceDirectionSurvival(FeasibleFirst, nsga3.ReferenceDirectionSurvival):
    @steps.NICHING.guards
    def _do(
        self, problem: Any, pop: Any, n_survive: int, random_state: Any = None, **_: Any
    ) -> Any:
        F = objectives_of(pop)
        fronts = mnds.fronts(F, min_ranked=max(n_survive, 1))
        self.norm.update(F, nds=fronts[0])
        rows = np.concatenate(fronts)
        ranked = pop[rows]
        niches, distances, closest = self._associate(F[rows])
        store(ranked, rank=_on_arrays.ranks_of(fronts), niche=niches, dist_to_niche=distances)

        closest = np.unique(closest[niches])
        best = closest[closest < len(fronts[0])]
        self.opt = ranked[best if len(best) else np.arange(len(fronts[0]))]
        if len(rows) <= n_survive:
            return ranked
        settled = len(rows) - len(fronts[-1])
        shuffle = np.random.default_rng(random_state).shuffle
        return ranked[_on_arrays.niching(niches, distances, settled, n_survive, shuffle)]

    def _associate(self, F: Floats) -> tuple[Any, Any, Any]:
        ideal = self.norm.ideal_point
        nadir = self.norm.nadir_point
        if _rounds_as_the_kernel():
            points = (F - ideal) / np.where(nadir == ideal, 1e-12, nadir - ideal)
            found = _associated_by_kernel(points, self.ref_dirs)
            if found is not None:
                return found
        niches, distances, matrix = nsga3.associate_to_niches(F, self.ref_dirs, ideal, nadir)
        return niches, distances, matrix.argmin(axis=0)


class SPEA2Survival(FeasibleFirst, spea2.SPEA2Survival):
    norm: Any

    @steps.STRENGTH.guards
    def _do(self, problem: Any, pop: Any, *args: Any, n_survive: int, **kwargs: Any) -> Any:
        points = F = objectives_of(pop)
        if self.normalize and _on_arrays.measurable(F):
            self.norm = self.norm or nsga3.HyperplaneNormalization(F.shape[1])
            self.norm.update(F)  # pymoo may do this again below, which changes nothing
            ideal, nadir = self.norm.ideal_point, self.norm.nadir_point
            with np.errstate(all="ignore"):
                points = (F - ideal) / (nadir - ideal)
        if not _on_arrays.measurable(points):
            return super()._do(problem, pop, *args, n_survive=n_survive, **kwargs)

        raw = _on_arrays.raw_fitness(F)
        density = 1 / (_on_arrays.kth_distances(points, math.isqrt(len(F)) + 1) + 2)
        fitness = raw + density
        best = np.flatnonzero(raw == 0)
        others = np.flatnonzero(raw)
        store(pop, SPEA_F=fitness, SPEA_R=raw, SPEA_D=density)
        if self.normalize:
            extremes = vectorized_cdist(self.norm.extreme_points, F[best]).argmin(axis=1)
            pop[best[extremes]].set("SPEA_F", -1.0)
        if len(best) >= n_survive:
            return pop[best[_on_arrays.truncation(points[best], n_survive, roots=True)]]
        return pop[np.concatenate([best, others[fitness[others].argsort()]])[:n_survive]]
