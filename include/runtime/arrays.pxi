# NumPy arrays in and out, through the buffer protocol: the build needs no NumPy headers,
# and one wheel serves every NumPy version.

from cpython.buffer cimport PyBUF_SIMPLE, PyBUF_STRIDES, PyBuffer_Release, PyObject_GetBuffer

import numpy as np

cdef object empty = np.empty, zeros = np.zeros
cdef object intp = np.dtype(np.intp), float64 = np.dtype(np.float64), boolean = np.dtype(np.bool_)


cdef void* address_of(array) except? NULL:
    """Return the start of a contiguous array that only this call holds."""
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_SIMPLE)
    cdef void* address = view.buf
    PyBuffer_Release(&view)
    return address


cdef Population population_of(matrix) except *:
    """Return a view that lasts as long as the reference to `matrix`. A vector is one column."""
    cdef Py_buffer view
    PyObject_GetBuffer(matrix, &view, PyBUF_STRIDES)
    cdef Population population = Population(
        <char*>view.buf, view.shape[0], 1, view.strides[0], 0, NULL
    )
    if view.ndim == 2:
        population.objectives, population.objective_stride = view.shape[1], view.strides[1]
    PyBuffer_Release(&view)
    return population


cdef inline Population packed(
    const void* values, Size rows, Size objectives, const uint8_t* maximize
) noexcept nogil:
    """Return a view of rows of doubles that lie one after another."""
    return Population(<const char*>values, rows, objectives, 8 * objectives, 8, maximize)


cdef inline const char* value_address(
    const Population* population, Size row, Size objective
) noexcept nogil:
    """Return where one value of the population is."""
    return population.values + row * population.row_stride + objective * population.objective_stride


cdef inline double value_at(const Population* population, Size row, Size objective) noexcept nogil:
    """Return a value as the caller wrote it, whichever way its objective runs."""
    return bits_as_double(load_bits(value_address(population, row, objective)))


cdef void pack_rows(
    int64_t* values, const Population* population, const Index* rows, Size count
) noexcept nogil:
    """Write the given rows of the population to `values`, one after another."""
    cdef Population source = population[0]
    cdef Size i, objective, first = 0
    while first < count:  # in pieces that stay in L1
        for objective in range(source.objectives):
            for i in range(first, min(first + 64, count)):
                values[i * source.objectives + objective] = load_bits(
                    value_address(&source, rows[i], objective)
                )
        first += 64


cdef Population copy_rows(
    Worker* worker, const Population* population, const Index* rows, Size count
) noexcept nogil:
    """Return a packed copy of the given rows, in the worker's scratch."""
    cdef int64_t* values = take_keys(worker, count * population.objectives)
    if not stopped_after(worker, 4 * count * population.objectives):
        pack_rows(values, population, rows, count)
    return packed(values, count, population.objectives, population.maximize)
