# The screen discards most rows of a large population that lie past its first few fronts, without
# sorting any. It draws a sample, sets notches (notches.pxi) and pivots from it, makes a pass, and
# starts again on what is left. Ties and clusters defeat it; they are left to the sieve.
#
# A row's rank in a sample is at most its rank in the whole. So a pivot of rank depth - 1 or more in
# the sample beats only rows that lie past the first `depth` fronts.

cdef enum:
    SCREENED_OBJECTIVES = 12  # with more, random rows seldom dominate
    SAMPLE_RUN = 8  # neighbours that are sampled together, since they share cache lines
    MOST_SAMPLED_AN_OBJECTIVE = 3000  # more gain little, and one worker must go through them
    SAMPLED_A_WANTED_ROW = 16  # in a smaller sample, the wanted rows reach too deep to beat many
    # Of ROWS_IN_HAND sampled rows, the most that may pass if the pivots are to be used
    MOST_PASSING = 47
    MOST_PASSING_BESIDE_BINS = 16

# How many fronts the screen must leave whole.
cdef struct Reach:
    Size depth
    Size wanted  # it lowers `depth` to as many fronts as hold this many rows of a sample


cdef Size sample_size(const Shortlist* shortlist, Size depth) noexcept nogil:
    """More objectives leave more rows, which makes better pivots worth a larger sample."""
    cdef Size objectives = shortlist.population.objectives, count = shortlist.count
    cdef Size shift
    if not shortlist.is_listed:
        shift = max(11 - objectives, 5)
    elif depth == 1:
        shift = 5 if objectives <= 3 else max(5 - objectives, 0)  # bins need no pivots
    else:
        shift = 3  # it has to be ranked
    return min(max(count >> shift, TILE), count, objectives * MOST_SAMPLED_AN_OBJECTIVE)


cdef Population draw_sample(Worker* worker, const Shortlist* shortlist, Size size) noexcept nogil:
    cdef Index* picked = take_indices(worker, size)
    cdef Size i, place
    if stopped(worker):
        return packed(NULL, 0, shortlist.population.objectives, NULL)
    for i in range(size):
        place = <int64_t>(i - i % SAMPLE_RUN) * shortlist.count // size + i % SAMPLE_RUN
        picked[i] = shortlist.rows[place] if shortlist.is_listed else place
    return copy_rows(worker, shortlist.population, picked, size)


cdef Size* rank_sample(
    Worker* worker, const Population* sample, const Options* options, Reach* reach
) noexcept nogil:
    """Return the sample's ranks as far as the reach, whose depth may fall."""
    cdef Size* ranks = <Size*>take(worker, sample.rows, sizeof(Size))
    cdef Options within_reach = options[0]
    within_reach.max_fronts = reach.depth
    within_reach.min_ranked = reach.wanted
    within_reach.kept = NULL
    if not stopped(worker):
        rank_every_row(worker, sample, &within_reach, ranks)
    if reach.wanted < sample.rows and not stopped(worker):
        reach.depth = min(
            reach.depth, fronts_holding(worker, ranks, sample.rows, sample.rows, reach.wanted)
        )
    return ranks


cdef bint screen_once(
    Worker* worker, Shortlist* shortlist, const Options* options, Reach* reach
) noexcept nogil:
    """Make a pass if it would pay, and return whether another might."""
    cdef Size before = shortlist.count, objectives = shortlist.population.objectives
    cdef Size size = sample_size(shortlist, reach.depth)
    cdef Reach sampled = reach[0]
    cdef const Size* ranks = NULL
    cdef Pivots pivots
    if reach.depth > 1 and reach.wanted <= before // (4 * SAMPLED_A_WANTED_ROW):
        size = max(size, SAMPLED_A_WANTED_ROW * reach.wanted)
    elif reach.depth > size // 4:
        return False
    else:
        sampled.wanted = INT32_MAX
    cdef Population sample = draw_sample(worker, shortlist, size)
    if reach.depth > 1:
        ranks = rank_sample(worker, &sample, options, &sampled)
    pivots.scale = scale_for(worker, &sample)
    choose_strongest(worker, &pivots, &sample, ranks, sampled.depth - 1)
    cdef Size passing = passing_in_hand(worker, &pivots, &sample)

    # A row that ties with a pivot in some objective passes, but the sieve compares exactly.
    if sampled.depth == 1 and passing > MOST_PASSING_BESIDE_BINS:
        if sieve_suffices(worker, &sample):
            return False
    cdef bint suits_bins = sampled.depth == 1 and objectives <= 3
    if suits_bins and MOST_PASSING_BESIDE_BINS < passing < ROWS_IN_HAND:
        discard_by_bins(worker, shortlist, &pivots.scale)
    elif passing <= MOST_PASSING:
        hire(worker, options.workers, before // 8, objectives)  # a row is an eighth of the work
        discard_by_pivots(worker, shortlist, &pivots)
    else:
        return False
    reach.depth = sampled.depth
    return 2 * shortlist.count <= before


cdef Size screen(
    Worker* worker, const Population* population, const Options* options, Reach* reach, Index* rows
) noexcept nogil:
    """List, in order, rows that include those within reach and every NaN, and count them."""
    cdef Scratch note = worker.scratch
    cdef Shortlist shortlist = Shortlist(population, rows, population.rows, False)
    cdef bint may_pay = 2 <= population.objectives <= SCREENED_OBJECTIVES
    while may_pay and shortlist.count >= max(worker.job.thresholds.least_rows_for_screen, 4):
        may_pay = screen_once(worker, &shortlist, options, reach) and not stopped(worker)
        release(worker, note)
    if not shortlist.is_listed:
        count_up(rows, 0, shortlist.count)
    return shortlist.count
