# A lock that costs two atomic operations when it is free. It holds its owner's thread, or 0.

cdef extern from "pythread.h" nogil:
    unsigned long PyThread_get_thread_ident()


cdef int acquire(Counter* lock, str name) except -1:
    """Take the lock, or raise if this thread holds it or a signal's handler raises meanwhile."""
    cdef long thread = <long>PyThread_get_thread_ident(), owner = counter_claim(lock, thread)
    cdef int _attempt
    if owner == thread:
        raise RuntimeError(
            f"{name} was used by a signal handler or a finaliser in the middle of another call; "
            "set a flag there, and use it after that call"
        )
    while owner:
        PyErr_CheckSignals()
        if PyErr_Occurred() != NULL:
            return -1
        with nogil:  # the owner may need the GIL to finish
            for _attempt in range(200):
                owner = counter_claim(lock, thread)
                if not owner:
                    break
                thread_yield()
            else:
                thread_nap()
    return 0
