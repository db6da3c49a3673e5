# Large populations are ranked in cells: the leaves of a k-d tree over all objectives, each of
# at most one tile of rows. No row is dominated from a later cell, so the cells are finished in
# order. It is still MNDS, with sorted orders and intersected words, but all sorts are local to
# a cell, and a row meets only the cells that lie below it.
#
# Here a row is known by its marks: one Index for each objective, which never orders two values
# the wrong way. Marks are either positions in the sorted orders, which are exact, or estimates
# of them, which may tie values that differ.

cdef enum:
    LEVEL_BITS = 6
    CELL_LEVELS = 64
    # A row's class, towards a finished cell, says which members could still raise it: those of
    # its class or a higher one. Class 15 ends at the cell's worst rank, so in class 16, none.
    CLASSES = 16
    PAST_EVERY_RANK = 2100000000

# A cell in one objective. A mark's level is (mark - origin) >> shift, kept within 0 and top.
# Level 0 is below every member.
cdef struct Axis:
    Index origin
    uint8_t shift, top
    uint8_t[CLASSES] least  # by class: the least level of those members
    Set* table  # by level: the members on that level or a lower one

cdef struct Cell:
    Size start, size  # in the lists of marks and items
    Axis* axes
    Counter is_finished
    # The rest is set by finishing it. Members are its distinct rows, worst rank first.
    Index worst  # their worst rank, or -1 if all are past the cut
    int class_shift  # a class is 2**class_shift ranks wide, but class 0 has no lower end
    Index* members  # of each, its marks, its rank and, unless marks are exact, its row
    Index[CLASSES] count  # by class: how many members that is
    uint8_t[CLASSES] lead  # by class: the largest sum of top - level, up to 255

cdef struct Cells:
    Size rows, objectives
    Index** marks  # by objective, in the order of `items`
    Index* items  # rows or numbers, cell after cell
    const Population* population  # for ties between marks; NULL if marks are exact
    Index* ranks  # by item
    Size member_size
    Cell* cell
    Size count
    Index* lows  # by objective, then by cell: the least mark
    Index* highs

# The cell in hand. Its rows are known by their places in it.
cdef struct Visit:
    const Cells* cells
    Size cell_index, size
    const Index* items
    Index* by_objective  # TILE marks each
    Index* by_place  # the marks again, row after row
    Index* ranks  # lower bounds, until it is finished; then PAST_EVERY_RANK up to TILE


cdef inline Index level_of(const Axis* axis, Index mark) noexcept nogil:
    """Return the level of a mark on a cell's axis."""
    return max(min((mark - axis.origin) >> axis.shift, <Index>axis.top), 0)


cdef inline Bytes levels_of(const Axis* axis, const Index* marks) noexcept nogil:
    """Return the levels of BYTE_LANES marks on a cell's axis."""
    return bytes_min(bytes_of(marks, axis.origin, axis.shift), bytes_splat(axis.top))


cdef inline Index class_origin(const Cell* finished) noexcept nogil:
    """Return the rank from which a finished cell's classes are counted."""
    return finished.worst + 1 - (CLASSES << finished.class_shift)
