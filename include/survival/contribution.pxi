# The volume that one point alone dominates, with three objectives (Guerreiro and Fonseca 2018).
#
# Another point takes from that volume the box beyond its "limit": the worse of the two points
# in each objective. A search of the k-d tree, nearest first, collects the few limits that no
# earlier one covers, and a sweep along the first objective measures what they leave.

cdef double REFERENCE_POINT = 1.1  # in each objective, once it is scaled to run from 0 to 1

cdef struct Tread:
    double y, z

cdef struct Limits:
    const Tree* tree  # of doubles, none negative, whose bits therefore order as they do
    const Key* point
    Size place  # the point's own, in the tree
    Key* found  # three keys for each limit
    Size count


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


cdef void find_limits(Worker* worker, Limits* limits, Size height, Size node) noexcept nogil:
    cdef const Key* lows = limits.tree.storeys[height].lows + node * 3 * FAN
    cdef uint32_t left = limits.tree.storeys[height].live[node]
    cdef Search search = Search(limits.tree, <double*>limits.point, NULL, NULL, 0, 0)
    cdef double[FAN] sums
    cdef Size i, j, applied = 0
    if height == 0 and node == limits.place // FAN:
        left &= ~(1u << limits.place % FAN)
    measure_entries(sums, &search, height, node)
    while True:
        while left and applied < limits.count:
            left &= not_covered(limits, lows, applied)
            applied += 1
        if stopped_after(worker, applied + FAN) or not left:
            return
        i = nearest_entry(sums, left)
        left ^= 1u << i
        if height:
            find_limits(worker, limits, height - 1, node * FAN + i)
            continue
        for j in range(3):
            limits.found[3 * limits.count + j] = max(lows[j * FAN + i], limits.point[j])
        limits.count += 1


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


cdef Key contribution(
    Worker* worker, const Tree* tree, const double* values, Size place, Key* room
) noexcept nogil:
    """Return the bits of the volume that only the point in that place dominates.

    `room` is overwritten, and has three keys for each point of the tree.
    """
    cdef Limits limits = Limits(tree, <Key*>values + 3 * tree.rows[place], place, room, 0)
    find_limits(worker, &limits, tree.top, 0)
    cdef double volume = volume_within(worker, &limits)
    return load_bits(&volume)
