# Lists of plain numbers, which NumPy would take ten times as long to read.

cdef object ndarray = np.ndarray
cdef frozenset OTHER_FLOATS = frozenset([np.float32, np.float16, np.bool_])
cdef frozenset OTHER_INTEGERS = frozenset([bool, *[np.dtype(code).type for code in "bBhHiIlLqQ"]])
#: Arrays of these turn into lists of Python's own numbers.
cdef frozenset LISTED_DTYPES = frozenset([np.dtype(code) for code in "?bBhHiIlLqQef"])

cdef enum:
    NOT_PLAIN = 1


cdef inline int read_number(double* target, value) except -1:
    """NOT_PLAIN unless it is a float or an integer that float64 is sure to hold."""
    cdef int overflow = 0
    cdef long long whole
    if isinstance(value, float):
        target[0] = PyFloat_AsDouble(value)
        return 0
    if type(value) is not int:
        if type(value) in OTHER_FLOATS:
            target[0] = PyFloat_AsDouble(value)
            return 0
        if type(value) not in OTHER_INTEGERS:
            return NOT_PLAIN
    whole = PyLong_AsLongLongAndOverflow(value, &overflow)
    target[0] = <double>whole
    return NOT_PLAIN if overflow or not -(1LL << 53) <= whole <= 1LL << 53 else 0


cdef int read_vector(double* target, array, Size objectives) except -1:
    """NOT_PLAIN unless it is an array of that many plain numbers."""
    cdef Py_buffer view
    cdef Size j
    dtype = array.dtype
    if dtype is not float64:
        if dtype not in LISTED_DTYPES or array.size != objectives:
            return NOT_PLAIN
        return read_row(target, array.tolist(), objectives)
    PyObject_GetBuffer(array, &view, PyBUF_STRIDES)
    cdef bint fits = view.ndim == 1 and view.shape[0] == objectives
    for j in range(objectives if fits else 0):
        target[j] = bits_as_double(load_bits(<char*>view.buf + j * view.strides[0]))
    PyBuffer_Release(&view)
    return 0 if fits else NOT_PLAIN


cdef int read_row(double* target, row, Size objectives) except -1:
    """NOT_PLAIN unless it is a list, tuple or array of that many plain numbers."""
    cdef Size j
    if type(row) is list:
        if PyList_Size(row) != objectives:
            return NOT_PLAIN
        for j in range(objectives):
            if read_number(target + j, list_item(row, j)):
                return NOT_PLAIN
    elif isinstance(row, tuple):
        if PyTuple_Size(row) != objectives:
            return NOT_PLAIN
        for j in range(objectives):
            if read_number(target + j, <object>PyTuple_GetItem(row, j)):
                return NOT_PLAIN
    else:
        return read_vector(target, row, objectives) if type(row) is ndarray else NOT_PLAIN
    return 0


def is_usual(table) -> bool:
    """Whether it is a float64 matrix, not empty, and too small to be worth any other check."""
    if type(table) is not ndarray or table.dtype is not float64:
        return False
    cdef Py_buffer view
    PyObject_GetBuffer(table, &view, PyBUF_STRIDES)
    cdef bint usual = view.ndim == 2 and 0 < view.len < 1 << 23
    PyBuffer_Release(&view)
    return usual


def read_rows(list rows, matrix) -> bool:
    """Fill a new float64 matrix from its rows. False unless all of them are plain."""
    cdef Population target = population_of(matrix)
    cdef Size i
    for i in range(target.rows):
        if read_row(<double*>cell(&target, i, 0), list_item(rows, i), target.objectives):
            return False
    return True
