# Best Order Sort (Roy, Islam and Deb 2016): go down all objectives' orders abreast. A row
# is ranked where it first appears, against the rows above it in that one order, and only
# in the objectives where those have not appeared yet.

cdef inline bint open_objectives_allow(
    Tally tally, const double* dominator, const double* row, const Index* objectives, Index count
) noexcept:
    cdef Index i
    for i in range(count):
        count_one(tally)
        if dominator[objectives[i]] > row[objectives[i]]:
            return False
    return True


cdef int best_order_sort(Tally tally, Matrix matrix, Index* ranks, list arrays) except -1:
    cdef Py_ssize_t i, place, objective, rows = matrix.rows, width = matrix.objectives
    cdef Index* orders = indices(arrays, width * rows)
    cdef Index* spare = indices(arrays, rows)
    cdef Index* latest = indices(arrays, width * (rows + 1))  # by rank and objective; row + 1
    cdef Index* before = indices(arrays, width * rows)  # by objective and row; row + 1
    cdef Index* still_open = indices(arrays, rows * width)  # by row
    cdef Index* open_count = indices(arrays, rows)
    cdef Index row, member, rank, unranked = rows
    for objective in range(width):
        for row in range(rows):
            orders[objective * rows + row] = row
            still_open[row * width + objective] = objective
            open_count[row] = width
        if objective:
            merge_sort(tally, orders + objective * rows, spare, rows, matrix, objective, 1)

    for place in range(rows):
        for objective in range(width):
            row = orders[objective * rows + place]
            if open_count[row] == width:
                rank, member = 0, latest[objective] - 1
                while member >= 0:
                    if open_objectives_allow(
                        tally, row_of(matrix, member), row_of(matrix, row),
                        still_open + member * width, open_count[member],
                    ):
                        rank += 1
                        member = latest[rank * width + objective] - 1
                    else:
                        member = before[objective * rows + member] - 1
                ranks[row] = rank
                unranked -= 1
            before[objective * rows + row] = latest[ranks[row] * width + objective]
            latest[ranks[row] * width + objective] = row + 1
            i = row * width
            while still_open[i] != objective:
                i += 1
            open_count[row] -= 1
            still_open[i] = still_open[row * width + open_count[row]]
        if not unranked:
            break
    return 0
