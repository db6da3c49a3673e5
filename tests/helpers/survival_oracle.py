"""Slow, obvious oracles of the diversity rules. They measure everything afresh for each drop."""

import functools
import itertools
import math

import numpy as np
import oracle
import ray_oracle


def finite(F, number=float):
    """Infinities become the nearest finite value, and too wide an objective is halved.

    With `Fraction` for `number`, all that follows is exact. With `float` it rounds as the kernel
    does, which decides between distances that tie or nearly do.
    """
    columns = []
    for column in F.T:
        known = column[np.isfinite(column)].tolist() or [0.0]
        factor = 0.5 if math.isinf(max(known) - min(known)) else 1
        columns.append(np.clip(column, min(known), max(known)) * factor)
    values = np.column_stack(columns)
    return values if number is float else np.frompyfunc(number, 1, 1)(values)


def widths(values):
    return np.where(np.ptp(values, axis=0) > 0, np.ptp(values, axis=0), 1)


def scaled(F, number=float):
    values = finite(F, number)
    return (values - values.min(axis=0)) / widths(values)


def crowding_among(F, left, number=float):
    values, distances = finite(F, number), dict.fromkeys(left, number(0))
    for j, width in enumerate(widths(values)):
        if F[:, j].min() < F[:, j].max():
            order = sorted(left, key=lambda row: F[row, j])
            distances[order[0]] = distances[order[-1]] = math.inf
            for before, row, after in zip(order, order[1:], order[2:], strict=False):
                distances[row] += (values[after, j] - values[before, j]) / width
    return distances


def distances_among(F, left, number=float):
    squares = sum((column[:, None] - column) ** 2 for column in scaled(F, number)[left].T)
    return dict(zip(left, np.sort(squares, axis=1).tolist(), strict=True))


@np.errstate(all="ignore")
def with_capped_gaps(F):
    """The scale of the hypervolume rule."""
    points = scaled(F)
    for j, column in enumerate(F.T):
        known = finite(F)[:, j]
        if np.ptp(known) <= 4 * np.finfo(float).eps * abs(known.min()):
            points[:, j] = 0
            if np.isfinite(column).all():
                continue
        values, places = np.unique(column, return_inverse=True)
        gaps = np.diff(values / 2)
        falling = [*np.sort(gaps)[::-1], 0, 0, 0, 0]
        cap = 1 if falling[0] == math.inf else math.inf
        for far in (1, 2, 3):
            ordinary = sum(falling[far:])
            if 0 < ordinary < falling[far - 1] / 3:
                cap = min(max(0.4 * ordinary, 3 * falling[far]), np.finfo(float).max)
        if cap < math.inf:
            sums = np.cumsum([0, *np.minimum(gaps / cap, 1)])
            points[:, j] = sums[places] / sums[-1]
    return points


def estimates_among(F, left, number=float):
    return dict(zip(left, ray_oracle.scores(with_capped_gaps(F)[left], left), strict=True))


MEASURES = {"pruned": crowding_among, "nearest": distances_among, "hypervolume": estimates_among}


def spared(F, most):
    is_best, rows = F.min(axis=0) == F, []
    while is_best.any() and len(rows) < most:
        rows.append(is_best.sum(axis=1).argmax())
        is_best[:, is_best[rows[-1]].copy()] = False
    return rows


def truncate(F, keep, measure, spares_best):
    originals = oracle.duplicates(F)
    distinct = sorted(set(originals))
    if len(distinct) <= keep:
        return sorted(range(len(F)), key=lambda i: originals[:i].count(originals[i]))[:keep]
    F, left = F[distinct], list(range(len(distinct)))
    if keep == 1 and not spares_best:  # the hypervolume rule then takes the largest box
        # From Python 3.12, `sum` rounds less than the kernel's additions, which decides ties.
        sizes = [np.cumsum([*map(math.log, 1.1 - point)])[-1] for point in with_capped_gaps(F)]
        return [distinct[np.argmax(sizes)]]
    safe = spared(F, keep) if spares_best else []
    while len(left) > keep:
        room = measure(F, left)
        left.remove(min((row for row in reversed(left) if row not in safe), key=room.get))
    return [distinct[row] for row in left]


