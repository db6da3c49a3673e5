# The hypervolume rule for many objectives: drop the point whose estimate is least, and repeat.
#
# A drop can only lengthen the rays of the others, so an estimate is brought up to date only when
# it seems to be the least.

cdef enum:
    PENALTY_GAP = 1000  # in ranges of the objective's other values


cdef void clamp_penalty(Cloud* cloud, Size objective) noexcept nogil:
    """Let a penalty count as an infinity does: as the worst of the objective's other values.

    A penalty is a worst value that several points share, far beyond all the others. It would
    leave them no range, and a search would neglect that objective. A lone far value must stay,
    for it may be the first point that a search has found in a new region.
    """
    cdef double* values = cloud.values + objective
    cdef double value, low = cloud.lows[objective], worst = low, next_worst = low
    cdef Size i, holders = 0
    for i in range(cloud.count):
        worst = max(worst, values[i * cloud.objectives])
    for i in range(cloud.count):
        value = values[i * cloud.objectives]
        holders += value == worst
        next_worst = max(next_worst, value if value < worst else low)
    if holders < 2 or not 0 < next_worst - low < (worst - next_worst) / PENALTY_GAP:
        return
    for i in range(cloud.count):
        values[i * cloud.objectives] = min(values[i * cloud.objectives], next_worst)
    cloud.widths[objective] = next_worst - low


cdef void drop_least_estimates(
    Worker* worker, uint8_t* dropped, Cloud* cloud, Size drops
) noexcept nogil:
    """Mark in `dropped`, one by one, the points that seem to add least. The cloud is scaled."""
    cdef Bracket bracket = new_bracket(worker, cloud.count)
    cdef Index* drops_then = take_indices(worker, cloud.count)  # by point: at its last estimate
    cdef Tracer tracer
    cdef Size j, place, point
    cdef Key estimate
    for j in range(cloud.objectives):
        if not stopped_after(worker, 2 * cloud.count):
            clamp_penalty(cloud, j)
    scale_values(cloud)
    start_tracer(worker, &tracer, cloud)
    if stopped(worker):
        return
    for place in range(cloud.count):
        point = tracer.tree.rows[place]
        enter(bracket, point, estimate_of(&tracer, point))
        drops_then[point] = drops
        if stopped_after(worker, tracer.work):
            return
    play_all(bracket, cloud.count)

    while drops and not stopped_after(worker, tracer.work):
        point = winner(bracket).point
        estimate = winner(bracket).score
        if drops_then[point] != drops:
            drops_then[point] = drops
            estimate = estimate_of(&tracer, point)
        if estimate == winner(bracket).score:
            remove_point(&tracer, point)
            dropped[point] = True
            drops -= 1
            estimate = OUT_OF_PLAY
        replay(bracket, point, estimate)
