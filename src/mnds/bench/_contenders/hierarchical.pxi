# Hierarchical Non-Dominated Sorting (Bao, Xu, Goodman and Cao 2017): the first row of the
# queue joins the front and sends the rows it dominates on to the next one. The order must
# be lexicographic, also among the rows sent on, or ties give wrong ranks.

cdef int hierarchical_sort(Tally tally, Matrix matrix, Index* ranks, list arrays) except -1:
    cdef Index* unranked = count_up(arrays, matrix.rows)
    cdef Index* queue = indices(arrays, matrix.rows)
    cdef Py_ssize_t i, head, kept, queued, left = matrix.rows
    cdef Index rank = 0
    while left:
        memcpy(queue, unranked, left * sizeof(Index))
        head, queued = 0, left
        while head < queued:
            kept = head + 1
            for i in range(head + 1, queued):
                if dominates_later(tally, matrix, queue[head], queue[i]):
                    ranks[queue[i]] = rank + 1
                else:
                    queue[kept] = queue[i]
                    kept += 1
            head, queued = head + 1, kept
        kept = 0
        for i in range(left):
            unranked[kept] = unranked[i]
            kept += ranks[unranked[i]] > rank
        left, rank = kept, rank + 1
    return 0
