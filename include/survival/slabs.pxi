# The volume that each point alone dominates, with three objectives: all of them from one sweep,
# in O(N log N) (after Emmerich and Fonseca 2011).
#
# A plane rises through z. Above each x, the points that it has passed have a lowest y, the floor,
# and a second lowest, the ceiling. The space between the two is dominated only by the point that
# set the floor. A run of x that has one floor and one ceiling is a slab. When a new point changes
# a slab, the volume that the slab has swept since it last changed is added to its owner's.
#
# Each slab starts at the x of some point, and is known by that point's position in the order of x.

cdef enum:
    NO_OWNER = -1

cdef struct Slab:
    double x, floor, ceiling
    double since  # the z at which it last changed
    Index owner  # the point that set the floor
    Index following  # the next slab to the right

cdef struct Sweep:
    const double* points  # x, y and z of each
    Size count
    Index* by_x  # the points in ascending order
    Index* by_z
    Index* position  # by point: its place in by_x


cdef Sweep prepare_sweep(Worker* worker, const double* points, Size count) noexcept nogil:
    """Sort the points, whose coordinates are from 0 to 1."""
    cdef Sweep sweep = Sweep(
        points, count,
        take_indices(worker, count), take_indices(worker, count), take_indices(worker, count),
    )
    cdef Key* keys = take_keys(worker, 2 * count)
    cdef Size i
    if stopped(worker):
        return sweep
    for i in range(count):
        keys[i] = load_bits(points + 3 * i)
        keys[count + i] = load_bits(points + 3 * i + 2)
    sort_indices(worker, sweep.by_x, keys, count, NULL, NULL)
    sort_indices(worker, sweep.by_z, keys + count, count, NULL, NULL)
    if not stopped(worker):
        invert(sweep.position, sweep.by_x, count)
    return sweep


cdef inline void settle_slab(double* volumes, Slab* slabs, Size which, double z) noexcept nogil:
    """Add to its owner's volume what the slab has swept, up to z. No term is negative."""
    cdef Slab* slab = slabs + which
    cdef double area = (slabs[slab.following].x - slab.x) * (slab.ceiling - slab.floor)
    volumes[slab.owner] += area * (z - slab.since)
    slab.since = z


cdef inline void pass_point(
    double* volumes, Slab* slabs, BitTree* starts, const double* point, Size owner, Size start
) noexcept nogil:
    """Lower the floors and ceilings to the right of the point, whose slab would be `start`."""
    cdef double y = point[1], z = point[2]
    cdef Size which = bit_before(starts, start)
    cdef Slab* previous = NULL
    cdef Slab* slab
    if slabs[which].ceiling <= y:  # two other points dominate it
        return
    settle_slab(volumes, slabs, which, z)
    slabs[start] = slabs[which]
    slabs[start].x = point[0]
    slabs[which].following = which = start
    add_bit(starts, start)
    while slabs[which].ceiling > y:  # floors and ceilings only fall towards the right
        settle_slab(volumes, slabs, which, z)
        slab = slabs + which
        slab.ceiling = max(slab.floor, y)
        if y < slab.floor:
            slab.floor, slab.owner = y, owner
        if previous != NULL and previous.owner == slab.owner and previous.ceiling == slab.ceiling:
            previous.following = slab.following
            remove_bit(starts, which)
        else:
            previous = slab
        which = slab.following


cdef double* sweep_volumes(Worker* worker, const Sweep* sweep) noexcept nogil:
    """Return the volume that each point alone dominates."""
    cdef Size i, point, which = 0, last = sweep.count + 1
    cdef double* volumes = <double*>take_zeros(worker, sweep.count + 1, sizeof(double))
    cdef Slab* slabs = <Slab*>take(worker, last + 1, sizeof(Slab))
    cdef BitTree starts = new_bit_tree(worker, last)
    if stopped(worker):
        return NULL
    volumes += 1  # so that NO_OWNER has one too
    slabs[0] = Slab(0, REFERENCE_POINT, REFERENCE_POINT, 0, NO_OWNER, last)
    slabs[last] = Slab(REFERENCE_POINT, -1, -1, 0, NO_OWNER, last)  # it ends every walk
    add_bit(&starts, 0)
    for i in range(sweep.count):
        if i % TILE == 0 and stopped_after(worker, 16 * TILE):
            return NULL
        point = sweep.by_z[i]
        pass_point(
            volumes, slabs, &starts, sweep.points + 3 * point, point, sweep.position[point] + 1
        )
    while which != last:
        settle_slab(volumes, slabs, which, REFERENCE_POINT)
        which = slabs[which].following
    return volumes
