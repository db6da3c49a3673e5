# Pruned crowding (Kukkonen and Deb 2006): drop the most crowded point, and repeat.
#
# Each objective's order is a doubly linked list. A drop can only widen the gaps of others,
# so a distance is brought up to date only when it seems to be the least.

cdef enum:
    NO_POINT = -1

cdef struct Link:
    Index before, after

cdef struct Pruner:
    const Cloud* cloud
    Link* links  # point by point, for each objective. In a flat one a point links to itself.


cdef void link_objective(Worker* worker, Pruner* pruner, Size objective) noexcept nogil:
    cdef Size i, count = pruner.cloud.count, objectives = pruner.cloud.objectives
    cdef Scratch note = worker.scratch
    cdef Key* keys = take_keys(worker, count)
    cdef Index* padded = take_indices(worker, count + 2)
    cdef Link* links = pruner.links + objective
    if stopped(worker):
        return
    for i in range(count):
        keys[i] = pruner.cloud.keys[i * objectives + objective]
    sort_indices(worker, padded + 1, keys, count, NULL, NULL)
    if stopped(worker):
        return
    padded[0] = padded[count + 1] = NO_POINT
    if keys[padded[1]] == keys[padded[count]]:
        for i in range(count):
            links[i * objectives] = Link(i, i)
    else:
        for i in range(count):
            links[padded[i + 1] * objectives] = Link(padded[i], padded[i + 2])
    release(worker, note)


cdef inline Key distance_now(const Pruner* pruner, Size point) noexcept nogil:
    cdef Size j, objectives = pruner.cloud.objectives
    cdef const Link* links = pruner.links + point * objectives
    cdef const double* values = pruner.cloud.values
    cdef double gap, distance = 0
    for j in range(objectives):
        if (links[j].before | links[j].after) < 0:
            return INFINITY_KEY
        gap = values[links[j].after * objectives + j] - values[links[j].before * objectives + j]
        distance += gap / pruner.cloud.widths[j]
    return load_bits(&distance)


cdef inline void unlink_point(Link* links, Size point, Size lists) noexcept nogil:
    """Take a point out of every list, by rewriting its neighbours' links. Each has `lists`."""
    cdef Size j
    cdef Link link
    for j in range(lists):
        link = links[point * lists + j]
        if link.before != NO_POINT:
            links[link.before * lists + j].after = link.after
        if link.after != NO_POINT:
            links[link.after * lists + j].before = link.before


cdef void prune(
    Worker* worker, uint8_t* dropped, const Cloud* cloud, const uint8_t* spared, Size drops,
    double* distances,
) noexcept nogil:
    """Mark in `dropped`, one by one, the unspared points that are most crowded.

    `distances`, unless NULL, get each point's distance at its drop, or at the end.
    """
    cdef Size i, count = cloud.count
    cdef Link* links = <Link*>take(worker, count * cloud.objectives, sizeof(Link))
    cdef Bracket bracket = new_bracket(worker, count)
    cdef Pruner pruner = Pruner(cloud, links)
    cdef Key distance
    for i in range(cloud.objectives):
        link_objective(worker, &pruner, i)
    if stopped(worker):
        return
    for i in range(count):
        enter(bracket, i, OUT_OF_PLAY if spared[i] else distance_now(&pruner, i))
    play_all(bracket, count)
    while drops and winner(bracket).score < OUT_OF_PLAY:
        if stopped_after(worker, 8 * cloud.objectives + 16):
            return
        i = winner(bracket).point
        distance = distance_now(&pruner, i)
        if distance == winner(bracket).score:
            if distances != NULL:
                distances[i] = bits_as_double(distance)
            unlink_point(links, i, cloud.objectives)
            dropped[i], drops, distance = True, drops - 1, OUT_OF_PLAY
        replay(bracket, i, distance)
    if distances == NULL:
        return
    for i in range(count):
        if not dropped[i]:
            distances[i] = INFINITY if spared[i] else bits_as_double(distance_now(&pruner, i))
