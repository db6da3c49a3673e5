# SMS-EMOA's rule (Beume, Naujoks and Emmerich 2007): drop the point that adds the least
# hypervolume, and repeat. The survivors are then listed by what they add.

cdef enum:
    LEAST_PLACES_TO_SPARE = 3  # for each objective
    WORST_ROW_BIT = 62  # of a merit. The bits below it are those of a contribution, less the last.


cdef inline bint hypervolume_spares_best(Size keep, Size objectives) noexcept nogil:
    """Return whether each objective's best row is kept, whatever it adds.

    On a convex front the ends add least, and a search that lost them in every generation would
    shrink to the middle. But a short list would hold nothing else. The rays keep the ends by
    themselves, and searches by rays were worse with rows spared.
    """
    return objectives <= MOST_EXACT_OBJECTIVES and keep >= LEAST_PLACES_TO_SPARE * objectives


cdef Rays rays_if_needed(Worker* worker, Size objectives) noexcept nogil:
    if objectives > MOST_EXACT_OBJECTIVES:
        return new_rays(worker, objectives)
    return Rays(NULL, NULL)


cdef void drop_all_but_largest(uint8_t* dropped, const Cloud* cloud) noexcept nogil:
    """Leave the one point that dominates most. Drops in turn could lose it to its neighbours."""
    cdef Size i, j, largest = 0
    cdef double size, largest_size = -INFINITY
    for i in range(cloud.count):
        size = 0
        for j in range(cloud.objectives):
            size += log(REFERENCE_POINT - cloud.values[i * cloud.objectives + j])
        if size > largest_size:
            largest, largest_size = i, size
    memset(dropped, True, cloud.count)
    dropped[largest] = False


cdef void drop_least_contributors(
    Worker* worker, uint8_t* dropped, Cloud* cloud, const uint8_t* spared, Size drops, Size workers
) noexcept nogil:
    """Mark in `dropped`, one by one, the unspared points that add least. The cloud is scaled."""
    cdef Rays rays = rays_if_needed(worker, cloud.objectives)
    scale_with_capped_gaps(worker, cloud)
    if stopped(worker):
        return
    if drops == cloud.count - 1:
        drop_all_but_largest(dropped, cloud)
    else:
        drop_in_rounds(worker, dropped, first_round(worker, cloud, &rays, spared), drops, workers)


cdef void measure_contributions(
    Worker* worker, Key* contributions, Cloud* cloud, const Rays* rays, Size workers
) noexcept nogil:
    """Write the bits of what each point adds. The cloud is scaled."""
    scale_with_capped_gaps(worker, cloud)
    if stopped(worker):
        return
    if cloud.objectives > MOST_EXACT_OBJECTIVES:
        estimate_all(worker, contributions, cloud, rays, workers)
    elif cloud.objectives == 3:
        measure_volumes(worker, contributions, cloud)
    else:
        measure_areas(worker, contributions, cloud)


cdef void promote_worst(Key* merits, const Cloud* cloud) noexcept nogil:
    """Raise each objective's worst point above all the others. Of several, the best is taken.

    Such a point is at an end of the front, and searches that seldom bred from it lost that end.
    """
    cdef Key bonus = <Key>1 << WORST_ROW_BIT
    cdef Size i, j, worst, step = cloud.objectives
    cdef const double* values
    cdef Key best_merit
    for j in range(cloud.objectives):
        values = cloud.values + j
        worst, best_merit = NO_POINT, -1
        for i in range(cloud.count):
            if values[i * step] == 1 and merits[i] > best_merit:
                worst, best_merit = i, merits[i]
        if worst != NO_POINT:
            merits[worst] |= bonus


cdef void fill_keys_by_contribution(
    Worker* worker, Key* keys, const Population* population, const Fronts* fronts, Size nan_front,
    Size workers,
) noexcept nogil:
    """Write keys by contender: a front's worst rows first, and then those that add most."""
    cdef Index* contenders = take_indices(worker, fronts.contenders)
    cdef Key* merits = take_keys(worker, fronts.contenders)
    cdef Rays rays = rays_if_needed(worker, population.objectives)
    sort_by_front(worker, contenders, fronts, NULL)
    if stopped(worker):
        return
    cdef const Index* rows = gathered(worker, fronts.rows, contenders, fronts.contenders)
    cdef Scratch note = worker.scratch
    cdef Size i, front, start, count
    cdef Cloud cloud
    memset(keys, 0, fronts.contenders * sizeof(Key))
    for front in range(fronts.count):
        start = fronts.starts[front]
        count = fronts.starts[front + 1] - start
        if count == 1 or front == nan_front or stopped(worker):
            continue
        cloud = cloud_of(worker, population, rows + start, count)
        measure_contributions(worker, merits, &cloud, &rays, workers)
        if stopped(worker):
            return
        for i in range(count):
            merits[i] >>= 1
        promote_worst(merits, &cloud)
        for i in range(count):
            keys[contenders[start + i]] = -merits[i]
        release(worker, note)
