# NSGA-III's normalisation: the ideal point goes to the origin, and the hyperplane through the
# extreme points cuts each axis at 1. The fallbacks follow Blank, Deb and Roy 2019.

cdef extern from *:
    const double ON_AXIS "1e-3"  # of the first front's range
    const double OFF_AXIS_WEIGHT "1e6"
    const double NEGLIGIBLE "1e-6"
    const double FARTHEST "1e100"  # its square is finite


cdef inline double worst_value(const Cloud* cloud, Size count, Size objective) noexcept nogil:
    cdef double worst = cloud.values[objective]
    cdef Size i
    for i in range(count):
        worst = max(worst, cloud.values[i * cloud.objectives + objective])
    return worst


cdef void divide_objective(Cloud* cloud, Size objective, double unit) noexcept nogil:
    cdef double* values = cloud.values + objective
    cdef Size i
    for i in range(cloud.count):
        values[i * cloud.objectives] = min(values[i * cloud.objectives] / unit, FARTHEST)


cdef const double* extreme_point(const Cloud* cloud, Size count, Size axis) noexcept nogil:
    """Of the first `count`, the nearest to the axis, and of those the nearest to the origin."""
    cdef const double* point
    cdef double worst, least = INFINITY
    cdef Size i, j, best = 0
    for i in range(count):
        point, worst = cloud.values + i * cloud.objectives, 0
        for j in range(cloud.objectives):
            worst = max(worst, point[j] * (j != axis))
        worst = max(point[axis], worst * OFF_AXIS_WEIGHT * (worst >= ON_AXIS))
        if worst < least:
            best, least = i, worst
    return cloud.values + best * cloud.objectives


cdef bint eliminate(Worker* worker, double* system, Size size) noexcept nogil:
    """Gauss-Jordan, on rows of size + 1. The last column becomes the solution, if one exists."""
    cdef Size i, j, step, pivot, width = size + 1
    cdef double* row
    cdef double factor
    for step in range(size):
        pivot, row = step, system + step * width
        for i in range(step, size):
            if fabs(system[i * width + step]) > fabs(system[pivot * width + step]):
                pivot = i
        factor = system[pivot * width + step]
        if not fabs(factor) > NEGLIGIBLE or stopped_after(worker, size * size):
            return False
        for j in range(width):
            system[pivot * width + j], row[j] = row[j], system[pivot * width + j] / factor
        for i in range(size):
            factor = system[i * width + step] * (i != step)
            for j in range(width):
                system[i * width + j] -= factor * row[j]
    return True


cdef void normalise(Worker* worker, Cloud* cloud, Size first_front) noexcept nogil:
    """Rewrite the cloud's values as NSGA-III does. It starts with that many of the first front."""
    cdef Size j, objectives = cloud.objectives, width = objectives + 1
    cdef double worst
    scale_values(cloud)
    for j in range(objectives):  # the fallback, which also frees the rest from the units
        worst = worst_value(cloud, first_front, j)
        divide_objective(cloud, j, worst if worst > 0 else 1)
    if first_front < objectives:
        return
    cdef double* system = <double*>take_keys(worker, objectives * width)
    for j in range(objectives):
        if stopped_after(worker, first_front * objectives):
            return
        memcpy(system + j * width, extreme_point(cloud, first_front, j), 8 * objectives)
        system[j * width + objectives] = 1
    if not eliminate(worker, system, objectives):
        return
    for j in range(objectives):
        if not 0 < system[j * width + objectives] < 1 / NEGLIGIBLE:
            return
    for j in range(objectives):
        worst = max(worst_value(cloud, cloud.count, j), NEGLIGIBLE)
        divide_objective(cloud, j, min(1 / system[j * width + objectives], worst))
