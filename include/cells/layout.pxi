# Each cell's box and levels, and room for what it will hold once it is finished.

cdef enum:
    CELLS_A_TASK = 16

# Arrays that are finished with. They are used up before any more scratch is taken.
cdef struct Spare:
    Index** arrays
    Size count, length
    Size used  # bytes of the last


cdef void* take_spare(Worker* caller, Spare* spare, Size size) noexcept nogil:
    cdef char* start
    while spare.count:
        start = aligned(<char*>spare.arrays[spare.count - 1] + spare.used)
        spare.used = start + size - <char*>spare.arrays[spare.count - 1]
        if spare.used <= spare.length * <Size>sizeof(Index):
            return start
        spare.count -= 1
        spare.used = 0
    return take(caller, size, 1)


cdef void measure_cells(Worker* worker, void* context, Size task) noexcept nogil:
    cdef const Cells* cells = <Cells*>context
    cdef Size cell_index, j
    cdef const Cell* own
    cdef Axis* axis
    cdef Range span
    for cell_index in range(task * CELLS_A_TASK, min((task + 1) * CELLS_A_TASK, cells.count)):
        own = cells.cell + cell_index
        for j in range(cells.objectives):
            span = range_of(cells.marks[j] + own.start, own.size)
            cells.lows[j * cells.count + cell_index] = span.low
            cells.highs[j * cells.count + cell_index] = span.high
            axis = own.axes + j
            axis.shift = bit_length((span.high - span.low) // (CELL_LEVELS - 2))
            axis.origin = span.low - (1 << axis.shift)
            axis.top = (span.high - axis.origin) >> axis.shift


cdef void lay_out_cells(Worker* caller, Cells* cells, Spare spare) noexcept nogil:
    """Write each cell's corners and levels, and give it room for its tables and members."""
    cdef Size cell_index, j, levels, objectives = cells.objectives
    cdef Axis* axes = <Axis*>take(caller, cells.count * objectives, sizeof(Axis))
    cdef Cell* own
    cdef Set* tables
    cells.lows = take_indices(caller, cells.count * objectives)
    cells.highs = take_indices(caller, cells.count * objectives)
    cells.member_size = objectives + 1 + (cells.population != NULL)
    if stopped(caller):
        return
    for cell_index in range(cells.count):
        cells.cell[cell_index].axes = axes + cell_index * objectives
    share(caller, measure_cells, cells, (cells.count + CELLS_A_TASK - 1) // CELLS_A_TASK)
    for cell_index in range(cells.count):
        if stopped(caller):
            return
        own = cells.cell + cell_index
        levels = 0
        for j in range(objectives):
            levels += own.axes[j].top + 1
        tables = <Set*>take_spare(
            caller, &spare,
            levels * sizeof(Set) + (own.size * cells.member_size + LANES) * sizeof(Index),
        )
        if tables == NULL:
            return
        for j in range(objectives):
            own.axes[j].table = tables
            tables += own.axes[j].top + 1
        own.members = <Index*>tables
