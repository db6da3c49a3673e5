# Sizes at which one method takes over from another. bench/thresholds.py measures each;
# the tests lower them to force every method on small populations.

cdef struct Thresholds:
    Size most_rows_for_pairs  # up to here, every pair of rows is compared
    Size most_rows_to_merge  # longer spans are dealt into buckets before the merge sort
    Size least_rows_for_grid  # from here, three objectives take the grid
    Size least_rows_for_cells  # from here, rows of up to five objectives are split into cells
    Size rows_per_cell  # of at most this many
    Size tied_percent  # of sampled marks; with more, the objectives are sorted first
    Size least_rows_for_skim  # from here, a search for the first front starts with the skim
    Size least_rows_for_sieve  # from here, with the sieve
    Size least_rows_for_screen  # and from here, with the screen
    Size values_per_worker  # rows times objectives that make another thread pay

cdef enum:
    MAX_THRESHOLDS = 16

cdef Counter[MAX_THRESHOLDS] shared_thresholds  # the fields, in order


cdef void set_thresholds(Thresholds thresholds) noexcept nogil:
    """Make these the thresholds of every later job."""
    cdef size_t i
    for i in range(sizeof(Thresholds) // sizeof(Size)):
        counter_set(shared_thresholds + i, <long>(<Size*>&thresholds)[i])


cdef Thresholds current_thresholds() noexcept nogil:
    """Return a copy of the thresholds."""
    cdef Thresholds thresholds
    cdef size_t i
    for i in range(sizeof(Thresholds) // sizeof(Size)):
        (<Size*>&thresholds)[i] = counter_get(shared_thresholds + i)
    return thresholds


set_thresholds(Thresholds(
    most_rows_for_pairs=24,
    most_rows_to_merge=8192,
    least_rows_for_grid=2000,
    least_rows_for_cells=15000,
    rows_per_cell=512,
    tied_percent=12,
    least_rows_for_skim=100,
    least_rows_for_sieve=2000,
    least_rows_for_screen=8000,
    values_per_worker=32000,
))
