# The exception in which a stopped job ends.

from mnds._errors import MissingValueError


cdef int refuse_nan(matrix, str name, violation, bint has_policy) except -1:
    """Raise an error that names the matrix's first NaN outside the broken rows, if it has one."""
    cdef Problem problem = problem_of(matrix, None, violation)
    cdef Population population = problem.population
    cdef Size row, column
    mend = "remove or replace such rows"
    if has_policy:
        mend += ', or pass nan_policy="worst" to rank them last'
    for row in range(population.rows):
        if is_broken(&problem.violation, row):
            continue
        for column in range(population.objectives):
            if is_nan(key_at(&population, row, column)):
                raise MissingValueError.at(name, row, column, mend)
    return 0


cdef int finish(Job* job, matrix=None, violation=None, bint has_policy=False) except -1:
    """End the job, and raise what stopped it, if anything."""
    cdef Status status = finish_job(job)
    if status == RUNNING:
        record(&latest_route, job.workers[0].route)
        record(&latest_discarded, <long>job.workers[0].discarded)
        return 0
    if PyErr_Occurred() != NULL:
        return -1  # a signal handler's exception is already set
    if status == OUT_OF_MEMORY:
        raise MemoryError("not enough memory for this population: free some, or pass fewer rows")
    if status == BOX_OVERFLOW:
        raise ValueError("a value divided by epsilon overflows float64; pass a larger epsilon")
    if status != FOUND_NAN:
        raise NotImplementedError("the kernel lacks a branch for this call; report it as a bug")
    if violation is not None:
        refuse_nan(violation, "violation", violation, has_policy)
    if matrix is not None:
        refuse_nan(matrix, "F", violation, has_policy)
    raise ValueError("F held a NaN during the call; do not write to it while it is ranked")
