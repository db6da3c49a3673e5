# The hypervolume rule from four objectives, where contributions are estimated along rays.


cdef void estimate_members(Worker* worker, Key* scores, Leaf* leaf) noexcept nogil:
    """Write the score of what each member adds to the leaf."""
    cdef Size member
    for member in range(leaf.count):
        if stopped_after(worker, leaf.count * leaf.objectives // 8):
            return
        scores[member] = estimate_of(leaf, member)


cdef void thin_by_estimates(Worker* worker, Key* scores, Leaf* leaf, Size drops) noexcept nogil:
    """Write the members' scores at their drops, and OUT_OF_PLAY for those that stay.

    A drop can only lengthen the rays of the others, so an estimate is brought up to date only
    when it seems to be the least.
    """
    cdef Bracket bracket = new_bracket(worker, leaf.count)
    cdef Index* drops_then = take_indices(worker, leaf.count)  # by member: at its last estimate
    cdef Size member
    cdef Key score
    estimate_members(worker, scores, leaf)
    if stopped(worker):
        return
    for member in range(leaf.count):
        enter(bracket, member, scores[member])
        scores[member] = OUT_OF_PLAY
        drops_then[member] = drops
    play_all(bracket, leaf.count)

    while drops and not stopped_after(worker, leaf.count * leaf.objectives // 8):
        member = winner(bracket).point
        score = winner(bracket).score
        if drops_then[member] != drops:
            drops_then[member] = drops
            score = estimate_of(leaf, member)
        if score == winner(bracket).score:
            scores[member] = score
            remove_member(leaf, member)
            drops -= 1
            score = OUT_OF_PLAY
        replay(bracket, member, score)
