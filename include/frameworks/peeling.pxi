# The fast non-dominated sort of Deb et al. lists a row when it peels off the row's last
# dominator. DEAP and jMetalPy keep that order, and break ties by it.

cdef void find_last_dominators(
    Worker* worker, Size* places, const Population* earlier, const Population* later
) noexcept nogil:
    """Write, for each row of a front, the place of its last dominator in the front before."""
    cdef const Key* dominators = load_points(worker, earlier, NULL, earlier.rows)
    cdef const Key* keys = load_points(worker, later, NULL, later.rows)
    cdef Size row, j, place, objectives = later.objectives
    cdef bint worse
    for row in range(later.rows):
        if stopped_after(worker, earlier.rows * objectives):
            return
        place, worse = earlier.rows, True
        while worse and place:
            place, worse = place - 1, False
            for j in range(objectives):
                worse |= dominators[place * objectives + j] > keys[row * objectives + j]
        places[row] = place
