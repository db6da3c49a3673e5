# SPEA2's truncation (Zitzler, Laumanns and Thiele 2001): drop the point whose sorted
# distances to the others are lexicographically least, and repeat.
#
# A point knows only the start of its list of distances, perhaps with dropped points in it.
# That is a lower bound on the true list, and a heap orders the bounds. The least is brought
# up to date, and lengthened, until it is sure to be less than every other.

cdef enum:
    FIRST_DEPTH = 4  # the point itself, at distance 0, and its neighbours
    # Evenly spaced points tie for thousands of distances. To keep memory linear, lists count
    # as equal after LEAST_DEPTH distances, or after DEPTH_BUDGET / N if that is more.
    LEAST_DEPTH = 16
    DEPTH_BUDGET = 1 << 18

cdef struct Neighbours:
    Key* distances  # and after `room` + 1 of them, their places
    Key nearest  # a copy of the first distance to another point
    Index start, length, room  # the list is distances[start:start + length]
    Index point
    bint has_all  # it has every point that is left, so forgetting some leaves it complete

cdef struct Truncation:
    Tree tree
    const double* values
    bint roots  # compare distances rather than their squares, which may round to other ties
    Size deepest, left
    Key* pool
    Size pool_size
    Neighbours* heap
    Size heap_size


cdef inline Key* distances_of(const Neighbours* known) noexcept nogil:
    return known.distances + known.start


cdef inline Index* places_of(const Neighbours* known) noexcept nogil:
    return <Index*>(known.distances + known.room + 1) + known.start


cdef inline bint is_complete(const Neighbours* known) noexcept nogil:
    """A list that needs no more ends in INT64_MAX."""
    return distances_of(known)[known.length - 1] == INT64_MAX


cdef bint look_around(
    Worker* worker, Truncation* truncation, Neighbours* known, Size wanted
) noexcept nogil:
    """False if stopped."""
    cdef Size i, most = min(truncation.deepest, truncation.left)
    if is_long_list(&truncation.tree, wanted):  # all distances are sorted, so keep all that count
        wanted = most
    wanted = min(wanted, most)
    cdef Size words = wanted + 1 + (wanted + 1) // 2
    cdef double root
    if wanted > known.room:
        if truncation.pool_size < words:
            truncation.pool_size = max(words, 2 * truncation.left * FIRST_DEPTH)
            truncation.pool = take_keys(worker, truncation.pool_size)
            if stopped(worker):
                return False
        truncation.pool_size -= words
        known.distances, known.room = truncation.pool + truncation.pool_size, wanted
    known.start = 0
    known.has_all = wanted == truncation.left
    cdef const double* point = truncation.values + known.point * truncation.tree.objectives
    if not find_nearest(worker, &truncation.tree, point, known.distances, places_of(known), wanted):
        return False
    if truncation.roots:
        for i in range(wanted):
            root = sqrt(bits_as_double(known.distances[i]))
            known.distances[i] = load_bits(&root)
    known.distances[wanted] = INT64_MAX
    known.length, known.nearest = wanted + (wanted == most), known.distances[1]
    return True


cdef inline bint forget_dropped(
    const Truncation* truncation, Neighbours* known, Size wanted
) noexcept nogil:
    """Whether there were any among the first `wanted`. The rest of a long list can wait."""
    cdef Key* distances = distances_of(known)
    cdef Index* places = places_of(known)
    cdef bint was_complete = is_complete(known)
    cdef Size i, forgotten = min(wanted, known.length - was_complete)
    for i in range(forgotten - 1, -1, -1):  # those that stay close up towards the rest
        distances[forgotten - 1] = distances[i]
        places[forgotten - 1] = places[i]
        forgotten -= is_live(&truncation.tree, places[i])
    if forgotten == 0:
        return False
    known.start += forgotten
    known.length -= forgotten + (was_complete and not known.has_all)
    known.nearest = distances_of(known)[1]
    return True


cdef inline Size shared_length(const Neighbours* a, const Neighbours* b) noexcept nogil:
    cdef Size i = 0, length = min(a.length, b.length)
    cdef const Key* first = distances_of(a)
    cdef const Key* second = distances_of(b)
    cdef unsigned equal
    while LANES > 1 and i + LANES // 2 <= length:  # a key is two lanes
        equal = vec_equal(vec_load(<const Index*>(first + i)), vec_load(<const Index*>(second + i)))
        if equal != lanes_left(LANES):
            return i + lowest_bit(~equal) // 2
        i += LANES // 2
    while i < length and first[i] == second[i]:
        i += 1
    return i


cdef inline bint goes_before(const Neighbours* a, const Neighbours* b) noexcept nogil:
    if a.nearest != b.nearest:
        return a.nearest < b.nearest
    cdef Size i = shared_length(a, b)
    if i < a.length and i < b.length:
        return distances_of(a)[i] < distances_of(b)[i]
    return a.length < b.length if a.length != b.length else a.point > b.point


