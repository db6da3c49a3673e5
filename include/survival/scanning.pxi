# The points that bound one point's volume, found by two passes of vectors over all the points.
# Up to a few thousand points that is quicker than a tree, since it has hardly a branch to miss.
#
# Points are known by their positions in the three sorted orders, so nothing ties. A point that
# is worse in just one objective ends the volume there. The first pass finds the nearest such
# point in each objective, and the second lists the points within that box.

cdef enum:
    WORD_POINTS = 64  # points at a time: the bits of a word

cdef struct Scan:  # of fewer than INT16_MAX points
    const Sweep* sweep
    int16_t* y  # by position in x: the position in y, or INT16_MAX if the point is hidden
    int16_t* z
    Size length  # of both, which hidden points pad to a multiple of WORD_POINTS


cdef inline void hide_from_scan(Scan* scan, Size point) noexcept nogil:
    cdef Size x = scan.sweep.position[point]
    scan.y[x] = scan.z[x] = INT16_MAX


cdef Scan new_scan(Worker* worker, const Sweep* sweep) noexcept nogil:
    cdef Size i, count = sweep.count
    cdef Size length = (count + WORD_POINTS - 1) // WORD_POINTS * WORD_POINTS
    cdef int16_t* ys = <int16_t*>take(worker, length, sizeof(int16_t))
    cdef int16_t* zs = <int16_t*>take(worker, length, sizeof(int16_t))
    cdef Scan scan = Scan(sweep, ys, zs, length)
    cdef Key* keys = take_keys(worker, count)
    cdef Index* by_y = take_indices(worker, count)
    if stopped(worker):
        return scan
    for i in range(count):
        keys[i] = load_bits(sweep.points + 3 * i + 1)
    sort_indices(worker, by_y, keys, count, NULL, NULL)
    if stopped(worker):
        return scan
    for i in range(count):
        ys[sweep.position[by_y[i]]] = <int16_t>i
        zs[sweep.position[sweep.by_z[i]]] = <int16_t>i
    for i in range(count, length):
        ys[i] = zs[i] = INT16_MAX
    return scan


cdef inline int16_t unless(bint condition, int16_t position) noexcept nogil:
    """Return the position, or INT16_MAX if the condition is 1."""
    return position | <int16_t>(-<int16_t>condition & INT16_MAX)


cdef Size scan_for_limits(Index* others, const Scan* scan, Size point) noexcept nogil:
    """List in ascending x the others that may bound the point's volume, and count them."""
    cdef const int16_t* ys = scan.y
    cdef const int16_t* zs = scan.z
    cdef int16_t x = <int16_t>scan.sweep.position[point], y = ys[x], z = zs[x]
    cdef int16_t last_x = <int16_t>(scan.length - 1), last_y = last_x, last_z = last_x, place = 0
    cdef Size i
    for i in range(scan.length):
        last_x = min(last_x, unless((ys[i] >= y) | (zs[i] >= z), place))
        last_y = min(last_y, unless((place >= x) | (zs[i] >= z), ys[i]))
        last_z = min(last_z, unless((place >= x) | (ys[i] >= y), zs[i]))
        place += 1
    last_y, last_z = max(last_y, y), max(last_z, z)  # they are less if the point is dominated

    cdef uint8_t[WORD_POINTS] is_outside
    cdef uint64_t within
    cdef Size found, first = 0, count = 0
    while first <= last_x:
        for i in range(WORD_POINTS):
            is_outside[i] = (ys[first + i] > last_y) | (zs[first + i] > last_z)
        within = bytes_without(is_outside, 0)
        while within:
            found = first + lowest_bit(within)
            within &= within - 1
            others[count] = scan.sweep.by_x[found]
            count += (found != x) & (found <= last_x)
        first += WORD_POINTS
    return count
