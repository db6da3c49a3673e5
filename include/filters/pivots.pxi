# Screening by pivots: a tile of strong rows discards those that it beats, in one pass.
#
# Each objective gets a table of the pivots on a lower notch than each notch. A pivot that is in the
# table entries of all of a row's objectives is better in every one, so nothing needs confirming.

cdef enum:
    PASSES_A_WORKER = 8  # pieces of a shared pass, so that a slow worker holds up little

cdef struct Pivots:
    Scale scale
    Set* tables
    uint64_t* strongest  # the first word of each entry, which decides most rows

cdef struct PivotPass:
    const Pivots* pivots
    const Shortlist* shortlist
    Size piece_rows
    Index* kept  # by piece


cdef inline uint64_t unbeaten(
    const Pivots* pivots, const Index* notches, Size count, Size objectives
) noexcept nogil:
    """Return a bit for each of the rows in hand that the 64 strongest pivots let pass."""
    cdef const uint64_t* strongest = pivots.strongest
    cdef uint64_t beating, rows = 0
    cdef Size i, j
    for i in range(count - 1, -1, -1):
        beating = strongest[notches[i * objectives]]
        for j in range(1, objectives):
            beating &= strongest[j * MAX_LEVELS + notches[i * objectives + j]]
        rows += rows + (beating == 0)
    return rows


cdef Size list_passing(
    Index* passing, const Pivots* pivots, Hand* hand, const char* values, Size count
) noexcept nogil:
    """List the rows in hand that no pivot beats, and count them. Their notches are written too."""
    cdef Size j, passed = 0, objectives = pivots.scale.objectives
    cdef const Index* notches = hand.notches
    cdef uint64_t places
    cdef Set beating
    find_notches(hand.notches, &pivots.scale, values, count, FINE_BITS)
    if objectives == 2:  # a constant count unrolls the inner loop
        places = unbeaten(pivots, notches, count, 2)
    elif objectives == 3:
        places = unbeaten(pivots, notches, count, 3)
    elif objectives == 4:
        places = unbeaten(pivots, notches, count, 4)
    else:
        places = unbeaten(pivots, notches, count, objectives)
    while places:
        passing[passed] = hand.rows[lowest_bit(places)]
        notches = hand.notches + lowest_bit(places) * objectives
        places &= places - 1
        beating = pivots.tables[notches[0]]
        for j in range(1, objectives):
            beating = set_and(beating, pivots.tables[j * MAX_LEVELS + notches[j]])
        passed += not set_any(beating)
    return passed


cdef void choose_strongest(
    Worker* worker, Pivots* pivots, const Population* sample, const Size* ranks, Size least_rank
) noexcept nogil:
    """Fill the tables with the sampled rows that dominate the most volume.

    Given the sample's ranks, no row of a rank under `least_rank` is taken.
    """
    cdef Size i, j, first = 0, count = sample.rows, objectives = sample.objectives
    cdef uint8_t* above = <uint8_t*>take(worker, count, objectives)  # the notch after each value's
    cdef Key* keys = take_keys(worker, count)
    cdef Index* order = take_indices(worker, count + TILE)
    cdef Index* notches = take_indices(worker, ROWS_IN_HAND * objectives)
    cdef bint is_barred
    cdef double volume
    cdef Index notch
    pivots.tables = <Set*>take(worker, objectives * MAX_LEVELS, sizeof(Set))
    pivots.strongest = <uint64_t*>take_keys(worker, objectives * MAX_LEVELS)
    while first < count and not stopped(worker):
        find_notches(
            notches, &pivots.scale, value_address(sample, first, 0),
            min(count - first, ROWS_IN_HAND), FINE_BITS,
        )
        for i in range(first, min(first + ROWS_IN_HAND, count)):
            is_barred = ranks != NULL and ranks[i] < least_rank
            volume = 1
            for j in range(objectives):
                notch = notches[(i - first) * objectives + j]
                if is_barred or is_nan(key_at(sample, i, j)):
                    notch = TOP_NOTCH  # so it beats no row
                above[j * count + i] = notch + 1
                volume *= TOP_NOTCH + 1 - notch
            keys[i] = -load_bits(&volume)
        first += ROWS_IN_HAND
    sort_indices(worker, order, keys, count, NULL, NULL)
    if stopped(worker):
        return
    for i in range(count, TILE):
        order[i] = order[0]
    cdef Tile tile = Tile(TILE, order, NULL)
    for j in range(objectives):
        build_table(pivots.tables + j * MAX_LEVELS, &tile, above + j * count, 8)
    for i in range(objectives * MAX_LEVELS):
        pivots.strongest[i] = (<const uint64_t*>(pivots.tables + i))[0]


cdef Size passing_in_hand(
    Worker* worker, const Pivots* pivots, const Population* sample
) noexcept nogil:
    """Return how many of ROWS_IN_HAND rows from all over the sample no pivot beats."""
    cdef Index[ROWS_IN_HAND] passing
    cdef Hand hand
    cdef Size i
    make_hand(worker, &hand, sample.objectives)
    if stopped(worker):
        return ROWS_IN_HAND
    for i in range(ROWS_IN_HAND):
        hand.rows[i] = <int64_t>i * sample.rows // ROWS_IN_HAND
    pack_rows(hand.values, sample, hand.rows, ROWS_IN_HAND)
    return list_passing(passing, pivots, &hand, <char*>hand.values, ROWS_IN_HAND)


cdef void pass_piece(Worker* worker, void* context, Size piece) noexcept nogil:
    """List the piece's passing rows where the piece starts."""
    cdef const PivotPass* shared = <PivotPass*>context
    cdef const Shortlist* shortlist = shared.shortlist
    cdef Scratch note = worker.scratch
    cdef Size count, kept = 0, objectives = shortlist.population.objectives
    cdef Size first = piece * shared.piece_rows
    cdef Size end = min(first + shared.piece_rows, shortlist.count)
    cdef Index* passing = shortlist.rows + first
    cdef const char* values
    cdef Hand hand
    make_hand(worker, &hand, objectives)
    while first < end and not stopped_after(worker, ROWS_IN_HAND * objectives):
        count = min(end - first, ROWS_IN_HAND)
        values = take_in_hand(&hand, shortlist, first, count)
        kept += list_passing(passing + kept, shared.pivots, &hand, values, count)
        first += count
    shared.kept[piece] = kept
    release(worker, note)


cdef void discard_by_pivots(
    Worker* caller, Shortlist* shortlist, const Pivots* pivots
) noexcept nogil:
    """Take from the shortlist the rows that a pivot beats."""
    cdef Size pieces = 1 if team_size(caller) == 1 else PASSES_A_WORKER * team_size(caller)
    cdef Size piece, piece_rows = (shortlist.count + pieces - 1) // pieces
    pieces = (shortlist.count + piece_rows - 1) // piece_rows
    cdef PivotPass shared = PivotPass(pivots, shortlist, piece_rows, take_indices(caller, pieces))
    share(caller, pass_piece, &shared, pieces)
    if stopped(caller):
        return
    shortlist.count = 0
    shortlist.is_listed = True
    for piece in range(pieces):
        memmove(
            shortlist.rows + shortlist.count, shortlist.rows + piece * piece_rows,
            shared.kept[piece] * sizeof(Index),
        )
        shortlist.count += shared.kept[piece]
