# Screening by bins, for two or three objectives. In the history of a search, most rows lie too
# near the first front for a tile of pivots, so here every row is one.
#
# All objectives but the last are divided into bins, and a row's fine notch in the last is its
# height. A row is discarded if a lower one lies in a bin that is earlier in each of the others.

cdef enum:
    FINE_NOTCH_BITS = 8 + FINE_BITS
    MOST_LINE_BITS = 14  # of the bins of two objectives. More would leave the cache.
    MOST_SIDE_BITS = 9  # likewise, in each direction, for three

cdef struct Bins:
    int bits  # that a bin has in each direction
    Size lines, width  # there is one more of each than there are bins; two objectives have one line
    Index* lowest  # at a bin's own entry, the least height in the bins that are earlier
    Index* entry_of  # by place in the shortlist
    Index* height_of


cdef inline void fill_bins(
    Bins* bins, const Index* notches, Size first, Size count, Size objectives
) noexcept nogil:
    """Note the entry and the height of each row in hand, and lower the entry beyond its own."""
    cdef int shift = FINE_NOTCH_BITS - bins.bits
    cdef Index* entry_of = bins.entry_of + first
    cdef Index* height_of = bins.height_of + first
    cdef Index* beyond = bins.lowest + (1 if objectives == 2 else bins.width + 1)
    cdef Index width = bins.width
    cdef Size i
    for i in range(count):
        entry_of[i] = notches[i * objectives] >> shift
        if objectives == 3:
            entry_of[i] += (notches[i * objectives + 1] >> shift) * width
        height_of[i] = notches[i * objectives + objectives - 1]
    for i in range(count):
        beyond[entry_of[i]] = min(beyond[entry_of[i]], height_of[i])


cdef void spread_lowest(Bins* bins) noexcept nogil:
    """Lower each entry to the least of those that are no later in any direction."""
    cdef Size line, i, width = bins.width
    cdef Index* entries = bins.lowest
    cdef Index lowest
    for line in range(bins.lines):
        lowest = INT32_MAX
        for i in range(width):
            entries[i] = lowest = min(lowest, entries[i])
        if line > 0:
            for i in range(width):
                entries[i] = min(entries[i], entries[i - width])
        entries += width


cdef void discard_by_bins(Worker* worker, Shortlist* shortlist, const Scale* scale) noexcept nogil:
    """Take from the shortlist the rows that a row of an earlier bin beats."""
    cdef Size i, size, first = 0, kept = 0, count = shortlist.count
    cdef Index* rows = shortlist.rows
    cdef Bins bins
    cdef Hand hand
    if scale.objectives == 2:
        bins.bits = min(bit_length(count // 8), MOST_LINE_BITS)
    else:
        bins.bits = min(bit_length(count // 2) // 2, MOST_SIDE_BITS)
    bins.width = (1 << bins.bits) + 1
    bins.lines = 1 if scale.objectives == 2 else bins.width
    bins.lowest = take_indices(worker, bins.lines * bins.width)
    bins.entry_of = take_indices(worker, count)
    bins.height_of = take_indices(worker, count)
    make_hand(worker, &hand, scale.objectives)
    if stopped(worker):
        return
    for i in range(bins.lines * bins.width):
        bins.lowest[i] = INT32_MAX
    while first < count:
        if stopped_after(worker, 4 * ROWS_IN_HAND):
            return
        size = min(count - first, ROWS_IN_HAND)
        find_notches(hand.notches, scale, take_in_hand(&hand, shortlist, first, size), size, 0)
        if scale.objectives == 2:  # a constant count lets the loop vectorise
            fill_bins(&bins, hand.notches, first, size, 2)
        else:
            fill_bins(&bins, hand.notches, first, size, 3)
        first += size
    spread_lowest(&bins)
    if not shortlist.is_listed:
        count_up(rows, 0, count)
    for i in range(count):
        rows[kept] = rows[i]
        kept += bins.height_of[i] <= bins.lowest[bins.entry_of[i]]
    shortlist.count = kept
    shortlist.is_listed = True
