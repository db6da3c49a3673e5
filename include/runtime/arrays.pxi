# NumPy arrays in and out, through the buffer protocol: the build needs no NumPy headers,
# and one wheel serves every NumPy version.

from cpython.buffer cimport PyBUF_CONTIG, PyBUF_STRIDES, PyBuffer_Release, PyObject_GetBuffer

import numpy as np

cdef object empty = np.empty, intp = np.dtype(np.intp), float64 = np.dtype(np.float64)


class FoundNaN(ValueError):
    """The population holds a NaN."""


cdef void* address_of(array) except? NULL:
    """The start of a contiguous array that only this call holds."""
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_CONTIG)
    cdef void* address = view.buf
    PyBuffer_Release(&view)
    return address


cdef Population population_of(matrix, bytes maximize) except *:
    """A view that lasts as long as the references to `matrix` and `maximize`."""
    cdef Py_buffer view
    PyObject_GetBuffer(matrix, &view, PyBUF_STRIDES)
    cdef Population population = Population(
        <char*>view.buf, view.shape[0], view.shape[1], view.strides[0], view.strides[1], NULL
    )
    PyBuffer_Release(&view)
    if maximize is not None:
        population.maximize = maximize
    return population
