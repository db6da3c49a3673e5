# Lists of plain numbers, which NumPy would take ten times as long to read.

cdef object ndarray = np.ndarray
cdef object float32 = np.dtype(np.float32), int64 = np.dtype(np.int64)
cdef frozenset OTHER_FLOATS = frozenset([np.float32, np.float16, np.bool_])
cdef frozenset OTHER_INTEGERS = frozenset([bool, *[np.dtype(code).type for code in "bBhHiIlLqQ"]])
#: Arrays of these turn into lists of Python's own numbers.
cdef frozenset LISTED_DTYPES = frozenset([np.dtype(code) for code in "?bBhHiIlLqQefd"])

cdef enum:
    NOT_PLAIN = 1
    MOST_PLAIN_VALUES = 1 << 27  # a larger table has its size checked before memory is taken


cdef inline int read_number(double* target, value) except -1:
    """NOT_PLAIN unless it is a float or an integer that float64 is sure to hold, or None."""
    cdef int overflow = 0
    cdef long long whole
    if isinstance(value, float):
        target[0] = PyFloat_AsDouble(value)
        return 0
    if type(value) is not int:
        if value is None:
            target[0] = NAN
            return 0
        if type(value) in OTHER_FLOATS:
            target[0] = PyFloat_AsDouble(value)
            return 0
        if type(value) not in OTHER_INTEGERS:
            return NOT_PLAIN
    whole = PyLong_AsLongLongAndOverflow(value, &overflow)
    target[0] = <double>whole
    return NOT_PLAIN if overflow or not -(1LL << 53) <= whole <= 1LL << 53 else 0


cdef inline bint read_item(double* target, const char* item, dtype) noexcept:
    """False if it is an int64 that float64 may not hold."""
    cdef float single
    cdef int64_t whole
    if dtype is float32:
        memcpy(&single, item, sizeof(float))
        target[0] = single
        return True
    whole = load_bits(item)
    if dtype is float64:
        target[0] = bits_as_double(whole)
        return True
    target[0] = <double>whole
    return -(1LL << 53) <= whole <= 1LL << 53


cdef int read_vector(double* target, array, Size objectives) except -1:
    """NOT_PLAIN unless it is an array of that many plain numbers."""
    cdef Py_buffer view
    cdef Size j
    dtype = array.dtype
    if dtype is not float64 and dtype is not float32 and dtype is not int64:
        if dtype not in LISTED_DTYPES or len(array.shape) != 1:
            return NOT_PLAIN
        return read_row(target, array.tolist(), objectives)
    PyObject_GetBuffer(array, &view, PyBUF_STRIDES)
    cdef bint fits = view.ndim == 1 and view.shape[0] == objectives
    if fits:
        for j in range(objectives):
            fits &= read_item(target + j, <char*>view.buf + j * view.strides[0], dtype)
    PyBuffer_Release(&view)
    return 0 if fits else NOT_PLAIN


cdef int read_row(double* target, row, Size objectives) except -1:
    """Write a list, tuple or array of that many plain numbers to `target`, or return NOT_PLAIN."""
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


cdef bint is_small_matrix(array) except -1:
    """Whether it is of float64, not empty, and too small to be worth any other check."""
    if array.dtype is not float64:
        return False
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_STRIDES)
    cdef bint is_small = view.ndim == 2 and 0 < view.len < 1 << 23
    PyBuffer_Release(&view)
    return is_small


def plain_rows(table):
    """Return a list or tuple of rows as float64, or None if any value needs the exact path."""
    if type(table) is tuple:
        table = list(table)
    if type(table) is not list or not table:
        return None
    first = list_item(table, 0)
    if not isinstance(first, (list, tuple)) and (type(first) is not ndarray or first.ndim != 1):
        return None
    cdef Size i, rows = len(table), objectives = len(first)
    if not 0 < <int64_t>rows * objectives < MOST_PLAIN_VALUES:
        return None
    matrix = empty((rows, objectives), float64)
    cdef double* values = <double*>address_of(matrix)
    cdef bint has_fields = isinstance(first, tuple) and type(first) is not tuple
    for i in range(rows):
        row = list_item(table, i)
        if has_fields and type(row) is not type(first):  # its fields may be in another order
            return None
        if read_row(values + i * objectives, row, objectives):
            return None
    return matrix


def usual_matrix(table):
    """Return what a loop passes as a float64 matrix, or None if it has names or needs checks."""
    if type(table) is ndarray:
        return table if is_small_matrix(table) else None
    if type(table) is list and table and type(list_item(table, 0)) in (list, tuple, ndarray):
        return plain_rows(table)
    return None
