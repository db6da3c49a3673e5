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
    Index length, room
    Index point

cdef struct Truncation:
    Tree tree
    const double* values
    bint roots  # compare distances rather than their squares, which may round to other ties
    Size deepest, left
    Key* pool
    Size pool_size
    Neighbours* heap
    Size heap_size


cdef inline Index* places_of(const Neighbours* known) noexcept nogil:
    return <Index*>(known.distances + known.room + 1)


cdef inline bint is_complete(const Neighbours* known) noexcept nogil:
    """A list that needs no more ends in INT64_MAX."""
    return known.distances[known.length - 1] == INT64_MAX


cdef bint look_around(
    Worker* worker, Truncation* truncation, Neighbours* known, Size depth
) noexcept nogil:
    """False if stopped."""
    cdef Size i, most = min(truncation.deepest, truncation.left)
    depth = min(depth, most)
    cdef Size words = depth + 1 + (depth + 1) // 2
    cdef double root
    if depth > known.room:
        if truncation.pool_size < words:
            truncation.pool_size = max(words, 2 * truncation.left * FIRST_DEPTH)
            truncation.pool = take_keys(worker, truncation.pool_size)
            if stopped(worker):
                return False
        truncation.pool_size -= words
        known.distances, known.room = truncation.pool + truncation.pool_size, depth
    cdef const double* point = truncation.values + known.point * truncation.tree.objectives
    if not find_nearest(worker, &truncation.tree, point, known.distances, places_of(known), depth):
        return False
    for i in range(depth if truncation.roots else 0):
        root = sqrt(bits_as_double(known.distances[i]))
        known.distances[i] = load_bits(&root)
    known.distances[depth] = INT64_MAX
    known.length, known.nearest = depth + (depth == most), known.distances[1]
    return True


cdef inline bint forget_dropped(const Truncation* truncation, Neighbours* known) noexcept nogil:
    """Whether there were any."""
    cdef Size i, kept = 0, length = known.length - is_complete(known)
    cdef Index* places = places_of(known)
    for i in range(length):
        known.distances[kept], places[kept] = known.distances[i], places[i]
        kept += is_live(&truncation.tree, places[i])
    if kept == length:
        return False
    known.distances[kept] = INT64_MAX
    known.length, known.nearest = kept + (kept == truncation.left), known.distances[1]
    return True


cdef inline Size shared_length(const Neighbours* a, const Neighbours* b) noexcept nogil:
    cdef Size i = 0, length = min(a.length, b.length)
    while i < length and a.distances[i] == b.distances[i]:
        i += 1
    return i


cdef inline bint goes_before(const Neighbours* a, const Neighbours* b) noexcept nogil:
    if a.nearest != b.nearest:
        return a.nearest < b.nearest
    cdef Size i = shared_length(a, b)
    if i < a.length and i < b.length:
        return a.distances[i] < b.distances[i]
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


cdef inline bint surely_least(const Truncation* truncation) noexcept nogil:
    """Of the top of the heap, once it is up to date."""
    cdef Size child
    for child in range(1, min(truncation.heap_size, 3)):
        if shared_length(truncation.heap, truncation.heap + child) == truncation.heap.length:
            return is_complete(truncation.heap)
    return True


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
    for i in range(0 if stopped(worker) else points.rows):
        point = folding.order[i]
        successor[point] = previous = previous if folding.repeats[point] else NO_POINT
        waits[point] = spared[point]
        if not spared[point]:
            if previous != NO_POINT:
                waits[previous] = True
            previous = point
    release(worker, note)
    return successor


cdef void truncate_points(
    Worker* worker, uint8_t* dropped, const Population* points, const uint8_t* spared,
    Size drops, bint roots,
) noexcept nogil:
    """`points` are packed and finite. Of equal lists, the later point's goes."""
    cdef Size i, point, count = points.rows
    cdef Truncation truncation
    truncation.values, truncation.roots = <double*>points.values, roots
    build_tree_of_values(worker, &truncation.tree, points)
    truncation.deepest, truncation.left = max(LEAST_DEPTH, DEPTH_BUDGET // count), count
    truncation.heap = <Neighbours*>take(worker, count, sizeof(Neighbours))
    truncation.heap_size = truncation.pool_size = 0
    cdef Neighbours* top = truncation.heap
    cdef uint8_t* waits = <uint8_t*>take(worker, count, 1)
    cdef const Index* successor = link_copies(worker, waits, points, spared)
    cdef Index* place_of = take_indices(worker, count)
    for i in range(0 if stopped(worker) else count):
        point = truncation.tree.rows[i]
        place_of[point] = i
        if not waits[point]:
            top[truncation.heap_size] = Neighbours(NULL, 0, 0, 0, point)
            if not look_around(worker, &truncation, top + truncation.heap_size, FIRST_DEPTH):
                return
            truncation.heap_size += 1
    for i in range(truncation.heap_size // 2 - 1, -1, -1):
        sink(&truncation, i)
    while drops and not stopped(worker) and not stopped_after(worker, 16 * top.length):
        if forget_dropped(&truncation, top):
            if top.length < 2:
                look_around(worker, &truncation, top, FIRST_DEPTH)
        elif surely_least(&truncation):
            dropped[top.point], drops = True, drops - 1
            remove_place(&truncation.tree, place_of[top.point])
            truncation.left -= 1
            top.point = successor[top.point]
            if top.point == NO_POINT:
                truncation.heap_size -= 1
                top[0] = top[truncation.heap_size]
        else:
            look_around(worker, &truncation, top, (<Size>1) << bit_length(top.length))
        sink(&truncation, 0)
