# Survival with keep_duplicates=False. One of each set of equal rows competes, as if the others
# were not there. Those others, the copies, fill the places that are left in their tier.
#
# A row with NaN equals no other, so only the feasible and the infeasible tier have copies.

cdef enum:
    # With this many rows for each survivor, ranking first is quicker than hashing every row.
    ROWS_A_SURVIVOR_TO_FILTER = 64
    FILTERED_A_SURVIVOR = 2  # which leaves room for some copies

ctypedef void (*Survival)(
    Worker* worker, Survivors survivors, const Problem* problem, const Population* measured,
    const Options* options, const Rule* rule,
) noexcept nogil

cdef struct Copies:
    const Index* originals  # by row: the first row of its set of equal rows
    Rows distinct  # the originals, ascending
    Rows spare  # the rows that do not compete
    Index* competing  # by original: the row of its set that competes

# How many distinct rows and how many copies one tier has, or how many of each survive.
cdef struct Tally:
    Size distinct, copies


cdef Key* tags_of_tiers(
    Worker* worker, const Problem* problem, const Options* options
) noexcept nogil:
    """Return each row's total violation. A row with NaN gets a negative key of its own instead."""
    cdef Size row, rows = problem.population.rows
    cdef Key* tags = take_keys(worker, rows)
    if stopped(worker):
        return NULL
    fill_totals(tags, problem, options)
    for row in range(rows):
        tags[row] = -1 - row if tags[row] > INFINITY_KEY else tags[row]
    return tags


cdef Copies list_copies(Worker* worker, const Index* originals, Size rows) noexcept nogil:
    """Return the rows divided into originals and copies, with the originals competing."""
    cdef Index* every_row = take_indices(worker, rows)
    cdef Index* is_copy = take_indices(worker, rows)
    cdef Rows distinct = Rows(take_indices(worker, rows), 0)
    cdef Rows spare = Rows(take_indices(worker, rows), 0)
    cdef Index row
    if not stopped(worker):
        count_up(every_row, 0, rows)
        for row in range(<Index>rows):
            is_copy[row] = originals[row] != row
        distinct.count = keep_between(distinct.rows, every_row, is_copy, rows, False, False)
        spare.count = keep_between(spare.rows, every_row, is_copy, rows, True, True)
    return Copies(originals=originals, distinct=distinct, spare=spare, competing=every_row)


cdef void draw_competing(
    Worker* worker, Copies* copies, Size rows, uint64_t* random_state
) noexcept nogil:
    """Let a random row of each set compete: its nth row takes that place with a chance of 1 / n."""
    cdef Index* copies_seen = <Index*>take_zeros(worker, rows, sizeof(Index))
    cdef Index* spare = copies.spare.rows
    cdef Index original, exchange
    cdef Size i
    if stopped(worker):
        return
    for i in range(copies.spare.count):
        original = copies.originals[spare[i]]
        copies_seen[original] += 1
        exchange = value_if(
            random_below(random_state, copies_seen[original] + 1) == 0,
            spare[i] ^ copies.competing[original],
        )
        spare[i] ^= exchange
        copies.competing[original] ^= exchange


cdef Size count_tagged(Rows listed, const Key* tags, Key low, Key high) noexcept nogil:
    """Return how many of the rows have a tag from low to high. Without tags, all have 0."""
    cdef Size i, count = 0
    if tags == NULL:
        return listed.count if low == 0 else 0
    for i in range(listed.count):
        count += (low <= tags[listed.rows[i]]) & (tags[listed.rows[i]] <= high)
    return count


cdef Tally fill_places(
    const Copies* copies, const Key* tags, Key low, Key high, Size places
) noexcept nogil:
    """Return how many rows get one of the places, in the tier whose tags are from low to high."""
    cdef Size distinct = min(count_tagged(copies.distinct, tags, low, high), places)
    return Tally(distinct, min(count_tagged(copies.spare, tags, low, high), places - distinct))


cdef Survivors order_copies(
    Worker* worker, Copies* copies, Size rows, Survivors distinct, uint64_t* random_state
) noexcept nogil:
    """Return the copies by rank, and within a rank all second rows of a set before any third.

    Copies of a row that is not among the distinct survivors come last.
    """
    cdef Size i, count = copies.spare.count
    cdef Survivors ordered = Survivors(
        <Size*>take(worker, count, sizeof(Size)), <Size*>take(worker, count, sizeof(Size)),
        NULL, count,
    )
    cdef Index* rank_of = take_indices(worker, rows)  # by original
    cdef Index* copies_seen = <Index*>take_zeros(worker, rows, sizeof(Index))  # likewise
    cdef Key* keys = take_keys(worker, count)
    cdef Index* order = take_indices(worker, count)
    cdef Index original
    if stopped(worker):
        return ordered
    for i in range(rows):
        rank_of[i] = copies.distinct.count
    for i in range(distinct.count):
        rank_of[copies.originals[distinct.rows[i]]] = distinct.ranks[i]
    if random_state != NULL:
        shuffle(copies.spare.rows, count, random_state)
    for i in range(count):
        original = copies.originals[copies.spare.rows[i]]
        keys[i] = <Key>rank_of[original] * count + copies_seen[original]
        copies_seen[original] += 1
    sort_indices(worker, order, keys, count, NULL, NULL)
    if stopped(worker):
        return ordered
    for i in range(count):
        ordered.rows[i] = copies.spare.rows[order[i]]
        ordered.ranks[i] = rank_of[copies.originals[ordered.rows[i]]]
    return ordered


