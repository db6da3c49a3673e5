# How far a point's rays run before they leave the box, or enter what another point dominates.
#
# A leaf has few enough points for each to meet all the others. With many objectives, a tree's
# boxes would rule out too few of them to pay.

cdef enum:
    STRIP = 32  # points whose gaps are measured together
    TIE_BITS = 24  # the last bits of a score, which decide between equal estimates

cdef struct Ways:  # to two points, which take turns in the lanes
    Shorts first_rays, last_rays

cdef struct Leaf:
    const Rays* rays
    const Index* points  # by member: which of the cloud's points it is
    Size objectives
    Size count  # of members that are left. They have the first places.
    float* strips  # by STRIP places: that many values of each objective
    Index* member_at  # by place
    Index* place_of  # by member
    float* origin  # the point that is being traced
    int16_t* gaps  # by objective: from the origin to each point of a strip, as logarithms


cdef inline float* point_in(const Leaf* leaf, size_t place) noexcept nogil:
    """Return a point's first objective. Each of the others is STRIP floats further on."""
    return leaf.strips + place // STRIP * STRIP * leaf.objectives + place % STRIP


cdef inline void hide_point(Leaf* leaf, Size place) noexcept nogil:
    """Move a point to the end of the box, where it shortens no ray."""
    point_in(leaf, place)[0] = END_OF_BOX


cdef Leaf new_leaf(
    Worker* worker, const Cloud* cloud, const Rays* rays, const Index* points, Size count
) noexcept nogil:
    """Return a leaf whose members are the listed points of a scaled cloud."""
    cdef Size i, j, objectives = cloud.objectives, places = (count + STRIP - 1) // STRIP * STRIP
    cdef Leaf leaf = Leaf(
        rays=rays,
        points=points,
        objectives=objectives,
        count=count,
        strips=<float*>take_zeros(worker, places, objectives * sizeof(float)),
        member_at=take_indices(worker, count),
        place_of=take_indices(worker, count),
        origin=<float*>take(worker, objectives, sizeof(float)),
        gaps=<int16_t*>take(worker, objectives, STRIP * sizeof(int16_t)),
    )
    cdef float* target
    if stopped(worker):
        return leaf
    count_up(leaf.member_at, 0, count)
    count_up(leaf.place_of, 0, count)
    for i in range(count):
        target = point_in(&leaf, i)
        for j in range(objectives):
            target[j * STRIP] = <float>cloud.values[points[i] * objectives + j]
    for i in range(count, places):
        hide_point(&leaf, i)
    return leaf


cdef void remove_member(Leaf* leaf, Size member) noexcept nogil:
    """Take a member out for good. The last one moves into its place."""
    cdef Size j, place = leaf.place_of[member], last = leaf.count - 1
    cdef const float* source = point_in(leaf, last)
    cdef float* target = point_in(leaf, place)
    for j in range(leaf.objectives):
        target[j * STRIP] = source[j * STRIP]
    leaf.member_at[place] = leaf.member_at[last]
    leaf.place_of[leaf.member_at[place]] = place
    hide_point(leaf, last)
    leaf.count = last


cdef inline void measure_gaps(Leaf* leaf, Size first_place) noexcept nogil:
    cdef const float* strip = point_in(leaf, first_place)
    cdef const float* origin = leaf.origin
    cdef int16_t* gaps = leaf.gaps
    cdef float[STRIP] differences
    cdef Size i, j, objectives = leaf.objectives
    for j in range(objectives):
        vectorise_within()
        for i in range(STRIP):
            differences[i] = strip[j * STRIP + i] - origin[j]
        for i in range(STRIP):
            gaps[j * STRIP + i] = logarithm(differences[i])


cdef inline Ways ways_across(int32_t two_gaps, const int16_t* slowness) noexcept nogil:
    """Return how far each ray runs to cross two points' gaps in one objective."""
    cdef Shorts gaps = shorts_splat(two_gaps)
    cdef Ways ways
    ways.first_rays = shorts_add(gaps, shorts_load(slowness))
    ways.last_rays = shorts_add(gaps, shorts_load(slowness + RAYS))
    return ways


cdef inline Ways longer(Ways a, Ways b) noexcept nogil:
    a.first_rays = shorts_max(a.first_rays, b.first_rays)
    a.last_rays = shorts_max(a.last_rays, b.last_rays)
    return a


cdef inline Ways shorter(Ways a, Ways b) noexcept nogil:
    a.first_rays = shorts_min(a.first_rays, b.first_rays)
    a.last_rays = shorts_min(a.last_rays, b.last_rays)
    return a


cdef inline Ways ways_to_four(
    const int16_t* gaps, const int16_t* slowness, Size objectives
) noexcept nogil:
    """Return the shorter ways to two pairs of a strip, which share each load of the directions."""
    cdef const int32_t* pairs = <const int32_t*>gaps
    cdef Ways first = ways_across(pairs[0], slowness), second = ways_across(pairs[1], slowness)
    cdef Size _objective
    for _objective in range(1, objectives):
        pairs += STRIP // 2
        slowness += RAY_LANES
        first = longer(first, ways_across(pairs[0], slowness))
        second = longer(second, ways_across(pairs[1], slowness))
    return shorter(first, second)


cdef inline Ways start_rays(Leaf* leaf, Size place) noexcept nogil:
    """Make the point in that place the origin. Return its ways to the end of the box."""
    cdef const float* point = point_in(leaf, place)
    cdef Ways lengths
    cdef int32_t gap
    cdef Size j
    lengths.first_rays = lengths.last_rays = shorts_splat(INT16_MAX << 16 | INT16_MAX)
    for j in range(leaf.objectives):
        leaf.origin[j] = point[j * STRIP]
        gap = logarithm(END_OF_BOX - leaf.origin[j])
        lengths = shorter(lengths, ways_across(gap << 16 | gap, leaf.rays.slowness + j * RAY_LANES))
    return lengths


cdef inline Key scattered_score(double estimate, uint32_t point) noexcept nogil:
    """Return the estimate's bits, with a hash of the point in place of the last ones.

    If ties went by row, a run of equal estimates would keep a block of neighbouring rows.
    Multiples of the golden ratio spread the rows that stay evenly through the run.
    """
    cdef uint32_t scattered = point * <uint32_t>0x9E3779B9
    return load_bits(&estimate) >> TIE_BITS << TIE_BITS | scattered >> (32 - TIE_BITS)


cdef Key estimate_of(Leaf* leaf, Size member) noexcept nogil:
    """Return the estimate of what a member adds to the leaf, as a bracket's score."""
    cdef Size i, first = 0, place = leaf.place_of[member], objectives = leaf.objectives
    cdef const int16_t* slowness = leaf.rays.slowness
    cdef int16_t[RAY_LANES] final_lengths
    cdef Ways lengths = start_rays(leaf, place)
    hide_point(leaf, place)
    while first < leaf.count:
        measure_gaps(leaf, first)
        for i in range(0, min(leaf.count - first, STRIP), 4):
            lengths = shorter(lengths, ways_to_four(leaf.gaps + i, slowness, objectives))
        first += STRIP
    point_in(leaf, place)[0] = leaf.origin[0]
    shorts_store(final_lengths, lengths.first_rays)
    shorts_store(final_lengths + RAYS, lengths.last_rays)
    return scattered_score(sum_of_cubes(leaf.rays, final_lengths), leaf.points[member])
