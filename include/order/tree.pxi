# A k-d tree (Bentley 1975), built once, from which points can then be removed.
#
# The points are halved by each objective in turn, which gives each its place. A node holds
# FAN of them, or the boxes around FAN nodes of the storey below, with each objective side by
# side, so that one scan by vectors tests them all. Entry i of node n is node n * FAN + i of
# the storey below, so the tree needs no pointers.

cdef enum:
    FAN = 16  # twice KEY_LANES
    TREE_STOREYS = 8

cdef struct Storey:
    Key* lows  # by node: FAN keys of each objective
    Key* highs  # likewise. At storey 0 they are the lows: the points themselves.
    uint32_t* live  # by node: a bit for each entry that has a point left

cdef struct Tree:
    Size count  # of points, with those that have been removed
    Size objectives, top  # the top storey is one node
    Storey[TREE_STOREYS] storeys
    Index* rows  # by place: which of the given points it is


cdef inline const Key* key_in(const Population* points, Size row, Size objective) noexcept nogil:
    """A tree is built from a matrix of keys rather than of doubles."""
    return <const Key*>value_address(points, row, objective)


cdef inline Size nodes_for(Size entries) noexcept nogil:
    """Return how many nodes hold that many entries."""
    return (entries + FAN - 1) // FAN


cdef inline uint32_t entries_above(const Key* keys, Key key) noexcept nogil:
    """Return a bit for each of FAN keys that is above the given one."""
    return keys_above(keys, key) | keys_above(keys + KEY_LANES, key) << KEY_LANES


cdef inline uint32_t entries_below(const Key* keys, Key key) noexcept nogil:
    """Return a bit for each of FAN keys that is below the given one."""
    return keys_below(keys, key) | keys_below(keys + KEY_LANES, key) << KEY_LANES


cdef inline Key tagged_distance(Key distance, Size entry, bint is_live) noexcept nogil:
    """Return the distance with the entry in its last bits, so that one minimum finds both.

    An entry that is not live gets the largest key.
    """
    cdef Key if_dead = (<Key>is_live - 1) & INT64_MAX
    return distance & -FAN | entry | if_dead


cdef inline Size entry_of_tag(Key tagged) noexcept nogil:
    """Return the entry that a tagged distance belongs to."""
    return tagged & (FAN - 1)


cdef inline Size move_forward(Key* keys, Index* rows, Size count, Key limit) noexcept nogil:
    """Put the keys below `limit` first, and count them."""
    cdef Size i, below = 0
    cdef Key key
    for i in range(count):
        key, keys[i] = keys[i], keys[below]
        keys[below] = key
        rows[i], rows[below] = rows[below], rows[i]
        below += key < limit
    return below


cdef void split_at(Key* keys, Index* rows, Size count, Size wanted) noexcept nogil:
    """Put the `wanted` least keys first: Hoare's selection, with random bounds."""
    cdef uint64_t state = count
    cdef Key a, b, bound
    cdef Size below
    while 0 < wanted < count:
        a, b = keys[random_below(&state, count)], keys[random_below(&state, count)]
        bound = max(min(a, b), min(max(a, b), keys[random_below(&state, count)]))
        below = move_forward(keys, rows, count, bound)
        if below == 0:
            below = min(move_forward(keys, rows, count, bound + 1), wanted)
        if below > wanted:
            count = below
        else:
            keys, rows, count, wanted = keys + below, rows + below, count - below, wanted - below


cdef void place_points(
    Index* rows, Key* keys, Size count, const Population* points, Size turn
) noexcept nogil:
    """Reorder `rows`. `keys` is room for one objective of them."""
    cdef Population source = points[0]
    cdef Size i, _tries, objectives = source.objectives
    cdef Key differing = 0
    if count <= FAN:
        return
    cdef Size entry_size = (<Size>1) << ((bit_length(count - 1) - 1) & ~3)  # a power of FAN
    cdef Size middle = (count + entry_size - 1) // entry_size // 2 * entry_size
    for _tries in range(objectives):  # pass over flat ones
        for i in range(count):
            keys[i] = key_in(&source, rows[i], turn)[0]
            differing |= keys[i] ^ keys[0]
        turn = turn + 1 if turn + 1 < objectives else 0
        if differing:
            break
    split_at(keys, rows, count, middle)
    place_points(rows, keys, middle, points, turn)
    place_points(rows + middle, keys, count - middle, points, turn)


cdef void fill_storey(
    Tree* tree, Size height, Size entries, const Population* points
) noexcept nogil:
    """The last node is padded with copies of its last entry."""
    cdef Size entry, source, at, i, j, objectives = tree.objectives
    cdef Storey* storey = tree.storeys + height
    cdef Key low, high
    for entry in range(nodes_for(entries) * FAN):
        source = min(entry, entries - 1)
        storey.live[entry // FAN] = (2u << source % FAN) - 1
        for j in range(objectives):
            at = (entry // FAN * objectives + j) * FAN + entry % FAN
            if height == 0:
                storey.lows[at] = key_in(points, tree.rows[source], j)[0]
                continue
            low, high = INT64_MAX, INT64_MIN
            for i in range(FAN):
                low = min(low, (storey - 1).lows[(source * objectives + j) * FAN + i])
                high = max(high, (storey - 1).highs[(source * objectives + j) * FAN + i])
            storey.lows[at], storey.highs[at] = low, high


cdef Size tree_keys(Size count, Size objectives) noexcept nogil:
    """Return how many lows and highs a tree has. They are the start of its memory."""
    cdef Size nodes = nodes_for(count), blocks = nodes
    while nodes > 1:
        nodes = nodes_for(nodes)
        blocks += 2 * nodes
    return blocks * FAN * objectives


cdef inline Size tree_words(Size count, Size objectives) noexcept nogil:
    """Return the size of all a tree's memory, in keys."""
    return tree_keys(count, objectives) + count // 2 + nodes_for(count) + TREE_STOREYS


cdef inline Index* tree_rows(Key* memory, Size count, Size objectives) noexcept nogil:
    """Return where in a tree's memory its points are listed."""
    return <Index*>(memory + tree_keys(count, objectives))


cdef void build_tree(Tree* tree, Key* memory, const Population* points, Size count) noexcept nogil:
    """Build a tree in `memory`, whose `tree_rows` list `count` of the points, at least one."""
    cdef Size size, entries = count, objectives = points.objectives
    tree.objectives, tree.top, tree.rows = objectives, -1, tree_rows(memory, count, objectives)
    tree.count = count
    cdef uint32_t* live = <uint32_t*>tree.rows + count
    place_points(tree.rows, memory, count, points, 0)
    while tree.top < 0 or entries > 1:
        tree.top += 1
        size = nodes_for(entries) * FAN * objectives
        tree.storeys[tree.top] = Storey(memory, memory + size * (tree.top > 0), live)
        fill_storey(tree, tree.top, entries, points)
        entries = nodes_for(entries)
        memory, live = tree.storeys[tree.top].highs + size, live + entries


cdef inline bint is_live(const Tree* tree, size_t place) noexcept nogil:
    """Return whether the point in that place has not been removed."""
    return tree.storeys[0].live[place // FAN] >> place % FAN & 1


cdef void remove_place(Tree* tree, size_t place) noexcept nogil:
    """Mark that point as removed, and with it each node that it leaves empty."""
    cdef Size height
    for height in range(tree.top + 1):
        tree.storeys[height].live[place // FAN] &= ~(1u << place % FAN)
        place //= FAN
        if tree.storeys[height].live[place]:
            return
