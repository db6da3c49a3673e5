# The points of a tree that lie nearest to a given one (Friedman, Bentley and Finkel 1977).
#
# This tree holds doubles in place of keys. A distance is squared, and kept as its bits,
# which order as it does.

cdef enum:
    SORTED_SHARE = 32  # a list of at least one in this many of the points is long

cdef struct Search:
    const Tree* tree
    const double* point
    Key* distances  # ascending
    Index* places
    Size wanted
    Size work


cdef void build_tree_of_values(
    Worker* worker, Tree* tree, const Population* points
) noexcept nogil:
    """Build a tree of packed points in the worker's scratch, with doubles in place of keys."""
    cdef Size i, count = points.rows, objectives = points.objectives
    cdef Key* memory = take_keys(worker, tree_words(count, objectives))
    cdef Scratch note = worker.scratch
    cdef Population keys = packed(load_points(worker, points, NULL, count), count, objectives, NULL)
    if stopped(worker):
        return
    count_up(tree_rows(memory, count, objectives), 0, count)
    build_tree(tree, memory, &keys, count)
    for i in range(tree_keys(count, objectives)):
        (<double*>memory)[i] = value_of(memory[i])
    release(worker, note)


cdef inline void measure_entries(
    double* sums, const Search* search, Size height, Size node
) noexcept nogil:
    """Write the squared distance from the search's point to each entry of a node."""
    cdef Size i, j, objectives = search.tree.objectives
    cdef const double* lows = <double*>search.tree.storeys[height].lows + node * objectives * FAN
    cdef const double* highs = <double*>search.tree.storeys[height].highs + node * objectives * FAN
    cdef double value, offset
    for i in range(FAN):
        sums[i] = 0
    for j in range(objectives):
        vectorise_within()
        value = search.point[j]
        for i in range(FAN):
            offset = lows[j * FAN + i]
            if height:
                offset = min(max(value, offset), highs[j * FAN + i])
            sums[i] += (offset - value) * (offset - value)


cdef inline void search_points(Search* search, Size node) noexcept nogil:
    cdef Key* distances = search.distances
    cdef Key[FAN] sums
    cdef Size i, j, last = search.wanted - 1
    measure_entries(<double*>sums, search, 0, node)
    cdef uint32_t nearer = search.tree.storeys[0].live[node] & entries_below(sums, distances[last])
    while nearer:
        i, j = lowest_bit(nearer), last
        while j and distances[j - 1] > sums[i]:
            distances[j], search.places[j] = distances[j - 1], search.places[j - 1]
            j -= 1
        distances[j], search.places[j] = sums[i], node * FAN + i
        nearer &= (nearer - 1) & entries_below(sums, distances[last])
    search.work += 4 * search.tree.objectives + search.wanted


cdef void search_boxes(Search* search, Size height, Size node) noexcept nogil:
    """The nearest box first."""
    cdef Key[FAN] sums
    cdef Key least
    cdef Size i
    cdef uint32_t left = search.tree.storeys[height].live[node]
    measure_entries(<double*>sums, search, max(height, 1), node)
    while True:
        left &= entries_below(sums, search.distances[search.wanted - 1])
        if not left:
            return
        least = INT64_MAX
        for i in range(FAN):
            least = min(least, tagged_distance(sums[i], i, left >> i & 1))
        i = entry_of_tag(least)
        left ^= 1u << i
        if height == 1:
            search_points(search, node * FAN + i)
        else:
            search_boxes(search, height - 1, node * FAN + i)


cdef void sort_all_distances(Worker* worker, Search* search) noexcept nogil:
    """For a long list, measuring to every point and sorting beats the search."""
    cdef Scratch note = worker.scratch
    cdef Size i, node, count = 0, nodes = nodes_for(search.tree.count)
    cdef Key* distances = take_keys(worker, nodes * FAN)
    cdef Index* places = take_indices(worker, nodes * FAN)
    cdef Index* order = take_indices(worker, nodes * FAN)
    cdef Key[FAN] sums
    cdef uint32_t live
    if stopped(worker):
        return
    for node in range(nodes):
        live = search.tree.storeys[0].live[node]
        measure_entries(<double*>sums, search, 0, node)
        for i in range(FAN):
            distances[count] = sums[i]
            places[count] = node * FAN + i
            count += live >> i & 1
    sort_indices(worker, order, distances, count, NULL, NULL)
    if stopped(worker):
        return
    for i in range(search.wanted):
        search.distances[i] = distances[order[i]]
        search.places[i] = places[order[i]]
    release(worker, note)


cdef inline bint is_long_list(const Tree* tree, Size wanted) noexcept nogil:
    """Return whether sorting all distances is quicker than searching for that many."""
    return wanted >= FAN and SORTED_SHARE * <int64_t>wanted >= tree.count


cdef bint find_nearest(
    Worker* worker, const Tree* tree, const double* point, Key* distances, Index* places,
    Size wanted,
) noexcept nogil:
    """Write the squared distances and the places of the `wanted` nearest points, nearest first.

    The tree has at least that many left. Return False if stopped.
    """
    cdef Search search = Search(tree, point, distances, places, wanted, 32)
    cdef Size i
    for i in range(wanted):
        distances[i], places[i] = INT64_MAX, 0
    if is_long_list(tree, wanted):
        sort_all_distances(worker, &search)
    elif tree.top:
        search_boxes(&search, tree.top, 0)
    else:
        search_points(&search, 0)
    return not stopped_after(worker, search.work)


cdef void find_kth_neighbours(
    Worker* worker, Size* neighbours, const Population* points, Size k
) noexcept nogil:
    """Write each point's kth nearest other point. `points` are packed, and more than k."""
    cdef Key* distances = take_keys(worker, k + 1)
    cdef Index* places = take_indices(worker, k + 1)
    cdef Size row
    cdef Tree tree
    build_tree_of_values(worker, &tree, points)
    if stopped(worker):
        return
    for row in range(points.rows):
        if not find_nearest(
            worker, &tree, <double*>value_address(points, row, 0), distances, places, k + 1
        ):
            return
        neighbours[row] = tree.rows[places[k]]
