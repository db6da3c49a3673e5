# SMS-EMOA's rule (Beume, Naujoks and Emmerich 2007): drop the point that adds the least
# hypervolume, and repeat. Spared points never go: on a convex front the ends add least, and a
# search that lost them in every generation would shrink to the middle.
#
# A drop can only enlarge what the others add, so a contribution is brought up to date only
# when it seems to be the least. The cloud is scaled. It may hold dominated points: equal
# violations share a front, and an infinity counts as the nearest finite value.

cdef enum:
    MOST_EXACT_OBJECTIVES = 3  # with more, contributions are estimated along rays
    SWEEP_WORK = 32  # for each point, in steps of a search: what measuring them all costs


cdef inline double height_of(const Cloud* cloud, Size point) noexcept nogil:
    """Return a point's second objective, which is flat if there is only one."""
    return cloud.values[2 * point + 1] if cloud.objectives == 2 else 0


cdef Size link_stairs(
    Worker* worker, Link* links, uint8_t* dropped, const Cloud* cloud, const uint8_t* spared
) noexcept nogil:
    """Link the points from left to right. Drop and count the unspared that add no area."""
    cdef Population points = packed(cloud.values, cloud.count, cloud.objectives, NULL)
    cdef const Index* order = fold_duplicates(worker, &points).order
    cdef Size i, point, previous = NO_POINT, covered = 0
    if stopped(worker):
        return 0
    for i in range(cloud.count):
        point = order[i]
        if previous != NO_POINT and height_of(cloud, previous) <= height_of(cloud, point):
            dropped[point] = not spared[point]
            covered += dropped[point]
            continue
        links[point] = Link(previous, NO_POINT)
        if previous != NO_POINT:
            links[previous].after = point
        previous = point
    return covered


cdef inline Key area_now(const Cloud* cloud, Link link, Size point) noexcept nogil:
    cdef double right = REFERENCE_POINT, top = REFERENCE_POINT
    if link.after != NO_POINT:
        right = cloud.values[link.after * cloud.objectives]
    if link.before != NO_POINT:
        top = height_of(cloud, link.before)
    cdef double width = right - cloud.values[point * cloud.objectives]
    cdef double area = width * (top - height_of(cloud, point))
    return load_bits(&area)


cdef void drop_least_areas(
    Worker* worker, uint8_t* dropped, const Cloud* cloud, const uint8_t* spared, Size drops
) noexcept nogil:
    cdef Link* links = <Link*>take(worker, cloud.count, sizeof(Link))
    cdef Bracket bracket = new_bracket(worker, cloud.count)
    cdef Size i
    cdef Key area
    drops -= link_stairs(worker, links, dropped, cloud, spared)
    if stopped(worker):
        return
    for i in range(cloud.count):
        enter(bracket, i, OUT_OF_PLAY if dropped[i] or spared[i] else area_now(cloud, links[i], i))
        if drops < 0 and dropped[i]:  # more add nothing than must go, so the earliest stay
            dropped[i] = False
            drops += 1
    play_all(bracket, cloud.count)
    while drops and not stopped_after(worker, 32):
        i = winner(bracket).point
        area = area_now(cloud, links[i], i)
        if area == winner(bracket).score:
            unlink_point(links, i, 1)
            dropped[i], drops, area = True, drops - 1, OUT_OF_PLAY
        replay(bracket, i, area)


cdef Size measure_all(
    Worker* worker, Bracket bracket, const Sweeps* sweeps, const uint8_t* dropped,
    const uint8_t* spared,
) noexcept nogil:
    """Enter every point's volume afresh, and return the point that adds least."""
    cdef Scratch note = worker.scratch
    cdef const double* volumes = sweep_volumes(worker, sweeps, dropped)
    cdef Size i
    if stopped(worker):
        return NO_POINT
    for i in range(sweeps.count):
        enter(bracket, i, OUT_OF_PLAY if dropped[i] or spared[i] else load_bits(volumes + i))
    play_all(bracket, sweeps.count)
    release(worker, note)
    return winner(bracket).point


cdef Size search_for_least(
    Worker* worker, Bracket bracket, Limits* limits, const Cloud* cloud, const Index* place_of
) noexcept nogil:
    """Return the point that adds least, or NO_POINT once that has cost as much as a sweep."""
    cdef Size point
    cdef Key volume
    limits.budget = SWEEP_WORK * cloud.count
    while True:
        point = winner(bracket).point
        limits.point = <Key*>cloud.values + 3 * point
        volume = contribution(worker, limits, place_of[point])
        if limits.budget < 0 or stopped(worker):
            return NO_POINT
        if volume <= winner(bracket).score:  # it can have shrunk only by rounding
            return point
        replay(bracket, point, volume)


cdef void drop_least_volumes(
    Worker* worker, uint8_t* dropped, const Cloud* cloud, const uint8_t* spared, Size drops
) noexcept nogil:
    """Each drop takes O(N log N) at worst: searches within a budget, and then one sweep."""
    cdef Bracket bracket = new_bracket(worker, cloud.count)
    cdef Sweeps sweeps = prepare_sweeps(worker, cloud.values, cloud.count)
    cdef Size point = measure_all(worker, bracket, &sweeps, dropped, spared)
    if stopped(worker):
        return
    dropped[point] = True
    if drops == 1:  # as in a steady-state search, which so needs no tree
        return

    cdef Population points = packed(cloud.values, cloud.count, 3, NULL)
    cdef Index* place_of = take_indices(worker, cloud.count)
    cdef Tree tree
    cdef Limits limits = Limits(&tree, NULL, take_keys(worker, 3 * cloud.count), 0, 0)
    cdef Size _drop
    build_tree_of_values(worker, &tree, &points)
    if stopped(worker):
        return
    invert(place_of, tree.rows, cloud.count)
    for _drop in range(1, drops):
        remove_place(&tree, place_of[point])
        replay(bracket, point, OUT_OF_PLAY)
        point = search_for_least(worker, bracket, &limits, cloud, place_of)
        if point == NO_POINT:
            point = measure_all(worker, bracket, &sweeps, dropped, spared)
        if stopped(worker):
            return
        dropped[point] = True


cdef void drop_least_contributors(
    Worker* worker, uint8_t* dropped, Cloud* cloud, const uint8_t* spared, Size drops
) noexcept nogil:
    """Mark in `dropped`, one by one, the unspared points that add least. The cloud is scaled."""
    scale_values(cloud)
    if cloud.objectives == 3:
        drop_least_volumes(worker, dropped, cloud, spared, drops)
    else:
        drop_least_areas(worker, dropped, cloud, spared, drops)
