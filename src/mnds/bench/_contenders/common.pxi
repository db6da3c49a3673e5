# Counted comparisons, the scalar merge sort, and the lexicographic first step.

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memcpy

import numpy as np

cdef extern from "bits.h" nogil:
    int lowest_bit(uint64_t word)

ctypedef int32_t Index

cdef struct Matrix:
    const double* values
    Py_ssize_t rows, objectives

cdef struct Counting:
    int64_t comparisons

cdef struct Silent:
    char unused

ctypedef Counting* CountingTally
ctypedef Silent* SilentTally

ctypedef fused Tally:
    CountingTally
    SilentTally


cdef inline void count_one(Tally tally) noexcept:
    """Two objective values were compared, whichever of <, = and > was then asked."""
    if Tally is CountingTally:
        tally.comparisons += 1


cdef void* address_of(array) except? NULL:
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_SIMPLE)
    cdef void* address = view.buf
    PyBuffer_Release(&view)
    return address


cdef void* zeros(list arrays, size) except? NULL:
    """Memory that lives as long as the list `arrays`."""
    array = np.zeros(size // 8 + 1, np.uint64)
    arrays.append(array)
    return address_of(array)


cdef Index* indices(list arrays, count) except? NULL:
    return <Index*>zeros(arrays, count * sizeof(Index))


cdef inline const double* row_of(Matrix matrix, Py_ssize_t row) noexcept:
    return matrix.values + row * matrix.objectives


cdef inline bint dominates_later(Tally tally, Matrix matrix, Index earlier, Index later) noexcept:
    """For distinct rows in lexicographic order, where the first objective is settled."""
    cdef const double* a = row_of(matrix, earlier)
    cdef const double* b = row_of(matrix, later)
    cdef Py_ssize_t objective
    for objective in range(1, matrix.objectives):
        count_one(tally)
        if a[objective] > b[objective]:
            return False
    return True


cdef inline int compare(Tally tally, const double* a, const double* b, Py_ssize_t width) noexcept:
    cdef Py_ssize_t i
    for i in range(width - 1):
        count_one(tally)
        if a[i] != b[i]:
            return 1 if a[i] > b[i] else -1
    count_one(tally)
    return (a[width - 1] > b[width - 1]) - (a[width - 1] < b[width - 1])


cdef bint merge_sort(
    Tally tally, Index* order, Index* spare, Py_ssize_t count, Matrix matrix,
    Py_ssize_t objective, Py_ssize_t width,
) noexcept:
    """Sort stably by `width` objectives from `objective`; say whether the order changed."""
    cdef Py_ssize_t half = count // 2, left = 0, right = half
    cdef const double* values = matrix.values + objective
    cdef Py_ssize_t stride = matrix.objectives
    cdef Index a, b
    cdef bint later
    if count < 2:
        return False
    cdef bint changed = merge_sort(tally, order, spare, half, matrix, objective, width)
    changed |= merge_sort(tally, order + half, spare, count - half, matrix, objective, width)
    memcpy(spare, order, half * sizeof(Index))
    while left < half and right < count:
        a, b = spare[left], order[right]
        later = compare(tally, values + a * stride, values + b * stride, width) > 0
        order[left + right - half] = b if later else a
        right += later
        left += not later
    memcpy(order + left + right - half, spare + left, (half - left) * sizeof(Index))
    return changed or right > half


cdef Index* count_up(list arrays, Py_ssize_t count) except? NULL:
    cdef Index* order = indices(arrays, count)
    cdef Py_ssize_t i
    for i in range(count):
        order[i] = i
    return order


cdef Matrix sort_distinct(Tally tally, Matrix matrix, Index* number_of, list arrays) except *:
    """Copy the distinct rows in lexicographic order, and note where each row went."""
    cdef Py_ssize_t i, numbers = 0, width = matrix.objectives
    cdef Index* order = count_up(arrays, matrix.rows)
    cdef double* values = <double*>zeros(arrays, matrix.rows * width * sizeof(double))
    cdef const double* row
    merge_sort(tally, order, indices(arrays, matrix.rows), matrix.rows, matrix, 0, width)
    for i in range(matrix.rows):
        row = row_of(matrix, order[i])
        if i == 0 or compare(tally, row_of(matrix, order[i - 1]), row, width):
            memcpy(values + numbers * width, row, width * sizeof(double))
            numbers += 1
        number_of[order[i]] = numbers - 1
    return Matrix(values, numbers, width)
