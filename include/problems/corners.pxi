# Epsilon boxes (Laumanns, Thiele, Deb and Zitzler 2002), and which of two rows in one box is
# nearer to its best corner.
#
# A row's offset from the corner is value - box * epsilon, and its distance is the sum of
# offset * |offset|. Rounding can put a value in the box whose corner is just above it, and
# the sign keeps the distance rising with every value. So a row is always nearer than one that
# it dominates, provided that distances are compared exactly.

from libc.float cimport DBL_EPSILON, DBL_MIN
from libc.math cimport ceil, floor

cdef double FEW_ULPS = 4 * DBL_EPSILON  # as a share of a value: what rounding may have changed


cdef inline double box_of(double value, double epsilon) noexcept nogil:
    """Return the epsilon box of a value that is to be minimised, or NaN if that overflows.

    A quotient that falls short of a whole number only by rounding, as 0.3 / 0.1 does, is that
    number.
    """
    cdef double quotient = value / epsilon, box = ceil(quotient)
    if box - quotient > FEW_ULPS * fabs(quotient):
        box = floor(quotient)
    return NAN if fabs(box) == INFINITY and fabs(value) != INFINITY else box


cdef void add_distance(ExactSum* total, int sign, double value, double epsilon) noexcept nogil:
    """Add or subtract one objective's share."""
    cdef double box = box_of(value, epsilon)
    cdef double[6] factors = [value, value, box, epsilon, box, epsilon]
    cdef ExactSum offset
    if not fabs(box) < INFINITY:  # the caller's matrix has changed meanwhile
        return
    clear_sum(&offset)
    add_product(&offset, 1, factors, 1)
    add_product(&offset, -1, factors + 2, 2)
    sign *= sign_of_sum(&offset)
    add_product(total, sign, factors, 2)
    add_product(total, -2 * sign, factors + 1, 3)
    add_product(total, sign, factors + 2, 4)


cdef bint is_exactly_nearer(
    const Population* population, Size row, Size other, const double* epsilon
) noexcept nogil:
    cdef ExactSum difference
    cdef Key key, other_key
    cdef Size j
    cdef int sign = 0
    clear_sum(&difference)
    for j in range(population.objectives):
        key = key_at(population, row, j)
        other_key = key_at(population, other, j)
        if key != other_key:
            add_distance(&difference, 1, value_of(key), epsilon[j])
            add_distance(&difference, -1, value_of(other_key), epsilon[j])
            sign = sign_of_sum(&difference)
    return sign < 0


cdef bint is_nearer_to_corner(
    const Population* population, Size row, Size other, const double* epsilon
) noexcept nogil:
    """Return whether `row` is nearer than `other` to the best corner of the box that they share.

    float64 decides unless its error could change the answer.
    """
    cdef Size j, objectives = population.objectives
    cdef double value, corner, first, second, slack, size
    cdef double difference = 0, error = 0
    cdef bint differs = False
    cdef Key key, other_key
    for j in range(objectives):
        key = key_at(population, row, j)
        other_key = key_at(population, other, j)
        if key == other_key:
            continue
        differs = True
        value = value_of(key)
        corner = box_of(value, epsilon[j]) * epsilon[j]
        first = value - corner
        second = value_of(other_key) - corner
        difference += first * fabs(first) - second * fabs(second)
        size = fabs(first) + fabs(second)
        slack = DBL_EPSILON * (fabs(corner) + size)  # more than the error of either offset
        error += 2 * slack * (size + slack) + (objectives + 2) * DBL_EPSILON * size * size + DBL_MIN
    if not differs:
        return False
    if error < fabs(difference) < INFINITY:
        return difference < 0
    return is_exactly_nearer(population, row, other, epsilon)
