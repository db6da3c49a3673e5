# Three objectives: a sweep along the first, with a staircase for each front.
#
# A front's staircase holds those of its rows that no other covers in the second and third
# objectives, y ascending and so z descending. The front dominates a new row exactly when
# the last step with y no greater has z no greater. Staircases are sorted arrays, which is
# fastest while they are short; the sweep gives up on a population that makes them long.

cdef enum:
    MIN_MOVES_PER_ROW = 512  # steps moved by insertions that the sweep always tolerates
    FIRST_ROOM = 4

cdef struct Step:
    Key y, z

cdef struct Staircase:
    Step* steps  # the first is a sentinel that is left of every row and covers none
    Index count, room

cdef struct Sweep:
    Staircase* staircases
    Size fronts, longest, moved
    Step* unused  # the pool from which staircases grow
    Step* pool_end


cdef inline Step* step_before(const Staircase* staircase, Key y) noexcept nogil:
    cdef Step* step = staircase.steps
    cdef Size half, count = staircase.count
    while count > 1:
        half = count >> 1
        step = step + half if step[half].y <= y else step
        count -= half
    return step


cdef inline void search_fronts(
    Size* found, const Sweep* sweep, Size fronts, const Key* y, const Key* z
) noexcept nogil:
    """For a batch of rows, count how many of the first `fronts` fronts dominate each."""
    cdef const Step* steps[BATCH]
    cdef Size[BATCH] counts, tried
    cdef Size i, half, stride = (<Size>1 << bit_length(fronts)) >> 1
    while stride:
        for i in range(BATCH):
            tried[i] = min(found[i] + stride, fronts)
            steps[i] = sweep.staircases[tried[i] - 1].steps
            counts[i] = sweep.staircases[tried[i] - 1].count
        for _ in range(bit_length(sweep.longest - 1)):
            for i in range(BATCH):
                half = counts[i] >> 1
                steps[i] += half & -<Size>(steps[i][half].y <= y[i])
                counts[i] -= half
        for i in range(BATCH):
            found[i] += (tried[i] - found[i]) & -<Size>(steps[i].z <= z[i])
        stride >>= 1


cdef bint make_room(Sweep* sweep, Staircase* staircase) noexcept nogil:
    cdef Size room = max(2 * <Size>staircase.room, FIRST_ROOM)
    if sweep.pool_end - sweep.unused < room:
        return False
    memcpy(sweep.unused, staircase.steps, staircase.count * sizeof(Step))
    staircase.steps, staircase.room = sweep.unused, room
    sweep.unused += room
    return True


cdef inline bint add_step(
    Sweep* sweep, Staircase* staircase, Step* before, Step step
) noexcept nogil:
    """Insert `step`, removing those it covers. False if there is no room for the next."""
    cdef Step* end = staircase.steps + staircase.count
    cdef Step* place = before + (before.y != step.y)
    cdef Step* rest = before + 1
    while rest < end and rest.z >= step.z:
        rest += 1
    if rest != place + 1:
        memmove(place + 1, rest, (end - rest) * sizeof(Step))
        sweep.moved += end - rest
        staircase.count += place + 1 - rest
    place[0] = step
    sweep.longest = max(sweep.longest, staircase.count)
    return staircase.count < staircase.room or make_room(sweep, staircase)


cdef bint rank_three(
    Worker* worker, Sweep* outcome, const Key* y, const Key* z, Size numbers
) noexcept nogil:
    """Returns False, with the ranks unfinished, if another route would do better."""
    cdef Cut* cut = &worker.job.cut
    cdef Index* ranks = worker.ranks
    cdef Size pool = numbers + 4 * TILE
    cdef Size moves_per_row = max(<Size>sqrt(numbers), MIN_MOVES_PER_ROW)
    cdef Staircase* staircases = <Staircase*>take(worker, pool // FIRST_ROOM + 1, sizeof(Staircase))
    cdef Step* steps = <Step*>take(worker, pool, sizeof(Step))
    if stopped(worker):
        return True
    cdef Sweep sweep = Sweep(staircases, 0, 1, 0, steps, steps + pool)
    cdef Step sentinel = Step(INT64_MIN, INT64_MAX)
    cdef Step* before = NULL
    cdef Size[BATCH] found
    cdef Size first, size, i, rank
    first = 0
    while first < numbers:
        if first % TILE == 0 and stopped_after(worker, 128 * TILE):
            return True
        if sweep.moved // moves_per_row > first:
            return False
        size = min(numbers - first, BATCH)
        for i in range(BATCH):
            found[i] = 0
        if size == BATCH and sweep.fronts > 1:
            search_fronts(found, &sweep, min(sweep.fronts, cut.limit), y + first, z + first)
        for i in range(first, first + size):
            rank = found[i - first]
            while rank < cut.limit:
                if rank == sweep.fronts:
                    staircases[rank] = Staircase(&sentinel, 1, 0)
                    sweep.fronts += 1
                    if not make_room(&sweep, staircases + rank):
                        return False
                before = step_before(staircases + rank, y[i])
                if before.z > z[i]:
                    if not add_step(&sweep, staircases + rank, before, Step(y[i], z[i])):
                        return False
                    break
                rank += 1
            ranks[i] = rank
        count_finished(cut, ranks + first, size)
        first += BATCH
    outcome[0] = sweep
    return True
