# The types that every phase shares.
#
# A row is a line of the caller's matrix. Its number is its place among the distinct rows
# in lexicographic order; only a lower number can dominate a higher one.

ctypedef int32_t Index  # a row, number, position or rank, as vectors hold it
ctypedef int64_t Key  # an objective value, as an integer that sorts the same way

cdef enum:
    TILE = 512  # the members of a Set
    MAX_LEVELS = 256
    MAX_WORKERS = 64

cdef enum Status:
    RUNNING
    OUT_OF_MEMORY
    INTERRUPTED
    FOUND_NAN
    BOX_OVERFLOW
    MISSING_BRANCH  # a case was added to a closed set, but not to a chain over that set

cdef enum Route:
    NO_ROUTE
    ROUTE_FEW
    ROUTE_ONE
    ROUTE_TWO
    ROUTE_BAND
    ROUTE_GRID
    ROUTE_MNDS
    ROUTE_CELLS
    ROUTE_SORTED_CELLS

# The caller's float64 matrix. Another thread may write to it, so nothing that keeps
# memory safe may rely on two reads of a value agreeing.
cdef struct Population:
    const char* values
    Size rows, objectives
    Size row_stride, objective_stride
    const uint8_t* maximize  # one flag an objective, or NULL

# Where a ranking leaves its lexicographic order, if it sorts that many rows.
cdef struct KeptOrder:
    Index* order
    Size rows
    bint is_filled

cdef struct Options:
    Size max_fronts, min_ranked, workers
    bint only_mnds, nan_is_worst, keep_duplicates
    const double* epsilon  # one an objective, or NULL
    KeptOrder* kept  # or NULL

# One objective of the distinct rows. Sorting it replaces `keys` with the rest.
cdef struct Column:
    Key* keys  # by number
    Index* order  # the numbers from best to worst; of equal keys, the lower number first
    Index* position  # by number: how many entries of `order` come before it
    uint8_t* level  # by number: the position, coarsened to `level_bits` bits

# The objectives after the first. Number j dominates number i exactly when j < i and j
# comes before i in every column.
cdef struct Columns:
    Column* column
    Size count
    Size sorted  # columns are sorted only once needed, from the left
    Size length  # of each order
    bint tiled  # each order is dealt to the tiles of consecutive numbers
    bint eager  # all are sorted at the start instead

# Ranks from `limit` up need not be told apart.
cdef struct Cut:
    Size limit
    Size wanted  # the limit falls to the fewest fronts that hold this many rows
    Size held  # finished rows below the limit
    Index* front_sizes  # NULL unless the limit can fall

cdef struct Chunk:
    Chunk* previous
    char* end

cdef struct Scratch:
    Chunk* chunk
    char* free

ctypedef void (*Task)(Worker* worker, void* context, Size task) noexcept nogil

# One call from Python. Whoever meets a failure sets `status`, and everyone then unwinds.
cdef struct Job:
    Counter status
    Thresholds thresholds
    Cut cut
    Worker* workers  # the first is the calling thread
    Size hired  # workers that are running
    Size worker_count  # all of those, or 1 while the work is too small to share
    # The tasks being shared.
    Task task
    void* context
    Size task_count
    long rounds
    Counter next_task, round, busy

cdef struct Worker:
    Job* job
    Scratch scratch
    Size chunk_bytes
    Index* ranks  # by number; a lower bound until all of a row's dominators are applied
    Cut* cut  # the job's, unless the worker is ranking a part of its own
    Route route  # its latest
    Size discarded  # rows, by its latest filters
    Size work  # since the last look for Ctrl-C
    bint is_in_task
    Thread thread


cdef inline bint stopped(Worker* worker) noexcept nogil:
    """Return whether the job has failed or been interrupted, so that all must unwind."""
    return counter_get(&worker.job.status) != RUNNING


cdef inline void stop(Worker* worker, Status status) noexcept nogil:
    """Stop the job, for this reason."""
    counter_set(&worker.job.status, status)
