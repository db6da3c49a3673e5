# Step 3 of a meeting (meeting.pxi): finding the first member of each row's set that truly
# dominates the row.
#
# Usually the first one does. But a few strays can stretch a cell's box, so that hundreds of
# members share a level. Those are then struck out by their marks, a vector at a time.

cdef enum:
    LAST_WORD = TILE // 64 - 1
    ROUNDS_BEFORE_COUNTING = 6
    # Striking out costs as much as trying this many members one by one.
    TRIES_AN_OBJECTIVE = 128
    TRIES_A_SUSPECT = 8


cdef inline Size first_member(const Set* members, unsigned filled_words) noexcept nogil:
    """Return the lowest member of a set, or TILE if it is empty."""
    cdef Size word = lowest_bit(filled_words | 1 << LAST_WORD)
    return 64 * word + lowest_bit((<const uint64_t*>members)[word])


cdef inline Index rank_of_member(const Index* member, Size objectives) noexcept nogil:
    return member[objectives]


cdef inline Index row_of_member(const Index* member, Size objectives) noexcept nogil:
    return member[objectives + 1]


cdef void list_suspects(Meeting* meeting, const Cell* finished) noexcept nogil:
    """List the rows whose sets start with a member of a class that could raise them."""
    cdef Size i, kept = 0
    cdef Suspect suspect
    for i in range(meeting.count):
        suspect.place = meeting.places[i]
        suspect.slot = i
        suspect.member = first_member(meeting.sets + i, set_words(meeting.sets[i]))
        suspect.limit = finished.count[meeting.classes[suspect.place]]
        meeting.suspects[kept] = suspect
        kept += suspect.member < suspect.limit
    meeting.count = kept


cdef void keep_within_reach(
    Meeting* meeting, const Visit* visit, const Cell* finished
) noexcept nogil:
    """Keep the suspects that their member could raise, which a class of many ranks cannot tell."""
    cdef Size objectives = visit.cells.objectives, member_size = visit.cells.member_size
    cdef const Index* members = finished.members
    cdef const Index* ranks = visit.ranks
    cdef Size i, kept = 0
    cdef const Index* member
    cdef Suspect suspect
    for i in range(meeting.count):
        meeting.suspects[kept] = suspect = meeting.suspects[i]
        member = members + suspect.member * member_size
        kept += rank_of_member(member, objectives) >= ranks[suspect.place]
    meeting.count = kept


cdef bint is_no_worse(const Population* population, Size row, Size other) noexcept nogil:
    cdef Size j
    for j in range(population.objectives):
        if key_at(population, row, j) > key_at(population, other, j):
            return False
    return True


cdef void confirm_suspects(Meeting* meeting, Visit* visit, const Cell* finished) noexcept nogil:
    """Raise each suspect that its member dominates, and keep those that a later one might."""
    cdef Size objectives = visit.cells.objectives, member_size = visit.cells.member_size
    cdef const Index* members = finished.members
    cdef const Index* by_place = visit.by_place
    cdef Index* ranks = visit.ranks
    cdef Size last = (objectives - 1) // LANES * LANES  # where the last vector of marks starts
    cdef unsigned worse, tied, last_lanes = lanes_left(objectives - last)
    cdef Size i, j, kept = 0
    cdef const Index* member
    cdef const Index* marks
    cdef Index rank, member_rank
    cdef Suspect suspect
    for i in range(meeting.count):
        suspect = meeting.suspects[i]
        member = members + suspect.member * member_size
        marks = by_place + suspect.place * objectives
        worse = vec_less(vec_load(marks + last), vec_load(member + last)) & last_lanes
        tied = vec_equal(vec_load(marks + last), vec_load(member + last)) & last_lanes
        j = 0
        while j < last:
            worse |= vec_less(vec_load(marks + j), vec_load(member + j))
            tied |= vec_equal(vec_load(marks + j), vec_load(member + j))
            j += LANES
        if value_if(worse == 0, tied):  # equal rows share a cell, so these two differ somewhere
            worse = not is_no_worse(
                visit.cells.population, row_of_member(member, objectives),
                visit.items[suspect.place],
            )
        rank = ranks[suspect.place]
        member_rank = rank_of_member(member, objectives)
        ranks[suspect.place] = max(rank, value_if(worse == 0, member_rank + 1))
        meeting.suspects[kept] = suspect
        kept += (worse != 0) & (member_rank >= rank)
    meeting.count = kept


