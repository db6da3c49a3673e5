# The volume that one point alone dominates, with three objectives (Guerreiro and Fonseca 2018).
#
# Another point takes from that volume the box beyond its "limit": the worse of the two points
# in each objective. Only a few limits are not covered by others. Once scanning.pxi has found
# those, a sweep along the first objective measures what they leave.

cdef double REFERENCE_POINT = 1.1  # in each objective, once it is scaled to run from 0 to 1

cdef enum:
    FEW_TREADS = 16

cdef struct Tread:
    double y, z


cdef inline double add_tread(Tread* stairs, Size* count, Tread step) noexcept nogil:
    """Return the area that it newly covers. The stairs rise in y and fall in z."""
    cdef Size half, first = 0, length = count[0] - 1
    while length > FEW_TREADS:  # a binary search, for the last tread that starts no later
        half = length // 2
        first += size_if(stairs[first + half].y <= step.y, half)
        length -= half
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


cdef double volume_within(
    Tread* stairs, const double* points, Size point, const Index* others, Size count
) noexcept nogil:
    """Return what the listed others, whose limits ascend in x, leave of the point's volume.

    `stairs` has room for count + 3. Each patch of area is the point's alone until a limit covers
    it, so no term is negative.
    """
    cdef double x = points[3 * point], y = points[3 * point + 1], z = points[3 * point + 2]
    cdef const double* other
    cdef double area, volume = 0
    cdef Size i, steps = 2
    stairs[0] = Tread(y, REFERENCE_POINT)
    stairs[1] = Tread(REFERENCE_POINT, -1)  # ends every scan
    for i in range(count):
        other = points + 3 * others[i]
        area = add_tread(stairs, &steps, Tread(max(other[1], y), max(other[2], z)))
        volume += (max(other[0], x) - x) * area
    return volume + (REFERENCE_POINT - x) * add_tread(stairs, &steps, Tread(y, z))
