# The hypervolume rule in time that is linear in the number of points.
#
# The points are divided among the leaves of a k-d tree, and each leaf is judged as if it were
# alone. It drops its least point, and repeats, noting each one's score. A round then drops the
# least scores of all the leaves, so a crowded leaf loses more than a sparse one. The next round
# divides the survivors anew. A front that fits one leaf takes one round.

cdef enum:
    MOST_EXACT_OBJECTIVES = 3  # with more, contributions are estimated along rays
    # A front of up to this many points is one leaf, and so loses nothing to the leaves' borders.
    MOST_EXACT_POINTS = 4096
    MOST_ESTIMATED_POINTS = 256
    # The leaves of a larger front. A point meets all of its leaf, so the time grows with these.
    EXACT_LEAF_POINTS = 1024
    ESTIMATED_LEAF_POINTS = 200
    LEAF_KEEPS_ONE_IN = 3  # at least, in a round that has several leaves

cdef struct Round:
    const Cloud* cloud
    const Rays* rays  # only for estimates
    const uint8_t* spared  # by point; only for exact contributions
    Index* points  # leaf by leaf
    Key* scores  # beside them
    Size count, leaves
    Size drops  # of each leaf


cdef inline Size leaf_start(const Round* current, Size leaf) noexcept nogil:
    """Return where a leaf's points begin. The leaves differ in size by at most one."""
    return leaf * current.count // current.leaves


cdef Size widest_objective(
    Worker* worker, const Cloud* cloud, const Index* points, Size count
) noexcept nogil:
    """Return the objective in which the listed points of a scaled cloud have the widest range."""
    cdef Scratch note = worker.scratch
    cdef Size i, j, widest = 0, objectives = cloud.objectives
    cdef double* lows = <double*>take(worker, objectives, sizeof(double))
    cdef double* highs = <double*>take_zeros(worker, objectives, sizeof(double))
    cdef const double* point
    if stopped_after(worker, count * objectives):
        return 0
    for j in range(objectives):
        lows[j] = 1
    for i in range(count):
        point = cloud.values + points[i] * objectives
        for j in range(objectives):
            lows[j] = min(lows[j], point[j])
            highs[j] = max(highs[j], point[j])
    for j in range(objectives):
        if highs[j] - lows[j] > highs[widest] - lows[widest]:
            widest = j
    release(worker, note)
    return widest


cdef void split_leaves(Worker* worker, Round* current, Size first, Size end) noexcept nogil:
    """Divide the points of leaves `first` to `end` - 1 among them. This overwrites the scores."""
    if end - first == 1:
        return
    cdef Size middle = (first + end) // 2, start = leaf_start(current, first)
    cdef Size i, count = leaf_start(current, end) - start
    cdef Index* points = current.points + start
    cdef const double* values = current.cloud.values
    values += widest_objective(worker, current.cloud, points, count)
    if stopped(worker):
        return
    for i in range(count):
        current.scores[i] = load_bits(values + points[i] * current.cloud.objectives)
    split_at(current.scores, points, count, leaf_start(current, middle) - start)
    split_leaves(worker, current, first, middle)
    split_leaves(worker, current, middle, end)


cdef void thin_exactly(
    Worker* worker, const Round* current, Size start, Size count
) noexcept nogil:
    """Thin a leaf, as a cloud of its own."""
    cdef const Index* points = current.points + start
    cdef Key* scores = current.scores + start
    cdef Cloud leaf = current.cloud[0]
    cdef Population whole = packed(leaf.values, leaf.count, leaf.objectives, NULL)
    cdef uint8_t* spared = <uint8_t*>take(worker, count, 1)
    cdef Size i
    leaf.count, leaf.keys = count, NULL
    leaf.values = <double*>copy_rows(worker, &whole, points, count).values
    if stopped(worker):
        return
    for i in range(count):
        spared[i] = current.spared[points[i]]
        scores[i] = OUT_OF_PLAY
    if leaf.objectives == 3:
        thin_by_volumes(worker, scores, &leaf, spared, current.drops)
    else:
        thin_by_areas(worker, scores, &leaf, spared, current.drops)


cdef void score_leaf(Worker* worker, void* context, Size task) noexcept nogil:
    """Write the scores of one leaf: at its drops, or as they stand if the round has no drops."""
    cdef const Round* current = <Round*>context
    cdef Scratch note = worker.scratch
    cdef Size start = leaf_start(current, task), count = leaf_start(current, task + 1) - start
    cdef Leaf leaf
    if current.cloud.objectives <= MOST_EXACT_OBJECTIVES:
        thin_exactly(worker, current, start, count)
    else:
        leaf = new_leaf(worker, current.cloud, current.rays, current.points + start, count)
        if current.drops:
            thin_by_estimates(worker, current.scores + start, &leaf, current.drops)
        else:
            estimate_members(worker, current.scores + start, &leaf)
    release(worker, note)


cdef Round first_round(
    Worker* worker, const Cloud* cloud, const Rays* rays, const uint8_t* spared
) noexcept nogil:
    """Return a round of all the cloud's points."""
    cdef Index* points = take_indices(worker, cloud.count)
    cdef Key* scores = take_keys(worker, cloud.count)
    if not stopped(worker):
        count_up(points, 0, cloud.count)
    return Round(cloud, rays, spared, points, scores, count=cloud.count, leaves=0, drops=0)


cdef inline Size leaves_for(Size count, Size objectives) noexcept nogil:
    cdef bint is_exact = objectives <= MOST_EXACT_OBJECTIVES
    cdef Size leaf_points = EXACT_LEAF_POINTS if is_exact else ESTIMATED_LEAF_POINTS
    if count <= (MOST_EXACT_POINTS if is_exact else MOST_ESTIMATED_POINTS):
        return 1
    return (count + leaf_points - 1) // leaf_points


cdef void play_round(Worker* worker, Round* current, Size drops, Size workers) noexcept nogil:
    """Divide the round's points into leaves, and let each score up to that many drops."""
    current.leaves = leaves_for(current.count, current.cloud.objectives)
    current.drops = drops
    cdef Size least_size = current.count // current.leaves
    if current.leaves > 1:
        current.drops = min(drops, least_size - least_size // LEAF_KEEPS_ONE_IN)
        hire(worker, workers, current.count, current.cloud.objectives * RAYS)
    if not stopped(worker):
        split_leaves(worker, current, 0, current.leaves)
    share(worker, score_leaf, current, current.leaves)


cdef void estimate_all(
    Worker* worker, Key* estimates, const Cloud* cloud, const Rays* rays, Size workers
) noexcept nogil:
    """Write the score of what each point of a scaled cloud seems to add to its leaf."""
    cdef Round current = first_round(worker, cloud, rays, NULL)
    cdef Size i
    play_round(worker, &current, 0, workers)
    if stopped(worker):
        return
    for i in range(cloud.count):
        estimates[current.points[i]] = current.scores[i]


cdef void drop_in_rounds(
    Worker* worker, uint8_t* dropped, Round current, Size drops, Size workers
) noexcept nogil:
    """Mark in `dropped` the points that add least, starting with this round."""
    cdef Size i, now
    while drops:
        now = drops
        if leaves_for(current.count, current.cloud.objectives) > 1:
            now = min(drops, (current.count + 1) // 2)
        play_round(worker, &current, now, workers)
        if stopped(worker):
            return
        if current.leaves == 1:
            move_forward(current.scores, current.points, current.count, OUT_OF_PLAY)
        else:
            split_at(current.scores, current.points, current.count, now)
        for i in range(now):
            dropped[current.points[i]] = True
        current.points += now
        current.count -= now
        drops -= now
