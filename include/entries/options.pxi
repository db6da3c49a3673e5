# The caller's options, checked once. That is done here because Python would take as long
# over it as the kernel takes over a small population.

import operator
import os

cdef tuple BOOLS = (bool, np.bool_)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


cdef Size whole_number(value, str name, Size least) except? -1:
    """Return an option that must be an integer, or INT32_MAX if it is more than that."""
    if type(value) is not int:
        if isinstance(value, BOOLS) or not hasattr(value, "__index__"):
            raise TypeError(f"{name} must be an integer, not {value!r}")
        value = operator.index(value)
    cdef int overflow = 0
    cdef long long number = PyLong_AsLongLongAndOverflow(value, &overflow)
    if overflow > 0 or number > INT32_MAX:
        return INT32_MAX
    if overflow < 0 or number < least:
        raise ValueError(f"{name} must be at least {least}, not {value}")
    return <Size>number


cdef bint flag(value, str name) except -1:
    """Return an option that must be True or False."""
    if value is not True and value is not False and not isinstance(value, BOOLS):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return value


cdef Size choice(value, str name, tuple choices) except -1:
    """Return the place of an option's value among its choices, or raise."""
    if <PyObject*>value == PyTuple_GetItem(choices, 0):  # the default
        return 0
    if isinstance(value, str) and value in choices:
        return choices.index(value)
    *others, last = [f'"{each}"' for each in choices]
    raise ValueError(f"{name} must be {', '.join(others)} or {last}, not {value!r}")


cdef Options default_options() noexcept nogil:
    return Options(
        max_fronts=INT32_MAX, min_ranked=INT32_MAX, workers=1, only_mnds=False,
        nan_is_worst=False, keep_duplicates=True, epsilon=NULL, kept=NULL,
    )


cdef Options options_of(nan_policy, workers) except *:
    """Return the default options, with these two checked and set."""
    cdef Options options = default_options()
    options.nan_is_worst = choice(nan_policy, "nan_policy", ("raise", "worst"))
    options.workers = whole_number(workers, "workers", -1)
    if options.workers == 0:
        raise ValueError("workers must be at least 1, or -1 for all usable cores, not 0")
    if options.workers == -1:
        options.workers = usable_cores()
    return options


cdef Options ranking_options(nan_policy, max_fronts, min_ranked, method, workers) except *:
    """Return the checked options of `rank` and `fronts`."""
    cdef Options options = options_of(nan_policy, workers)
    options.only_mnds = choice(method, "method", ("auto", "mnds"))
    if max_fronts is not None:
        options.max_fronts = whole_number(max_fronts, "max_fronts", 1)
    if min_ranked is not None:
        options.min_ranked = whole_number(min_ranked, "min_ranked", 1)
    return options


cdef Problem problem_of(matrix, bytes maximize, violation) except *:
    """Return a view that lasts as long as the arguments. `maximize` has a byte an objective."""
    cdef Problem problem
    problem.population = population_of(matrix)
    problem.violation = packed(NULL, 0, 0, NULL) if violation is None else population_of(violation)
    if maximize is not None:
        problem.population.maximize = maximize
    return problem
