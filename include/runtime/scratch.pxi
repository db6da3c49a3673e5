# Scratch memory: a stack for each worker. A function notes `worker.scratch`, takes what
# it needs and releases back to the note. One that is stopped may simply return, because
# finish_job releases everything.
#
# The rule on failure, on which the whole kernel relies: `take` then returns NULL, and the job is
# stopped for good. Later requests may succeed or fail. So a function may take several arrays and
# check `stopped` once. Until it has checked, it may store them, take more, and pass them to any
# function that is given the worker, since each of those checks before it touches an array. It must
# not read or write through them, nor use what such a function has returned.
#
# The stack usually fits one malloc, which the allocator then keeps between calls; many
# small blocks would be returned to the system and page-faulted in again every time. Arrays of
# over a kilobyte belong here, because a thread's own stack may be as small as 64 KiB.

from libc.stdlib cimport free, malloc

cdef enum:
    ALIGNMENT = 64

# For the tests: which request to refuse, counting down, and the chunks not yet freed.
cdef Counter requests_before_refusal
cdef Counter live_chunks


cdef inline char* aligned(char* address) noexcept nogil:
    """Return the first aligned address from this one on."""
    return address + (-<size_t>address & (ALIGNMENT - 1))


cdef inline bint may_request(uint64_t size) noexcept nogil:
    """Return False if that much memory cannot be addressed, or a test has this request fail."""
    if counter_get(&requests_before_refusal) > 0 and counter_add(&requests_before_refusal, -1) == 1:
        return False
    return size <= (<size_t>-1) // 4


cdef bint add_chunk(Scratch* scratch, Size size) noexcept nogil:
    cdef Chunk* chunk = <Chunk*>malloc(sizeof(Chunk) + ALIGNMENT + REDZONE + size)
    if chunk == NULL:
        return False
    counter_add(&live_chunks, 1)
    prefer_huge_pages(<char*>chunk, size)
    chunk.previous = scratch.chunk
    scratch.chunk = chunk
    scratch.free = aligned(<char*>(chunk + 1) + REDZONE)
    chunk.end = scratch.free + size
    forbid(chunk + 1, chunk.end - <char*>(chunk + 1))
    return True


cdef void* take(Worker* worker, Size count, Size item_size) noexcept nogil:
    """Return an uninitialised, aligned array. On failure, stop the job and return NULL."""
    cdef Scratch* scratch = &worker.scratch
    cdef uint64_t wanted = <uint64_t>count * item_size + REDZONE + ALIGNMENT - 1
    cdef Size size = <Size>(wanted - wanted % ALIGNMENT)
    cdef bint granted = may_request(wanted)
    if granted and (scratch.chunk == NULL or scratch.chunk.end - scratch.free < size):
        granted = add_chunk(scratch, max(size, worker.chunk_bytes))
    if not granted:
        stop(worker, OUT_OF_MEMORY)
        return NULL
    scratch.free += size
    permit(scratch.free - size, count * item_size)
    return scratch.free - size


cdef inline Index* take_indices(Worker* worker, Size count) noexcept nogil:
    """Take a list, with room for a whole vector to start at any index up to `count`."""
    return <Index*>take(worker, count + LANES, sizeof(Index))


cdef inline Key* take_keys(Worker* worker, Size count) noexcept nogil:
    """Take an array of keys, as `take` does."""
    return <Key*>take(worker, count, sizeof(Key))


cdef void* take_zeros(Worker* worker, Size count, Size item_size) noexcept nogil:
    """Take an array as `take` does, and zero it."""
    cdef void* array = take(worker, count, item_size)
    if array != NULL:
        memset(array, 0, count * item_size)
    return array


cdef void release(Worker* worker, Scratch note) noexcept nogil:
    """Give back all the scratch that the worker has taken since the note."""
    cdef Chunk* chunk
    if note.chunk != NULL and note.chunk == worker.scratch.chunk:
        forbid(note.free, worker.scratch.free - note.free)
    elif note.chunk != NULL:
        forbid(note.free, note.chunk.end - note.free)
    while worker.scratch.chunk != note.chunk:
        chunk = worker.scratch.chunk
        worker.scratch.chunk = chunk.previous
        free(chunk)
        counter_add(&live_chunks, -1)
    worker.scratch.free = note.free
