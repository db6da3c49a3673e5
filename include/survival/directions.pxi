# Reference directions, as unit vectors. The default ones are evenly spaced on a simplex (Das
# and Dennis 1998); where all of those lie on its boundary, a second layer of half the size
# goes inside (Deb and Jain 2014).

cdef struct Layer:
    Size divisions, count


cdef Layer largest_layer(Size objectives, Size room) noexcept nogil:
    """Empty if not even the axes fit."""
    cdef Layer layer = Layer(0, 0)
    cdef int64_t count = objectives
    while count <= room and count > layer.count:
        layer = Layer(layer.divisions + 1, <Size>count)
        count = count * (layer.divisions + objectives) // (layer.divisions + 1)
    return layer


cdef void fill_layer(double* out, Layer layer, Size objectives, double size) noexcept nogil:
    """Each way to share the divisions among the objectives, shrunk towards the centre."""
    cdef Size i, j
    cdef double* shares = out
    cdef double moved
    memset(out, 0, layer.count * objectives * sizeof(double))
    if layer.count:
        shares[0] = layer.divisions
    for i in range(1, layer.count):
        memcpy(shares + objectives, shares, objectives * sizeof(double))
        shares += objectives
        j = 0
        while shares[j] == 0:
            j += 1
        moved, shares[j] = shares[j], 0
        shares[0] = moved - 1
        shares[j + 1] += 1
    for i in range(layer.count * objectives):
        out[i] = out[i] / layer.divisions * size + (1 - size) / objectives


cdef double make_unit(double* vector, Size objectives) noexcept nogil:
    """Scale a vector with no negative entry to length 1, and return the length that it had.

    A vector of zeros stays so.
    """
    cdef double largest = 0, length = 0
    cdef Size j
    for j in range(objectives):
        largest = max(largest, vector[j])
    if not largest > 0:
        return 0
    for j in range(objectives):
        vector[j] /= largest
        length += vector[j] * vector[j]
    length = sqrt(length)
    for j in range(objectives):
        vector[j] /= length
    return length * largest


cdef Population unit_directions(
    Worker* worker, const Population* given, Size objectives, Size most
) noexcept nogil:
    """Return the given, packed directions at length 1; or if there are none, at most `most`."""
    cdef Layer outer = largest_layer(objectives, most), inner = Layer(0, 0)
    if outer.count == 0:  # as many of the axes as fit
        outer = Layer(1, most)
    elif outer.divisions < objectives:
        inner = largest_layer(objectives, most - outer.count)
    cdef Size i, count = given.rows if given.rows else outer.count + inner.count
    cdef double* units = <double*>take_keys(worker, count * objectives)
    if not stopped_after(worker, 8 * count * objectives):
        if given.rows:
            memcpy(units, given.values, count * objectives * sizeof(double))
        else:
            fill_layer(units, outer, objectives, 1)
            fill_layer(units + outer.count * objectives, inner, objectives, 0.5)
        for i in range(count):
            make_unit(units + i * objectives, objectives)
    return packed(units, count, objectives, NULL)
