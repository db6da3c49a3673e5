# The volume that one point alone dominates, with three objectives (Guerreiro and Fonseca 2018).
#
# Another point takes from that volume the box beyond its "limit": the worse of the two points
# in each objective. A search of the k-d tree collects the few limits that no earlier one covers,
# and a sweep along the first objective measures what they leave. The search goes to the nearest
# limits first, since those cover the most. Its work grows as the square of the limits found, so it
# has a budget.

cdef double REFERENCE_POINT = 1.1  # in each objective, once it is scaled to run from 0 to 1

cdef struct Tread:
    double y, z

cdef struct Limits:
    const Tree* tree  # of doubles, none negative, whose bits therefore order as they do
    const Key* point
    Key* found  # three keys for each limit
    Size count
    Size budget  # the work that is still allowed; below 0, the search has given up


cdef inline uint32_t not_covered(const Limits* limits, const Key* lows, Size index) noexcept nogil:
    """The entries of a node that may take some volume that limit `index` does not."""
    cdef const Key* limit = limits.found + 3 * index
    cdef uint32_t entries = 0
    cdef Size j
    for j in range(3):
        entries |= value_if(limit[j] > limits.point[j], entries_below(lows + j * FAN, limit[j]))
    return entries


cdef inline Size nearest_entry(const double* sums, uint32_t entries) noexcept nogil:
    cdef Key least = INT64_MAX
    cdef Size i
    while entries:
        i = lowest_bit(entries)
        least = min(least, tagged_distance(load_bits(sums + i), i, True))
        entries &= entries - 1
    return entry_of_tag(least)


cdef inline void measure_limits(double* sums, const Limits* limits, const Key* lows) noexcept nogil:
    """Write how far from the point the nearest limit of each entry of a node could be."""
    cdef Size i, j
    cdef double value
    for i in range(FAN):
        sums[i] = 0
    for j in range(3):
        vectorise_within()
        value = (<double*>limits.point)[j]
        for i in range(FAN):
            sums[i] += max((<double*>lows)[j * FAN + i], value) - value


cdef void find_limits(Limits* limits, Size height, Size node, uint32_t left) noexcept nogil:
    """Add the limits of the points under some entries of a node, for which `left` has bits."""
    cdef const Key* lows = limits.tree.storeys[height].lows + node * 3 * FAN
    cdef double[FAN] sums
    cdef Size i, j, applied = 0
    left &= limits.tree.storeys[height].live[node]
    measure_limits(sums, limits, lows)
    while True:
        while left and applied < limits.count:
            left &= not_covered(limits, lows, applied)
            applied += 1
        if not left or limits.budget < 0:
            break
        i = nearest_entry(sums, left)
        left ^= 1u << i
        if height:
            find_limits(limits, height - 1, node * FAN + i, ~0u)
            continue
        for j in range(3):
            limits.found[3 * limits.count + j] = max(lows[j * FAN + i], limits.point[j])
        limits.count += 1
    limits.budget -= applied + FAN


cdef double add_tread(Tread* stairs, Size* count, Tread step) noexcept nogil:
    """Return the area that it newly covers. The stairs rise in y and fall in z."""
    cdef Size first = 1
    while stairs[first].y <= step.y:
        first += 1
    cdef double left = step.y, top = stairs[first - 1].z, area = 0
    if top <= step.z:
        return 0
    cdef Size end = first
    while stairs[end].z >= step.z:
        area += (stairs[end].y - left) * (top - step.z)
        left, top = stairs[end].y, stairs[end].z
        end += 1
    area += (stairs[end].y - left) * (top - step.z)
    memmove(stairs + first + 1, stairs + end, (count[0] - end) * sizeof(Tread))
    stairs[first] = step
    count[0] += first + 1 - end
    return area


cdef double volume_within(Worker* worker, const Limits* limits) noexcept nogil:
    """Each patch of area is the point's alone until a limit covers it. No term is negative."""
    cdef const double* point = <double*>limits.point
    cdef const double* limit
    cdef Population found = packed(limits.found, limits.count, 3, NULL)
    cdef Scratch note = worker.scratch
    cdef const Index* order = fold_duplicates(worker, &found).order
    cdef Tread* stairs = <Tread*>take(worker, limits.count + 3, sizeof(Tread))
    cdef Size i, steps = 2
    cdef double volume = 0
    if stopped(worker):
        return 0
    stairs[0] = Tread(point[1], REFERENCE_POINT)
    stairs[1] = Tread(REFERENCE_POINT, -1)  # ends every scan
    for i in range(limits.count):
        if stopped_after(worker, steps):
            return 0
        limit = <double*>limits.found + 3 * order[i]
        volume += (limit[0] - point[0]) * add_tread(stairs, &steps, Tread(limit[1], limit[2]))
    volume += (REFERENCE_POINT - point[0]) * add_tread(stairs, &steps, Tread(point[1], point[2]))
    release(worker, note)
    return volume


cdef Key contribution(Worker* worker, Limits* limits, Size place) noexcept nogil:
    """Return the bits of the volume that only `limits.point` dominates, whose place is given.

    The result means nothing if the budget has run out.
    """
    cdef Size height, budget = limits.budget
    limits.count = 0
    for height in range(limits.tree.top + 1):  # outwards from the point's own node
        find_limits(limits, height, place // FAN, ~(1u << place % FAN))
        place //= FAN
    if stopped_after(worker, budget - limits.budget) or limits.budget < 0:
        return 0
    cdef double volume = volume_within(worker, limits)
    return load_bits(&volume)
