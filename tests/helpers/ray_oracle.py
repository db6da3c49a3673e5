"""An oracle of the hypervolume rule's estimate. It follows every ray to every row, afresh."""

import functools

import numpy as np

RAYS = 32
END_OF_BOX = np.float32(1.5)
LEAST_BITS = int(np.float32(2.0**-50).view(np.int32))


def split_mix(state):
    while True:
        state = (state + 0x9E3779B97F4A7C15) % 2**64
        mixed = (state ^ state >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB % 2**64
        yield mixed ^ mixed >> 31


@functools.cache
def directions(objectives):
    """A row for each ray. They are not yet of length 1."""
    draws, shares, columns = split_mix(1), list(range(1, 2 * RAYS, 2)), []
    for objective in range(objectives):
        for i in range(1, RAYS):
            other = (next(draws) >> 32) * (i + 1) >> 32
            shares[i], shares[other] = shares[other], shares[i]
        least, ray = shares.index(1), objective % RAYS
        shares[least], shares[ray] = shares[ray], 1
        columns.append([np.float32(share) / np.float32(4 * RAYS - share) for share in shares])
        columns[-1][ray] = np.float32(1e-4)
    return np.array(columns).T


def logarithm(gaps):
    bits = np.asarray(gaps, np.float32).view(np.int32)
    return (np.maximum(bits, LEAST_BITS) - LEAST_BITS) >> 14


def weights(objectives):
    """Of each ray, once its direction has length 1."""
    return np.where(np.arange(RAYS) < objectives, 0.125, 1)


def scores(points, places):
    """The estimates' leading bits, and then a hash of each point's place in its front."""
    hashes = np.array(places, np.int64) * 0x9E3779B9 % 2**32 >> 8
    return estimates(points).view(np.int64) >> 24 << 24 | hashes


def estimates(points):
    """`points` are scaled to run from 0 to 1."""
    points = points.astype(np.float32)
    rays = directions(points.shape[1])
    slowness = logarithm(1) - logarithm(rays)
    to_end = (logarithm(END_OF_BOX - points)[:, None] + slowness).min(axis=2)
    to_rows = (logarithm(points - points[:, None])[:, :, None] + slowness).max(axis=3)
    to_rows[np.diag_indices(len(points))] = to_end
    lengths = np.minimum(to_end, to_rows.min(axis=1))
    lengths = ((lengths << 14) + LEAST_BITS).view(np.float32).astype(float)
    squares = sum(column**2 for column in rays.T.astype(float))
    cubes = (lengths * lengths * lengths * (squares * np.sqrt(squares) * weights(rays.shape[1]))).T
    while len(cubes) > 1:  # the order of the kernel's additions
        cubes = np.add(*np.split(cubes, 2))
    return cubes[0]
