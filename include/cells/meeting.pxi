# Raising the rows of the cell in hand above their dominators in one finished cell.
#
# 1. Put the rows on the finished cell's levels, and drop those that are below, or too deep for,
#    all the members that could raise them.
# 2. For each other row, AND one table entry an objective. That is its dominance set, plus any
#    members that only share a level with it.
# 3. Confirm the set's first member, which has the worst rank. If it fails, try the next
#    (confirming.pxi).

cdef enum:
    BOUNDED = 9  # the most objectives that step 1 uses
    BLOCKS = TILE // 32  # of BYTE_LANES rows
    LATER_TABLES = 3  # of the others, step 2 takes this many at a time

cdef struct Suspect:
    # A row that a member may dominate.
    uint16_t place, slot  # of the row, and of its set
    uint16_t member  # the first in its set
    uint16_t limit  # members from here on cannot raise it

cdef struct Meeting:
    Set[TILE] sets
    uint8_t[BOUNDED * TILE] levels
    uint8_t[TILE] classes
    uint16_t[TILE] places  # of the rows that pass step 1
    Suspect[TILE] suspects
    Index[TILE] column  # the members' marks in one objective
    Size count  # of places, and then of suspects
    Index* overlapping  # the objectives in which some member may be worse than some row
    Size overlap_count


cdef void list_overlapping(Meeting* meeting, const Visit* visit, Size other) noexcept nogil:
    """List in the meeting the objectives in which that cell reaches into the one in hand."""
    cdef const Cells* cells = visit.cells
    cdef Size corners, j, count = 0
    for j in range(cells.objectives):
        meeting.overlapping[count] = j
        corners = j * cells.count
        count += cells.highs[corners + other] >= cells.lows[corners + visit.cell_index]
    meeting.overlap_count = count


cdef inline bint pass_bounds_in(
    Meeting* meeting, const Visit* visit, const Cell* finished, Size count
) noexcept nogil:
    """Step 1, in `count` objectives. False if no row has a rank that the cell could raise."""
    cdef Axis[BOUNDED] axes
    cdef const Index* marks[BOUNDED]
    cdef uint32_t[BLOCKS] passing
    cdef Bytes classes, levels, failure, lead
    cdef uint32_t any_open = 0
    cdef Size j, first, block, blocks = (visit.size + BYTE_LANES - 1) // BYTE_LANES
    cdef Index origin = class_origin(finished)
    cdef int shift = finished.class_shift
    cdef const Index* ranks = visit.ranks
    cdef const uint8_t* leads = &finished.lead[0]
    for j in range(count):
        axes[j] = finished.axes[meeting.overlapping[j]]
        marks[j] = visit.by_objective + meeting.overlapping[j] * TILE
    for block in range(BLOCKS):
        passing[block] = 0
    for block in range(blocks):
        first = block * BYTE_LANES
        classes = bytes_min(bytes_of(ranks + first, origin, shift), bytes_splat(CLASSES))
        bytes_store(meeting.classes + first, classes)
        failure = bytes_excess(classes, bytes_splat(CLASSES - 1))
        any_open |= bytes_zeros(failure)
        lead = bytes_splat(0)
        for j in range(count):
            levels = levels_of(axes + j, marks[j] + first)
            bytes_store(meeting.levels + j * TILE + first, levels)
            failure = bytes_or(failure, bytes_excess(bytes_look_up(axes[j].least, classes), levels))
            lead = bytes_add(lead, bytes_excess(bytes_splat(axes[j].top), levels))
        failure = bytes_or(failure, bytes_excess(lead, bytes_look_up(leads, classes)))
        passing[block] = bytes_zeros(failure)
    list_passing_places(meeting, passing)
    return any_open != 0


cdef void list_passing_places(Meeting* meeting, const uint32_t* passing) noexcept nogil:
    cdef Size word, count = 0
    cdef uint64_t bits
    for word in range(TILE // 64):
        bits = passing[2 * word] | <uint64_t>passing[2 * word + 1] << 32
        while bits:
            meeting.places[count] = 64 * word + lowest_bit(bits)
            count += 1
            bits &= bits - 1
    meeting.count = count


cdef inline void intersect_in(Meeting* meeting, const Cell* finished, Size count) noexcept nogil:
    """Step 2, in the objectives that step 1 used. Only rows whose sets are not empty stay."""
    cdef const Set* tables[BOUNDED]
    cdef Size i, j, place, kept = 0
    cdef Set members
    for j in range(count):
        tables[j] = finished.axes[meeting.overlapping[j]].table
    for i in range(meeting.count):
        place = meeting.places[i]
        members = tables[0][meeting.levels[place]]
        for j in range(1, count):
            members = set_and(members, tables[j][meeting.levels[j * TILE + place]])
        meeting.sets[kept] = members
        meeting.places[kept] = place
        kept += set_any(members)
    meeting.count = kept


cdef inline bint find_suspects_in(
    Meeting* meeting, const Visit* visit, const Cell* finished, Size count
) noexcept nogil:
    cdef bint is_open = pass_bounds_in(meeting, visit, finished, count)
    intersect_in(meeting, finished, count)
    return is_open


cdef bint find_suspects(Meeting* meeting, const Visit* visit, const Cell* finished) noexcept nogil:
    """Do steps 1 and 2, writing the meeting's places and sets.

    Return False if every row is already past the finished cell's worst rank.
    """
    cdef Size count = min(meeting.overlap_count, BOUNDED)
    if count == 1:  # a constant count unrolls the inner loops
        return find_suspects_in(meeting, visit, finished, 1)
    if count == 2:
        return find_suspects_in(meeting, visit, finished, 2)
    if count == 3:
        return find_suspects_in(meeting, visit, finished, 3)
    if count == 4:
        return find_suspects_in(meeting, visit, finished, 4)
    if count == 5:
        return find_suspects_in(meeting, visit, finished, 5)
    if count == 6:
        return find_suspects_in(meeting, visit, finished, 6)
    if count == 7:
        return find_suspects_in(meeting, visit, finished, 7)
    if count == 8:
        return find_suspects_in(meeting, visit, finished, 8)
    return find_suspects_in(meeting, visit, finished, BOUNDED)


cdef void intersect_later(
    Meeting* meeting, const Visit* visit, const Cell* finished, Size start
) noexcept nogil:
    """Do step 2 in more of the overlapping objectives, keeping the sets that are not empty."""
    cdef const Axis* axes[LATER_TABLES]
    cdef const Index* marks[LATER_TABLES]
    cdef Size i, j, objective, place, kept = 0
    cdef Set members
    for j in range(LATER_TABLES):  # past the last, that one is repeated
        objective = meeting.overlapping[min(start + j, meeting.overlap_count - 1)]
        axes[j] = finished.axes + objective
        marks[j] = visit.by_objective + objective * TILE
    for i in range(meeting.count):
        place = meeting.places[i]
        members = meeting.sets[i]
        for j in range(LATER_TABLES):
            members = set_and(members, axes[j].table[level_of(axes[j], marks[j][place])])
        meeting.sets[kept] = members
        meeting.places[kept] = place
        kept += set_any(members)
    meeting.count = kept
