# The entries for mnds.integrations. Its `_on_arrays` module gives each of them private, packed
# arrays with at least one row.

def last_dominators(earlier, later):
    cdef Population first = population_of(earlier), second = population_of(later)
    result = empty(second.rows, intp)
    cdef Size* places = <Size*>address_of(result)
    cdef Worker worker
    cdef Job job
    start_job(&job, &worker, first.rows + second.rows, first.objectives)
    with nogil:
        find_last_dominators(&worker, places, &first, &second)
    finish(&job)
    return result


def gap_shares(matrix, ranks):
    """`ranks` skip no number."""
    cdef Population population = population_of(matrix)
    result = empty((population.rows, population.objectives), float64)
    cdef double* shares = <double*>address_of(result)
    cdef const Size* rank_of = <Size*>address_of(ranks)
    cdef Fronts grouped
    cdef Worker worker
    cdef Job job
    start_job(&job, &worker, population.rows, population.objectives)
    with nogil:
        grouped = first_fronts(&worker, rank_of, population.rows, population.rows)
        fill_gap_shares(&worker, shares, &population, &grouped)
    finish(&job)
    return result


def pruned_distances(matrix, double width, spare, Size drops):
    """Gaps are divided by `width` in every objective."""
    cdef Population population = population_of(matrix)
    result = empty(population.rows, float64)
    cdef double* distances = <double*>address_of(result)
    cdef const uint8_t* spared = <uint8_t*>address_of(spare)
    cdef uint8_t* dropped
    cdef Cloud cloud
    cdef Size j
    cdef Worker worker
    cdef Job job
    start_job(&job, &worker, population.rows, population.objectives)
    with nogil:
        dropped = <uint8_t*>take_zeros(&worker, population.rows, 1)
        cloud = cloud_of(&worker, &population, NULL, population.rows)
        for j in range(0 if stopped(&worker) else population.objectives):
            cloud.widths[j] = width
        prune(&worker, dropped, &cloud, spared, drops, distances)
    finish(&job)
    return result


def truncated(matrix, Size drops, bint roots):
    """A mask of the rows that SPEA2 drops. At least one stays."""
    cdef Population points = population_of(matrix)
    result, spare = zeros(points.rows, boolean), zeros(points.rows, boolean)
    cdef uint8_t* dropped = <uint8_t*>address_of(result)
    cdef const uint8_t* spared = <uint8_t*>address_of(spare)
    cdef Worker worker
    cdef Job job
    start_job(&job, &worker, points.rows, points.objectives)
    with nogil:
        truncate_points(&worker, dropped, &points, spared, drops, roots)
    finish(&job)
    return result


def kth_neighbours(matrix, Size k):
    """For each row, the one that is kth nearest to it, itself being the 0th."""
    cdef Population points = population_of(matrix)
    result = empty(points.rows, intp)
    cdef Size* neighbours = <Size*>address_of(result)
    cdef Worker worker
    cdef Job job
    start_job(&job, &worker, points.rows, points.objectives)
    with nogil:
        find_kth_neighbours(&worker, neighbours, &points, k)
    finish(&job)
    return result


def associate(matrix, columns, lengths, bint scale_first):
    cdef Population points = population_of(matrix)
    cdef Size count = len(lengths)
    cdef const double* values = <double*>address_of(columns)
    cdef Lines lines = Lines(
        values, <double*>address_of(lengths), count, points.objectives, scale_first
    )
    result = empty(points.rows, intp), empty(points.rows, float64), empty(count, intp)
    cdef Association found = Association(
        <Size*>address_of(result[0]), <double*>address_of(result[1]), <Size*>address_of(result[2])
    )
    cdef Worker worker
    cdef Job job
    start_job(&job, &worker, count, points.objectives)
    with nogil:
        associate_points(&worker, found, &points, &lines)
    finish(&job)
    return result
