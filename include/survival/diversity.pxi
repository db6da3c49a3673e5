# Which rows of the front that does not fit are dropped, under each rule but plain crowding.

cdef enum Diversity:
    CROWDING
    PRUNED
    NEAREST
    REFERENCE
    HYPERVOLUME

cdef struct Rule:
    Diversity diversity
    Population directions  # no rows for the default ones
    uint64_t* random_state  # without one, ties go by row
    Size workers


cdef void spare_best(
    Worker* worker, uint8_t* spared, const Population* population, Rows front, Size most
) noexcept nogil:
    """A best row of each objective. A row that is best in more of them is preferred."""
    cdef Size i, j, score, best = 0, highest = 1, objectives = population.objectives
    cdef Scratch note = worker.scratch
    cdef const Key* keys = load_points(worker, population, front.rows, front.count)
    cdef Key* least = take_keys(worker, objectives)  # INT64_MIN once a spared row has it
    cdef Index* holders = take_indices(worker, front.count)
    cdef Size holder, count = 0
    if stopped(worker):
        return
    for j in range(objectives):
        least[j] = keys[j]
        for i in range(front.count):
            least[j] = min(least[j], keys[i * objectives + j])
    for i in range(front.count):
        score = 0
        for j in range(objectives):
            score |= keys[i * objectives + j] == least[j]
        holders[count] = i
        count += score
    while most and not stopped_after(worker, count * objectives):
        highest = 0
        for holder in range(count):
            i, score = holders[holder], 0
            for j in range(objectives):
                score += keys[i * objectives + j] == least[j]
            if score > highest:
                best, highest = i, score
        if highest == 0:
            break
        spared[best], most = True, most - 1
        for j in range(objectives):
            if keys[best * objectives + j] == least[j]:
                least[j] = INT64_MIN
    release(worker, note)


cdef void thin_distinct(
    Worker* worker, uint8_t* dropped, const Population* exact, const Population* measured,
    Rows front, Size keep, const Rule* rule,
) noexcept nogil:
    cdef Diversity diversity = rule.diversity
    cdef uint8_t* spared = <uint8_t*>take_zeros(worker, front.count, 1)
    if diversity != HYPERVOLUME or hypervolume_spares_best(keep, exact.objectives):
        spare_best(worker, spared, exact, front, keep)
    cdef Cloud cloud = cloud_of(worker, measured, front.rows, front.count)
    cdef Population points = packed(cloud.values, cloud.count, cloud.objectives, NULL)
    if stopped(worker):
        return
    if diversity == PRUNED:
        prune(worker, dropped, &cloud, spared, front.count - keep, NULL)
    elif diversity == HYPERVOLUME:
        drop_least_contributors(worker, dropped, &cloud, spared, front.count - keep, rule.workers)
    elif diversity == NEAREST:
        scale_values(&cloud)
        truncate_points(worker, dropped, &points, spared, front.count - keep, False)
    else:
        stop(worker, MISSING_BRANCH)


cdef void thin_copies_first(
    Worker* worker, uint8_t* dropped, const Population* exact, const Population* measured,
    Rows front, Size keep, const Rule* rule,
) noexcept nogil:
    """Where copies must stay, each row keeps its second before any keeps its third."""
    cdef Population contenders = copy_rows(worker, exact, front.rows, front.count)
    cdef Folding folding = fold_duplicates(worker, &contenders)
    cdef Key* earlier_copies = take_keys(worker, front.count)
    cdef Rows distinct = Rows(take_indices(worker, front.count), 0)
    cdef uint8_t* distinct_dropped = <uint8_t*>take_zeros(worker, front.count + 1, 1)
    cdef Size i, run = 0
    if stopped(worker):
        return
    if folding.numbers <= keep:
        for i in range(front.count):
            run = run + 1 if folding.repeats[folding.order[i]] else 0
            earlier_copies[folding.order[i]] = run
        drop_all_but_least(worker, dropped, earlier_copies, front.count, keep)
        return
    for i in range(front.count):
        distinct.rows[distinct.count] = front.rows[i]
        distinct.count += not folding.repeats[i]
    thin_distinct(worker, distinct_dropped, exact, measured, distinct, keep, rule)
    for i in range(front.count):
        dropped[i] = folding.repeats[i] | distinct_dropped[run]
        run += not folding.repeats[i]


cdef void thin_last_front(
    Worker* worker, Size* ranks, const Population* exact, const Population* measured,
    Size wanted, Size nan_front, const Rule* rule,
) noexcept nogil:
    """Move rows to the next rank until the first fronts hold exactly `wanted`."""
    cdef Fronts fronts = first_fronts(worker, ranks, exact.rows, wanted)
    if stopped(worker) or fronts.contenders == wanted or fronts.count - 1 == nan_front:
        return
    cdef Size i, settled = fronts.starts[fronts.count - 1], keep = wanted - settled
    cdef Index* rows = take_indices(worker, fronts.contenders)
    cdef uint8_t* dropped = <uint8_t*>take_zeros(worker, fronts.contenders - settled, 1)
    cdef Population directions
    cdef Cloud cloud
    sort_by_front(worker, rows, &fronts, NULL)
    if stopped(worker):
        return
    gather(rows, fronts.rows, rows, fronts.contenders)
    cdef Rows last = Rows(rows + settled, fronts.contenders - settled)
    if rule.random_state != NULL:
        shuffle(last.rows, last.count, rule.random_state)
    if rule.diversity == REFERENCE:
        directions = unit_directions(worker, &rule.directions, measured.objectives, wanted)
        cloud = cloud_of(worker, measured, rows, fronts.contenders)
        if not stopped(worker):
            normalise(worker, &cloud, fronts.starts[1])
            drop_by_niche(worker, dropped, &cloud, settled, keep, &directions, rule.random_state)
    else:
        thin_copies_first(worker, dropped, exact, measured, last, keep, rule)
    for i in range(last.count):
        ranks[last.rows[i]] += dropped[i]
