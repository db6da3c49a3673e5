# How far a point's rays run before they leave the box, or enter what another point dominates.
#
# The points are in a tree, as floats. The lower corner of a node's box dominates all that is in
# it, so a node is opened only if that corner would shorten a ray. Points are only ever removed,
# so a ray that is down to the length that it had last time can be shortened no more.

cdef struct Ways:  # along each ray, to two entries, which so share each load of the directions
    Shorts first, second

cdef struct Tracer:
    Tree tree
    Rays rays
    float* corners  # the tree's keys as floats, in the same order
    Index* place_of  # by point
    int16_t* traced  # by point and ray: its length when the point was last traced, or 0
    # The rest is about the point that is being traced.
    float* origin
    int16_t* last_lengths  # its part of `traced`
    int16_t* lengths  # by ray: the shortest way so far
    int32_t* gaps  # by objective: from the origin to each entry of a node, as paired logarithms
    int16_t* ways  # by storey, entry and ray: no point under that entry is nearer
    Size work


cdef inline float* corners_of(const Tracer* tracer, Size height, Size node) noexcept nogil:
    """Return the lower corners of a node's entries: FAN floats of each objective."""
    cdef Size start = tracer.tree.storeys[height].lows - tracer.tree.storeys[0].lows
    return tracer.corners + start + node * tracer.tree.objectives * FAN