cdef void insert_copies(
    Survivors* listed, Size place, Survivors ordered, Size first, Size count
) noexcept nogil:
    """Insert `count` of the ordered copies, from `first` on, at that place in the list."""
    cdef Size after = listed.count - place
    memmove(listed.rows + place + count, listed.rows + place, after * sizeof(Size))
    memmove(listed.ranks + place + count, listed.ranks + place, after * sizeof(Size))
    memmove(listed.distances + place + count, listed.distances + place, after * sizeof(double))
    memcpy(listed.rows + place, ordered.rows + first, count * sizeof(Size))
    memcpy(listed.ranks + place, ordered.ranks + first, count * sizeof(Size))
    memset(listed.distances + place, 0, count * sizeof(double))
    listed.count += count


cdef void survive_among(
    Worker* worker, Survival survival, Survivors survivors, Rows listed, const Problem* problem,
    const Population* measured, const Options* options, const Rule* rule,
) noexcept nogil:
    """Run the survival on the listed rows alone. The survivors are places in that list."""
    cdef Scratch note = worker.scratch
    cdef Problem fewer = problem[0]
    fewer.population = copy_rows(worker, &problem.population, listed.rows, listed.count)
    if problem.violation.objectives:
        fewer.violation = copy_rows(worker, &problem.violation, listed.rows, listed.count)
    cdef Population fewer_measured = fewer.population
    if measured.values != problem.population.values:
        fewer_measured = copy_rows(worker, measured, listed.rows, listed.count)
    if not stopped(worker):
        survival(worker, survivors, &fewer, &fewer_measured, options, rule)
    release(worker, note)


cdef void survive_with_copies_last(
    Worker* worker, Survivors survivors, const Problem* problem, const Population* measured,
    const Options* options, const Rule* rule,
) noexcept nogil:
    """Write the survivors: in each tier its distinct rows, and then its copies."""
    cdef Scratch note = worker.scratch
    cdef Size i, rows = measured.rows
    cdef const Key* tags = NULL
    if has_tiers(problem, options):
        tags = tags_of_tiers(worker, problem, options)
    cdef Index* originals = take_indices(worker, rows)
    if find_originals(worker, originals, &problem.population, tags) == 0:
        release(worker, note)
        survive(worker, survivors, problem, measured, options, rule)
        return
    cdef Copies copies = list_copies(worker, originals, rows)
    if stopped(worker):
        return

    cdef Tally feasible = fill_places(&copies, tags, 0, 0, survivors.count)
    cdef Size taken = feasible.distinct + feasible.copies
    cdef Tally infeasible = fill_places(&copies, tags, 1, INFINITY_KEY, survivors.count - taken)
    survivors.count -= feasible.copies + infeasible.copies
    survive_among(worker, survive, survivors, copies.distinct, problem, measured, options, rule)
    if rule.random_state != NULL:
        draw_competing(worker, &copies, rows, rule.random_state)
    if stopped(worker):
        return
    for i in range(survivors.count):
        survivors.rows[i] = copies.competing[copies.distinct.rows[survivors.rows[i]]]
    if feasible.copies + infeasible.copies == 0:
        return

    cdef Survivors ordered = order_copies(worker, &copies, rows, survivors, rule.random_state)
    if stopped(worker):
        return
    insert_copies(&survivors, feasible.distinct, ordered, 0, feasible.copies)
    insert_copies(
        &survivors, taken + infeasible.distinct, ordered, feasible.copies, infeasible.copies
    )


cdef Rows first_fronts_if_enough(
    Worker* worker, const Problem* problem, const Options* options, Size wanted
) noexcept nogil:
    """Return the rows of a few first fronts, or none unless `wanted` of those are distinct."""
    cdef Size rows = problem.population.rows
    cdef Size* ranks = <Size*>take(worker, rows, sizeof(Size))
    cdef Options cut = options[0]
    cut.min_ranked = FILTERED_A_SURVIVOR * wanted
    if not stopped(worker):
        rank_tiers(worker, problem, &cut, ranks)
    cdef Fronts fronts = first_fronts(worker, ranks, rows, cut.min_ranked)
    cdef Size count = fronts.contenders
    cdef Population contenders = copy_rows(worker, &problem.population, fronts.rows, count)
    cdef Size copies = find_originals(worker, take_indices(worker, count), &contenders, NULL)
    return Rows(fronts.rows, count if count - copies >= wanted and not stopped(worker) else 0)


cdef void filter_and_survive_with_copies_last(
    Worker* worker, Survivors survivors, const Problem* problem, const Population* measured,
    const Options* options, const Rule* rule,
) noexcept nogil:
    """Do as `survive_with_copies_last` does, on the first fronts alone where that pays."""
    cdef Rows few = Rows(NULL, 0)
    cdef Size i
    if 0 < survivors.count <= measured.rows // ROWS_A_SURVIVOR_TO_FILTER:
        few = first_fronts_if_enough(worker, problem, options, survivors.count)
    if few.count == 0:
        survive_with_copies_last(worker, survivors, problem, measured, options, rule)
        return
    survive_among(
        worker, survive_with_copies_last, survivors, few, problem, measured, options, rule
    )
    if not stopped(worker):
        for i in range(survivors.count):
            survivors.rows[i] = few.rows[survivors.rows[i]]
