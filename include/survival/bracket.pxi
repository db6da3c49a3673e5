# A knockout tournament that finds the point with the least score, and on a tie the later one.
# A score is the bits of a double that is not negative, which order as it does.

cdef Key OUT_OF_PLAY = INT64_MAX - 1

cdef struct Entrant:
    Key score
    Size point

cdef struct Bracket:
    Entrant* entries  # entry i is the winner of 2i and 2i + 1
    Size entrants  # a power of two


cdef Bracket new_bracket(Worker* worker, Size count) noexcept nogil:
    """Return a bracket with room for that many points, none of them entered."""
    cdef Size entrants = (<Size>1) << bit_length(count - 1)
    return Bracket(<Entrant*>take(worker, 2 * entrants, sizeof(Entrant)), entrants)


cdef inline void enter(Bracket bracket, Size point, Key score) noexcept nogil:
    """Write a point's score, before `play_all`."""
    bracket.entries[bracket.entrants + point] = Entrant(score, point)


cdef void play_all(Bracket bracket, Size count) noexcept nogil:
    """Write the winner of every match, once points 0 to count - 1 have been entered."""
    cdef Entrant* entries = bracket.entries
    cdef Size i
    for i in range(count, bracket.entrants):
        enter(bracket, i, OUT_OF_PLAY)
    for i in range(bracket.entrants - 1, 0, -1):
        entries[i] = entries[2 * i + (entries[2 * i + 1].score <= entries[2 * i].score)]


cdef inline Entrant winner(Bracket bracket) noexcept nogil:
    """Return the point with the least score."""
    return bracket.entries[1]


cdef inline void replay(Bracket bracket, Size point, Key score) noexcept nogil:
    """Give a point a new score. Who wins each match is chosen without a branch."""
    cdef Size entry = bracket.entrants + point
    cdef Entrant rival
    while entry > 1:
        bracket.entries[entry] = Entrant(score, point)
        rival = bracket.entries[entry ^ 1]
        point ^= size_if(rival.score + (entry & 1) <= score, point ^ rival.point)
        score = min(score, rival.score)
        entry >>= 1
    bracket.entries[1] = Entrant(score, point)
