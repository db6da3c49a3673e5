# Sizes at which one method takes over from another. bench/thresholds.py measures each;
# the tests lower them to force every method on small populations.

cdef struct Thresholds:
    Size few_rows  # up to here, every pair of rows is compared
    Size merge_rows  # longer spans are dealt into buckets before the merge sort
    Size grid_rows  # from here, three objectives take the grid
    Size cells_rows  # from here, a population of up to five objectives is cut into cells
    Size cell_rows  # of at most this many
    Size tied_percent  # of sampled marks; with more, the objectives are sorted first
    Size skim_rows  # from here, a search for the first front starts with the skim
    Size sieve_rows  # from here, with the sieve
    Size screen_rows  # and from here, with the screen
    Size worker_values  # rows times objectives that make another thread pay

cdef enum:
    MAX_THRESHOLDS = 16

cdef Counter[MAX_THRESHOLDS] shared_thresholds  # the fields, in order


cdef void set_thresholds(Thresholds thresholds) noexcept nogil:
    cdef size_t i
    for i in range(sizeof(Thresholds) // sizeof(Size)):
        counter_set(shared_thresholds + i, <long>(<Size*>&thresholds)[i])


cdef Thresholds current_thresholds() noexcept nogil:
    cdef Thresholds thresholds
    cdef size_t i
    for i in range(sizeof(Thresholds) // sizeof(Size)):
        (<Size*>&thresholds)[i] = counter_get(shared_thresholds + i)
    return thresholds


set_thresholds(Thresholds(
    few_rows=24,
    merge_rows=8192,
    grid_rows=2000,
    cells_rows=15000,
    cell_rows=512,
    tied_percent=12,
    skim_rows=100,
    sieve_rows=2000,
    screen_rows=8000,
    worker_values=32000,
))