cdef inline float* point_in(const Tracer* tracer, size_t place) noexcept nogil:
    """Return a point's first objective. Each of the others is FAN floats further on."""
    return corners_of(tracer, 0, place // FAN) + place % FAN


cdef inline void hide_point(Tracer* tracer, Size place) noexcept nogil:
    """Move a point to the end of the box, where it shortens no ray."""
    point_in(tracer, place)[0] = END_OF_BOX


cdef inline Size points_left(const Tracer* tracer, Size node) noexcept nogil:
    """Return how many points a node still has. They are its first entries."""
    return bit_length(tracer.tree.storeys[0].live[node])


cdef void remove_point(Tracer* tracer, Size point) noexcept nogil:
    """Take a point out for good. The last one of its node moves into its place."""
    cdef Size j, place = tracer.place_of[point], node = place // FAN
    cdef Size last = node * FAN + points_left(tracer, node) - 1
    for j in range(tracer.tree.objectives):
        point_in(tracer, place)[j * FAN] = point_in(tracer, last)[j * FAN]
    tracer.tree.rows[place] = tracer.tree.rows[last]
    tracer.place_of[tracer.tree.rows[place]] = place
    hide_point(tracer, last)
    remove_place(&tracer.tree, last)


cdef void start_tracer(Worker* worker, Tracer* tracer, const Cloud* cloud) noexcept nogil:
    """Put the points of a scaled cloud in a tree."""
    cdef Size i, objectives = cloud.objectives, keys = tree_keys(cloud.count, objectives)
    cdef Population points = packed(cloud.values, cloud.count, objectives, NULL)
    build_tree_of_values(worker, &tracer.tree, &points)
    tracer.rays = new_rays(worker, objectives)
    tracer.corners = <float*>take(worker, keys, sizeof(float))
    tracer.place_of = take_indices(worker, cloud.count)
    tracer.traced = <int16_t*>take_zeros(worker, cloud.count, RAYS * sizeof(int16_t))
    tracer.origin = <float*>take(worker, objectives, sizeof(float))
    tracer.lengths = <int16_t*>take(worker, RAYS, sizeof(int16_t))
    tracer.gaps = <int32_t*>take(worker, objectives, FAN * sizeof(int32_t))
    tracer.ways = <int16_t*>take(worker, TREE_STOREYS * FAN * RAYS, sizeof(int16_t))
    if stopped(worker):
        return
    invert(tracer.place_of, tracer.tree.rows, cloud.count)
    for i in range(keys):
        tracer.corners[i] = <float>(<double*>tracer.tree.storeys[0].lows)[i]
    for i in range(cloud.count, nodes_for(cloud.count) * FAN):  # copies that pad the last node
        hide_point(tracer, i)


cdef inline void measure_gaps(Tracer* tracer, Size height, Size node) noexcept nogil:
    cdef const float* corners = corners_of(tracer, height, node)
    cdef const float* origin = tracer.origin
    cdef int32_t* gaps = tracer.gaps
    cdef float[FAN] differences
    cdef Size i, j, objectives = tracer.tree.objectives
    for j in range(objectives):
        vectorise_within()
        for i in range(FAN):
            differences[i] = corners[j * FAN + i] - origin[j]
        for i in range(FAN):
            gaps[j * FAN + i] = paired_logarithm(differences[i])
    tracer.work += 4 * objectives


cdef inline Ways ways_to(const Tracer* tracer, Size entry) noexcept nogil:
    """Return the ways to an entry and to the next one, of the node whose gaps are known."""
    cdef const int32_t* gaps = tracer.gaps + entry
    cdef Shorts slowness = shorts_load(tracer.rays.slowness)
    cdef Ways ways
    cdef Size j
    ways.first = shorts_add(shorts_splat(gaps[0]), slowness)
    ways.second = shorts_add(shorts_splat(gaps[1]), slowness)
    for j in range(1, tracer.tree.objectives):
        slowness = shorts_load(tracer.rays.slowness + j * RAYS)
        ways.first = shorts_max(ways.first, shorts_add(shorts_splat(gaps[j * FAN]), slowness))
        ways.second = shorts_max(ways.second, shorts_add(shorts_splat(gaps[j * FAN + 1]), slowness))
    return ways


cdef inline void meet_points(Tracer* tracer, Size node) noexcept nogil:
    """Shorten the rays by the points of a node."""
    cdef Shorts lengths = shorts_load(tracer.lengths)
    cdef Ways ways
    cdef Size entry
    measure_gaps(tracer, 0, node)
    for entry in range(0, points_left(tracer, node), 2):
        ways = ways_to(tracer, entry)
        lengths = shorts_min(lengths, shorts_min(ways.first, ways.second))
    shorts_store(tracer.lengths, lengths)


cdef inline uint32_t bound_entries(
    int16_t* bounds, Tracer* tracer, Size height, Size node
) noexcept nogil:
    """Write the least ways to each box of a node. Return a bit for each that may shorten a ray."""
    cdef Shorts lengths = shorts_load(tracer.lengths), least = shorts_load(tracer.last_lengths)
    cdef Ways ways
    cdef Size entry
    cdef uint32_t near = 0
    measure_gaps(tracer, height, node)
    for entry in range(0, bit_length(tracer.tree.storeys[height].live[node]), 2):
        ways = ways_to(tracer, entry)
        ways.first = shorts_max(ways.first, least)
        ways.second = shorts_max(ways.second, least)
        shorts_store(bounds + entry * RAYS, ways.first)
        shorts_store(bounds + (entry + 1) * RAYS, ways.second)
        near |= <uint32_t>shorts_any_less(ways.first, lengths) << entry
        near |= <uint32_t>shorts_any_less(ways.second, lengths) << (entry + 1)
    return near


cdef void meet_boxes(Tracer* tracer, Size height, Size node, uint32_t met) noexcept nogil:
    """Shorten the rays by all that is under a node, but for the entries with a bit in `met`."""
    cdef int16_t* bounds = tracer.ways + height * FAN * RAYS
    cdef uint32_t left = tracer.tree.storeys[height].live[node] & ~met
    cdef Size entry
    left &= bound_entries(bounds, tracer, height, node)
    while left:
        entry = lowest_bit(left)
        left &= left - 1
        if not shorts_any_less(shorts_load(bounds + entry * RAYS), shorts_load(tracer.lengths)):
            continue
        if height == 1:
            meet_points(tracer, node * FAN + entry)
        else:
            meet_boxes(tracer, height - 1, node * FAN + entry, 0)


cdef inline void start_rays(Tracer* tracer, Size place) noexcept nogil:
    """Let the rays run from the point in that place to the end of the box."""
    cdef const float* point = point_in(tracer, place)
    cdef Shorts gap, slowness, lengths = shorts_splat(INT16_MAX << 16 | INT16_MAX)
    cdef Size j
    for j in range(tracer.tree.objectives):
        tracer.origin[j] = point[j * FAN]
        gap = shorts_splat(paired_logarithm(END_OF_BOX - point[j * FAN]))
        slowness = shorts_load(tracer.rays.slowness + j * RAYS)
        lengths = shorts_min(lengths, shorts_add(gap, slowness))
    shorts_store(tracer.lengths, lengths)


cdef Key estimate_of(Tracer* tracer, Size point) noexcept nogil:
    """Return the estimate of what a point adds, as a bracket's score.

    The search starts at the point's own node and goes outwards, so the rays are soon short.
    """
    cdef Size height, place = tracer.place_of[point], node = place // FAN
    tracer.last_lengths = tracer.traced + point * RAYS
    tracer.work = RAYS
    start_rays(tracer, place)
    hide_point(tracer, place)
    meet_points(tracer, node)
    point_in(tracer, place)[0] = tracer.origin[0]
    for height in range(1, tracer.tree.top + 1):
        meet_boxes(tracer, height, node // FAN, 1u << node % FAN)
        node //= FAN
    shorts_store(tracer.last_lengths, shorts_load(tracer.lengths))
    cdef double estimate = sum_of_cubes(&tracer.rays, tracer.lengths)
    return load_bits(&estimate)
