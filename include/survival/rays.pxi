# The rays along which a point's share of the hypervolume is estimated: Shang, Ishibuchi and Ni
# 2020, and Deng and Zhang 2019.
#
# A ray leaves the point p in a direction w, all of whose components are positive. It enters the
# region that another point q dominates after a way of max_j (q_j - p_j) / w_j.
#
# Gaps, directions and lengths are kept as logarithms of 15 bits. So the division is an addition,
# a vector holds twice as many of them as of floats, and short ways are as precise as long ones.
# The logarithm is Mitchell's (1962): a float's exponent, with the start of its fraction. It is
# within 0.09 of the true one, never falls as its argument grows, and is the same on every CPU.

cdef enum:
    RAYS = 32  # searches were worse with 16
    RAY_LANES = 2 * RAYS  # two vectors of SHORT_LANES
    RAY_SEED = 1
    UNUSED_BITS = 14  # of a float's fraction. The other 9 are the logarithm's.
    FLOAT_BIAS = 127
    LEAST_POWER = -50  # a gap of 2 to this power, or less, has the logarithm 0
    LEAST_BITS = (FLOAT_BIAS + LEAST_POWER) << 23

# Where the box ends in each objective, once that is scaled to run from 0 to 1.
# Searches were worse with 1.1.
cdef float END_OF_BOX = 1.5
# Each objective has one ray that all but keeps its value, and so sees the long thin slab that a
# row at the end of a steep front adds. With 1e-3, a front of three decades lost its ends.
cdef float LEAST_COMPONENT = 1e-4
# Such a ray stands for few directions. At full weight it keeps too many rows at the edges, and a
# failed run then costs a search a tenth of its volume.
cdef double SLAB_RAY_WEIGHT = 0.125

cdef struct Rays:
    # By objective and ray: what dividing by w_j adds to a logarithm. Each stands twice in a row,
    # so that a vector follows half of the rays to two points at once.
    int16_t* slowness
    # By ray: the cube of its direction's length, times any SLAB_RAY_WEIGHT
    double* weights


cdef inline int32_t logarithm(float gap) noexcept nogil:
    """Return the logarithm of a gap of at most END_OF_BOX. That of a negative gap is 0."""
    return (max(float_bits(gap), <int32_t>LEAST_BITS) - <int32_t>LEAST_BITS) >> UNUSED_BITS


cdef Rays new_rays(Worker* worker, Size objectives) noexcept nogil:
    """Return the rays, which depend on nothing but the number of objectives.

    Each objective deals the same RAYS components to the rays, in an order of its own, so none is
    favoured. The components are spread much as the sizes of normal variates are.
    """
    cdef Rays rays
    rays.slowness = <int16_t*>take(worker, objectives * RAY_LANES, sizeof(int16_t))
    rays.weights = <double*>take_zeros(worker, RAYS, sizeof(double))
    cdef uint64_t state = RAY_SEED
    cdef Index[RAYS] shares
    cdef Size ray, j
    cdef float component
    cdef int16_t* pair
    if stopped(worker):
        return rays
    for ray in range(RAYS):
        shares[ray] = 2 * ray + 1
    for j in range(objectives):
        shuffle(shares, RAYS, &state)
        for ray in range(RAYS):  # the least component goes to a ray that has had none yet
            if shares[ray] == 1:
                shares[ray] = shares[j % RAYS]
                shares[j % RAYS] = 1
        for ray in range(RAYS):
            component = <float>shares[ray] / <float>(4 * RAYS - shares[ray])
            if shares[ray] == 1:
                component = LEAST_COMPONENT
            pair = rays.slowness + j * RAY_LANES + 2 * ray
            pair[0] = pair[1] = logarithm(1) - logarithm(component)
            rays.weights[ray] += <double>component * component
    for ray in range(RAYS):
        rays.weights[ray] *= sqrt(rays.weights[ray])
        if ray < objectives:
            rays.weights[ray] *= SLAB_RAY_WEIGHT
    return rays


cdef inline double sum_of_cubes(const Rays* rays, const int16_t* lengths) noexcept nogil:
    """Return a point's estimate, from two logarithms for each ray. The less is its length.

    Searches were worse with the power M. The order of the additions is fixed, and lets vectors
    make them.
    """
    cdef double[RAYS] cubes
    cdef double length
    cdef int32_t least
    cdef Size ray
    for ray in range(RAYS):
        least = min(lengths[2 * ray], lengths[2 * ray + 1])
        length = bits_as_float((least << UNUSED_BITS) + <int32_t>LEAST_BITS)
        cubes[ray] = length * length * length * rays.weights[ray]
    for ray in range(16):
        cubes[ray] += cubes[ray + 16]
    for ray in range(8):
        cubes[ray] += cubes[ray + 8]
    for ray in range(4):
        cubes[ray] += cubes[ray + 4]
    return (cubes[0] + cubes[2]) + (cubes[1] + cubes[3])
