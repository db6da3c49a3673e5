"""Slow, obvious oracles of the kernel, written from the definitions."""

import math
from fractions import Fraction

import numpy as np


def dominance(F, maximize=False):
    """[i, j] is true when row j dominates row i. Compares in F's own dtype."""
    F = np.asarray(F)
    no_worse = np.ones((len(F), len(F)), bool)
    better = np.zeros_like(no_worse)
    for column, flipped in zip(F.T, np.broadcast_to(maximize, F.shape[1]), strict=True):
        i, j = column[:, None], column[None, :]
        no_worse &= j >= i if flipped else j <= i
        better |= j > i if flipped else j < i
    return no_worse & better


def rank(F, maximize=False, violation=None, max_fronts=None, min_ranked=None):
    F = np.asarray(F)
    missing = (F != F).any(axis=1)
    with np.errstate(invalid="ignore"):
        dominated = dominance(F, maximize)
    if violation is not None:
        total = np.maximum(np.reshape(violation, (len(F), -1)), 0).sum(axis=1)
        missing |= total != total
        feasible = total == 0
        dominated = np.where(feasible & feasible[:, None], dominated, total < total[:, None])
    dominated = np.where(missing | missing[:, None], missing[:, None] & ~missing, dominated)

    ranks = np.zeros(len(F), np.intp)
    dominators = dominated.sum(axis=1)
    left = np.ones(len(F), bool)
    fronts = 0
    while left.any() and fronts != max_fronts and (~left).sum() < (min_ranked or math.inf):
        front = left & (dominators == 0)
        dominators -= dominated[:, front].sum(axis=1)
        left &= ~front
        ranks[left] += 1
        fronts += 1
    return ranks


def duplicates(F):
    first = {}
    return [first.setdefault(tuple(row), i) for i, row in enumerate(np.asarray(F).tolist())]


def crowding(F, ranks):
    distances = np.zeros(len(F))
    for front in (np.flatnonzero(ranks == r) for r in set(ranks)):
        if len(front) <= 2:
            distances[front] = math.inf
            continue
        for column in np.asarray(F, float).T.tolist():
            order = sorted(front, key=column.__getitem__)
            if column[order[0]] == column[order[-1]]:
                continue
            distances[[order[0], order[-1]]] = math.inf
            finite = [column[i] for i in order if math.isfinite(column[i])]
            if finite and finite[0] < finite[-1]:
                values = [Fraction(min(max(column[i], finite[0]), finite[-1])) for i in order]
                for row, before, after in zip(order[1:], values, values[2:], strict=False):
                    distances[row] += (after - before) / (values[-1] - values[0])
    return distances


def unpack(sets):
    """The matrix that `dominance` gives, from the words that mnds.dominance_sets gives."""
    bits = np.arange(len(sets))
    return (sets[:, bits // 64] >> (bits % 64).astype(np.uint64)) & np.uint64(1) == 1


def by_group(function, F, groups, violation=None, **options):
    """`function` of each group's rows alone."""
    result = np.zeros(len(F), int)
    for label in set(groups):
        rows = [i for i, each in enumerate(groups) if each == label]
        part = None if violation is None else violation[rows]
        result[rows] = function(F[rows], violation=part, **options)
    return result


def best(F, maximize=False, violation=None, epsilon=None, keep_duplicates=True):
    """The mask that is_nondominated gives."""
    is_sound = ~(F != F).any(axis=1)
    if violation is not None:
        is_sound &= (np.reshape(violation, (len(F), -1)) <= 0).all(axis=1) if len(F) else True
    if not is_sound.any():
        return is_sound
    if epsilon is None:
        mask = rank(F, maximize, violation) == 0
        if not keep_duplicates:
            mask[mask] = duplicates(F[mask]) == np.arange(mask.sum())
        return mask
    values = np.where(maximize, -F, F)
    boxes = box_of(values / epsilon)
    chosen = {}
    front = np.flatnonzero(rank(boxes, violation=violation) == 0)
    sizes = np.broadcast_to(epsilon, F.shape[1]).tolist()
    for row in sorted(front, key=lambda row: corner_distance(values[row], boxes[row], sizes)):
        chosen.setdefault(tuple(boxes[row].tolist()), row)
    return np.isin(np.arange(len(F)), list(chosen.values()))


@np.errstate(invalid="ignore")
def box_of(quotients):
    is_nearly_whole = np.ceil(quotients) - quotients <= 4 * np.finfo(float).eps * np.abs(quotients)
    return np.where(is_nearly_whole, np.ceil(quotients), np.floor(quotients))


def corner_distance(values, boxes, sizes):
    """Squared, and exact. A value that rounding has left below its corner counts as negative."""
    distance = Fraction(0)
    for value, box, size in zip(values.tolist(), boxes.tolist(), sizes, strict=True):
        if math.isfinite(box):
            offset = Fraction(value) - Fraction(box) * Fraction(size)
            distance += offset * abs(offset)
    return distance
