# NSGA-III's niching (Deb and Jain 2014). Each point belongs to the nearest direction. Again
# and again, a direction with the fewest survivors gets one more: its closest point if it has
# none, and otherwise any. So each point has a turn, and those with the earliest survive.

cdef struct Niche:
    Index held  # survivors so far
    Index closest  # of the last front's points
    double distance  # of that point


cdef double distance_to_line(
    const double* unit, double length, const double* direction, Size objectives
) noexcept nogil:
    """Squared, from the point `length` along `unit`."""
    cdef double offset, along = 0, distance = 0
    cdef Size j
    for j in range(objectives):
        along += unit[j] * direction[j]
    for j in range(objectives):
        offset = unit[j] - along * direction[j]
        distance += offset * offset
    return distance * length * length


cdef void drop_by_niche(
    Worker* worker, uint8_t* dropped, Cloud* cloud, Size settled, Size keep,
    const Population* directions, uint64_t* random_state,
) noexcept nogil:
    """Mark in `dropped` all but `keep` of the points after the first `settled`, which survive.

    The cloud's points are scaled to length 1.
    """
    cdef Size i, objectives = cloud.objectives, count = cloud.count - settled
    cdef const double* units = <double*>directions.values
    cdef Tree tree
    cdef Niche* niches = <Niche*>take(worker, directions.rows, sizeof(Niche))
    cdef Key* turns = take_keys(worker, count)  # at first, each point's direction
    cdef Niche* niche
    cdef double* point
    cdef double length, distance
    cdef Key chord
    cdef Index place
    build_tree_of_values(worker, &tree, directions)
    if stopped(worker):
        return
    for i in range(directions.rows):
        niches[i] = Niche(0, NO_POINT, INFINITY)
    for i in range(cloud.count):
        point = cloud.values + i * objectives
        length = make_unit(point, objectives)  # then the shortest chord is the least angle
        if length == 0:  # the ideal point is on every line, which a search would find slowly
            place = 0
        elif find_nearest(worker, &tree, point, &chord, &place, 1):
            place = tree.rows[place]
        else:
            return
        niche = niches + place
        if i < settled:
            niche.held += 1
            continue
        turns[i - settled] = place
        distance = distance_to_line(point, length, units + place * objectives, objectives)
        if niche.held == 0 and distance < niche.distance:
            niche.closest, niche.distance = i - settled, distance
    for i in range(count):
        niche = niches + turns[i]
        turns[i] = 0 if niche.closest == i else max(niche.held, 1)
        niche.held = max(niche.held, turns[i] + 1)
        if random_state != NULL:
            turns[i] = turns[i] << 32 | next_random(random_state) >> 32
    drop_all_but_least(worker, dropped, turns, count, keep)