cdef void pass_to_next_members(Meeting* meeting) noexcept nogil:
    """Take each suspect's member from its set, and keep those that have another."""
    cdef Size i, kept = 0
    cdef Suspect suspect
    cdef Set members
    for i in range(meeting.count):
        suspect = meeting.suspects[i]
        members = set_without(meeting.sets[suspect.slot], suspect.member)
        meeting.sets[suspect.slot] = members
        suspect.member = first_member(meeting.sets + suspect.slot, set_words(members))
        meeting.suspects[kept] = suspect
        kept += suspect.member < suspect.limit
    meeting.count = kept


cdef inline Size words_in_reach(Suspect suspect) noexcept nogil:
    """Return how many words of the suspect's set hold members that could raise it."""
    return (suspect.limit + 63) // 64


cdef bint is_crowded(const Meeting* meeting) noexcept nogil:
    """Whether the suspects' sets hold too many members to try one by one."""
    cdef Size i, word, members = 0
    cdef const uint64_t* words
    for i in range(meeting.count):
        words = <const uint64_t*>(meeting.sets + meeting.suspects[i].slot)
        for word in range(words_in_reach(meeting.suspects[i])):
            members += count_bits(words[word])
    return members > TRIES_AN_OBJECTIVE * meeting.overlap_count + TRIES_A_SUSPECT * meeting.count


cdef inline uint64_t marks_above(const Index* marks, Index mark) noexcept nogil:
    """Return a bit for each of 64 marks that is above the given one."""
    cdef uint64_t above = 0
    cdef Size i
    for i in range(64 // LANES):
        above |= <uint64_t>vec_less(vec_splat(mark), vec_load(marks + i * LANES)) << i * LANES
    return above


cdef void strike_out_worse_members(
    Meeting* meeting, const Visit* visit, const Cell* finished, Size objective
) noexcept nogil:
    """Take from each suspect's set the members that are worse in one objective."""
    cdef Size i, word, kept = 0
    cdef Set* members
    cdef Suspect suspect
    cdef Index mark
    for i in range(finished.count[0]):
        meeting.column[i] = finished.members[i * visit.cells.member_size + objective]
    for i in range(meeting.count):
        suspect = meeting.suspects[i]
        mark = visit.by_objective[objective * TILE + suspect.place]
        members = meeting.sets + suspect.slot
        for word in range(suspect.member // 64, words_in_reach(suspect)):
            (<uint64_t*>members)[word] &= ~marks_above(meeting.column + 64 * word, mark)
        suspect.member = first_member(members, set_words(members[0]))
        meeting.suspects[kept] = suspect
        kept += suspect.member < suspect.limit
    meeting.count = kept


cdef bint meet(Meeting* meeting, Visit* visit, Size other) noexcept nogil:
    """Raise the visit's ranks from that cell. Return False if all were past its worst rank."""
    cdef const Cell* finished = visit.cells.cell + other
    cdef Size j, place, rounds = 0, done = BOUNDED
    list_overlapping(meeting, visit, other)
    if meeting.overlap_count == 0:  # every member dominates every row
        for place in range(visit.size):
            visit.ranks[place] = max(visit.ranks[place], finished.worst + 1)
        return False
    cdef bint is_open = find_suspects(meeting, visit, finished)
    while done < meeting.overlap_count and meeting.count:
        intersect_later(meeting, visit, finished, done)
        done += LATER_TABLES
    list_suspects(meeting, finished)
    if finished.class_shift:
        keep_within_reach(meeting, visit, finished)
    while meeting.count:
        confirm_suspects(meeting, visit, finished)
        pass_to_next_members(meeting)
        rounds += 1
        if rounds == ROUNDS_BEFORE_COUNTING and is_crowded(meeting):
            for j in range(meeting.overlap_count):
                if meeting.count:
                    strike_out_worse_members(meeting, visit, finished, meeting.overlapping[j])
    return is_open
