# Declarations of the parts of Python's C interface that the entries call directly, because
# Cython's own code for them is slow under the stable ABI.

from cpython.dict cimport PyDict_GetItemWithError
from cpython.float cimport PyFloat_AsDouble
from cpython.list cimport PyList_GetItem, PyList_Size
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.object cimport PyObject, PyTypeObject
from cpython.tuple cimport PyTuple_GetItem, PyTuple_Size

cdef extern from "Python.h":
    """
    #ifdef Py_GIL_DISABLED  /* another thread could free a borrowed item */
    #define list_item PyList_GetItemRef
    #else
    static inline PyObject *list_item(PyObject *list, Py_ssize_t i) {
        PyObject *item = PyList_GetItem(list, i);
        Py_XINCREF(item);
        return item;
    }
    #endif
    """
    object list_item(object items, Size i)

    enum: METH_FASTCALL
    enum: METH_KEYWORDS
    ctypedef PyObject* (*PyCFunction)(PyObject*, PyObject*) noexcept
    ctypedef struct PyMethodDef:
        const char* ml_name
        PyCFunction ml_meth
        int ml_flags
        const char* ml_doc
    object PyDescr_NewMethod(PyTypeObject* owner, PyMethodDef* definition)