cdef void sink(Truncation* truncation, Size entry) noexcept nogil:
    cdef Neighbours* heap = truncation.heap
    cdef Neighbours sinking = heap[entry]
    cdef Size child = 2 * entry + 1
    while child < truncation.heap_size:
        child += child + 1 < truncation.heap_size and goes_before(heap + child + 1, heap + child)
        if not goes_before(heap + child, &sinking):
            break
        heap[entry] = heap[child]
        entry, child = child, 2 * child + 1
    heap[entry] = sinking


cdef inline Size shared_with_rivals(const Truncation* truncation) noexcept nogil:
    """How many distances of the top of the heap do not yet tell it from the next."""
    cdef Size child, shared = 0
    for child in range(1, min(truncation.heap_size, 3)):
        shared = max(shared, shared_length(truncation.heap, truncation.heap + child))
    return shared


cdef Index* link_copies(
    Worker* worker, uint8_t* waits, const Population* points, const uint8_t* spared
) noexcept nogil:
    """Equal points have equal lists, so the last stands for them all while the others wait.

    Returns the point that follows each in that role, or NO_POINT.
    """
    cdef Index* successor = take_indices(worker, points.rows)
    cdef Scratch note = worker.scratch
    cdef Folding folding = fold_duplicates(worker, points)
    cdef Size i, point, previous = NO_POINT
    if stopped(worker):
        return successor
    for i in range(points.rows):
        point = folding.order[i]
        if not folding.repeats[point]:
            previous = NO_POINT
        successor[point] = previous
        waits[point] = spared[point]
        if not spared[point]:
            if previous != NO_POINT:
                waits[previous] = True
            previous = point
    release(worker, note)
    return successor


cdef bint fill_heap(
    Worker* worker, Truncation* truncation, const uint8_t* waits, bint may_have_copies
) noexcept nogil:
    """Enter each point that does not wait. False if stopped, or at a copy that was not foreseen."""
    cdef Neighbours* known
    cdef Size place, point
    truncation.heap_size = 0
    for place in range(truncation.left):
        point = truncation.tree.rows[place]
        if waits[point]:
            continue
        known = truncation.heap + truncation.heap_size
        known[0] = Neighbours(NULL, 0, 0, 0, 0, point, False)
        if not look_around(worker, truncation, known, FIRST_DEPTH):
            return False
        if known.nearest == 0 and not may_have_copies:
            return False
        truncation.heap_size += 1
    return True


cdef void truncate_points(
    Worker* worker, uint8_t* dropped, const Population* points, const uint8_t* spared,
    Size drops, bint roots,
) noexcept nogil:
    """Mark in `dropped`, one by one, the unspared points that are nearest to others.

    `points` are packed and finite. Of equal lists, the later point's goes.
    """
    cdef Size i, shared, count = points.rows
    cdef Truncation truncation
    truncation.values, truncation.roots = <double*>points.values, roots
    build_tree_of_values(worker, &truncation.tree, points)
    truncation.deepest, truncation.left = max(LEAST_DEPTH, DEPTH_BUDGET // count), count
    truncation.heap = <Neighbours*>take(worker, count, sizeof(Neighbours))
    truncation.pool_size = 0
    cdef Neighbours* top = truncation.heap
    cdef uint8_t* waits = <uint8_t*>take(worker, count, 1)
    cdef Index* place_of = take_indices(worker, count)
    cdef const Index* successor = NULL
    if stopped(worker):
        return
    invert(place_of, truncation.tree.rows, count)
    if not fill_heap(worker, &truncation, spared, False):
        successor = link_copies(worker, waits, points, spared)
        if stopped(worker) or not fill_heap(worker, &truncation, waits, True):
            return
    for i in range(truncation.heap_size // 2 - 1, -1, -1):
        sink(&truncation, i)
    while drops and not stopped(worker) and not stopped_after(worker, 16 * top.length):
        shared = shared_with_rivals(&truncation)
        if forget_dropped(&truncation, top, 2 * shared + FIRST_DEPTH):
            if top.length < 2:
                look_around(worker, &truncation, top, FIRST_DEPTH)
        elif shared < top.length or is_complete(top):
            dropped[top.point], drops = True, drops - 1
            remove_place(&truncation.tree, place_of[top.point])
            truncation.left -= 1
            top.point = NO_POINT if successor == NULL else successor[top.point]
            if top.point == NO_POINT:
                truncation.heap_size -= 1
                top[0] = top[truncation.heap_size]
        else:
            look_around(worker, &truncation, top, (<Size>1) << bit_length(top.length))
        sink(&truncation, 0)