def simplex(objectives, divisions):
    shares = itertools.combinations_with_replacement(range(objectives), divisions)
    return np.array([np.bincount(each, minlength=objectives) for each in shares]) / divisions


def normalised(F, first_front):
    points = scaled(F)
    worst = points[first_front].max(axis=0)
    points = points / np.where(worst > 0, worst, 1)
    extremes = []
    for axis in range(F.shape[1]):
        off_axis = np.delete(points[first_front], axis, 1).max(axis=1)
        scores = np.maximum(points[first_front, axis], 1e6 * off_axis * (off_axis >= 1e-3))
        extremes.append(points[first_front][scores.argmin()])
    if np.linalg.matrix_rank(extremes) == F.shape[1]:
        plane = np.linalg.solve(extremes, np.ones(F.shape[1]))
        if (plane > 0).all():
            return points / np.minimum(1 / plane, points.max(axis=0))
    return points


def niching(F, ranks, k, directions):
    """`F` holds only the fronts up to the one that does not fit."""
    points = normalised(F, ranks == 0)[:, None]
    units = directions / np.linalg.norm(directions, axis=1, keepdims=True)
    away = np.linalg.norm(points - (points * units).sum(axis=2, keepdims=True) * units, axis=2)
    niche = away.argmin(axis=1)
    chosen = np.flatnonzero(ranks < ranks.max()).tolist()
    while len(chosen) < k:
        held, offers = np.bincount(niche[chosen], minlength=len(units)), []
        waiting = np.setdiff1d(np.arange(len(F)), chosen)
        for each in set(niche[waiting]):
            rows = waiting[niche[waiting] == each]
            offers.append((held[each], rows[0 if held[each] else away[rows, each].argmin()]))
        chosen.append(min(offers)[1])
    return chosen


def survivors(F, k, diversity, maximize=False, violation=None, directions=None, number=float):
    """Their rows, ascending. Where the last front has NaN, its first rows survive.

    "hypervolume" is the estimate, which serves from 4 objectives.
    """
    ranks = oracle.rank(F, maximize, violation)
    last = np.sort(ranks)[k - 1] if k else 0
    F = np.where(maximize, -F, F)
    if diversity == "reference":
        rows = np.flatnonzero(ranks <= last)
        return sorted(rows[niching(F[rows], ranks[rows], k, directions)])
    settled, rows = np.flatnonzero(ranks < last), np.flatnonzero(ranks == last)
    keep = k - len(settled)
    if np.isnan(F[rows]).any():
        return sorted([*settled, *rows[:keep]])
    measure = functools.partial(MEASURES[diversity], number=number)
    kept = truncate(F[rows], keep, measure, diversity != "hypervolume") if keep else []
    return sorted([*settled, *rows[kept]])


def copies_last(F, k, select, violation=None, **rules):
    """The rows, ranks and distances with keep_duplicates=False, from `select` on distinct rows."""
    amounts = np.zeros(len(F)) if violation is None else violation
    totals = np.maximum(np.reshape(amounts, (len(F), -1)), 0).sum(axis=1)
    tiers = np.where((F != F).any(axis=1) | (totals != totals), 2, totals > 0)
    originals = oracle.duplicates(np.column_stack([F.astype(object), totals]))
    originals = np.where(tiers == 2, np.arange(len(F)), originals).tolist()
    ranks = oracle.rank(F, violation=violation, **rules)
    turns = [originals[:row].count(originals[row]) for row in range(len(F))]

    def place(row):
        return tiers[row], turns[row] > 0, ranks[row], turns[row]

    copies = [row for row in sorted(range(len(F)), key=place)[:k] if turns[row]]
    distinct = np.flatnonzero(np.equal(turns, 0))
    best = select(F[distinct], k - len(copies), violation=amounts[distinct], **rules)
    listed = list(zip(distinct[best.indices], best.rank, best.crowding, strict=True))
    listed += [(row, ranks[row], 0) for row in copies]
    listed.sort(key=lambda survivor: tiers[survivor[0]])
    return np.array(listed).reshape(k, 3).T
