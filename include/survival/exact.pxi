# The hypervolume rule for up to three objectives, where contributions are exact.
#
# A drop can only enlarge what the others add, so a contribution is brought up to date only
# when it seems to be the least. The cloud is scaled. It may hold dominated points, since equal
# violations share a front.
#
# To "thin" is to drop points one by one, and write each one's contribution at its drop. The scores
# of the points that stay must be OUT_OF_PLAY at the start, and are left so.


cdef inline double height_of(const Cloud* cloud, Size point) noexcept nogil:
    """Return a point's second objective, which is flat if there is only one."""
    return cloud.values[2 * point + 1] if cloud.objectives == 2 else 0


cdef void link_stairs(Worker* worker, Link* links, const Cloud* cloud) noexcept nogil:
    """Link the points from left to right. One that adds no area is linked to itself."""
    cdef Population points = packed(cloud.values, cloud.count, cloud.objectives, NULL)
    cdef const Index* order = fold_duplicates(worker, &points).order
    cdef Size i, point, previous = NO_POINT
    if stopped(worker):
        return
    for i in range(cloud.count):
        point = order[i]
        if previous != NO_POINT and height_of(cloud, previous) <= height_of(cloud, point):
            links[point] = Link(point, point)
            continue
        links[point] = Link(previous, NO_POINT)
        if previous != NO_POINT:
            links[previous].after = point
        previous = point


cdef inline Key area_now(const Cloud* cloud, Link link, Size point) noexcept nogil:
    cdef double right = REFERENCE_POINT, top = REFERENCE_POINT
    if link.after != NO_POINT:
        right = cloud.values[link.after * cloud.objectives]
    if link.before != NO_POINT:
        top = height_of(cloud, link.before)
    cdef double width = right - cloud.values[point * cloud.objectives]
    cdef double area = width * (top - height_of(cloud, point))
    return load_bits(&area)


cdef void measure_areas(Worker* worker, Key* areas, const Cloud* cloud) noexcept nogil:
    """Write the bits of the area that each point adds."""
    cdef Link* links = <Link*>take(worker, cloud.count, sizeof(Link))
    cdef Size i
    link_stairs(worker, links, cloud)
    if stopped(worker):
        return
    for i in range(cloud.count):
        areas[i] = area_now(cloud, links[i], i)


cdef void thin_by_areas(
    Worker* worker, Key* scores, const Cloud* cloud, const uint8_t* spared, Size drops
) noexcept nogil:
    cdef Link* links = <Link*>take(worker, cloud.count, sizeof(Link))
    cdef Bracket bracket = new_bracket(worker, cloud.count)
    cdef Size i
    cdef Key area
    link_stairs(worker, links, cloud)
    if stopped(worker):
        return
    for i in range(cloud.count):
        enter(bracket, i, OUT_OF_PLAY if spared[i] else area_now(cloud, links[i], i))
    play_all(bracket, cloud.count)
    while drops and not stopped_after(worker, 32):
        i = winner(bracket).point
        area = area_now(cloud, links[i], i)
        if area == winner(bracket).score:
            unlink_point(links, i, 1)
            scores[i], drops, area = area, drops - 1, OUT_OF_PLAY
        replay(bracket, i, area)


cdef void measure_volumes(Worker* worker, Key* volumes, const Cloud* cloud) noexcept nogil:
    """Write the bits of the volume that each point adds."""
    cdef Sweep sweep = prepare_sweep(worker, cloud.values, cloud.count)
    cdef const double* swept = sweep_volumes(worker, &sweep)
    if not stopped(worker):
        memcpy(volumes, swept, cloud.count * sizeof(Key))


cdef void thin_by_scans(
    Worker* worker, Key* scores, Bracket bracket, const Sweep* sweep, Size drops
) noexcept nogil:
    """The bracket holds what each point adds at first."""
    cdef Scan scan = new_scan(worker, sweep)
    cdef Index* others = take_indices(worker, sweep.count)
    cdef Tread* stairs = <Tread*>take(worker, sweep.count + 3, sizeof(Tread))
    cdef Size point, count
    cdef double volume
    while drops and not stopped_after(worker, sweep.count):
        point = winner(bracket).point
        count = scan_for_limits(others, &scan, point)
        volume = volume_within(stairs, sweep.points, point, others, count)
        if load_bits(&volume) > winner(bracket).score:  # it can have shrunk only by rounding
            replay(bracket, point, load_bits(&volume))
        if winner(bracket).point == point:
            scores[point] = winner(bracket).score
            hide_from_scan(&scan, point)
            replay(bracket, point, OUT_OF_PLAY)
            drops -= 1


cdef void thin_by_volumes(
    Worker* worker, Key* scores, const Cloud* cloud, const uint8_t* spared, Size drops
) noexcept nogil:
    cdef Bracket bracket = new_bracket(worker, cloud.count)
    cdef Sweep sweep = prepare_sweep(worker, cloud.values, cloud.count)
    cdef const double* volumes = sweep_volumes(worker, &sweep)
    cdef Size i
    if stopped(worker):
        return
    for i in range(cloud.count):
        enter(bracket, i, OUT_OF_PLAY if spared[i] else load_bits(volumes + i))
    play_all(bracket, cloud.count)
    if drops == 1:  # as in a steady-state search, which so needs no scan
        scores[winner(bracket).point] = winner(bracket).score
    else:
        thin_by_scans(worker, scores, bracket, &sweep, drops)
