# A merge sort of int32 words that merges with Batcher's bitonic network, so that it never
# branches on the data. Two sorted runs merge in three steps: order each word against its
# mirror image in the other run, which leaves the smaller half on the left; order words
# half, a quarter, ... of a run apart; finish inside each vector.

cdef enum:
    BLOCK_VECTORS = 8  # what the registers hold
    BLOCK = BLOCK_VECTORS * LANES


cdef inline void order_mirrored(Vec* left, Vec* right) noexcept nogil:
    """`right` stays reversed. So do all the vectors of its run, which is as good."""
    right[0] = vec_reverse(right[0])
    vec_order(left, right)


cdef inline void order_apart(Vec* vectors, int count, int gap) noexcept nogil:
    cdef int i
    for i in range(count):
        if gap and not i & gap:
            vec_order(vectors + i, vectors + i + gap)


cdef inline void finish_runs(Vec* vectors, int count, int run) noexcept nogil:
    """Sort each bitonic run of `run` vectors."""
    cdef int i
    order_apart(vectors, count, run // 2)
    order_apart(vectors, count, run // 4)
    order_apart(vectors, count, run // 8)
    for i in range(count):
        vectors[i] = vec_merge(vectors[i])


cdef inline void merge_runs(Vec* vectors, int count, int run) noexcept nogil:
    """Merge each two sorted runs of `run` vectors."""
    cdef int i
    if run < count:
        for i in range(count):
            if not i & run:
                order_mirrored(vectors + i, vectors + (i ^ (2 * run - 1)))
        finish_runs(vectors, count, run)


cdef inline void sort_block(Vec* block, int count) noexcept nogil:
    """`count` is a constant power of two, so that all this unrolls into registers."""
    cdef Vec[BLOCK_VECTORS] vectors
    cdef int i
    for i in range(count):
        vectors[i] = vec_sort(block[i])
    merge_runs(vectors, count, 1)
    merge_runs(vectors, count, 2)
    merge_runs(vectors, count, 4)
    for i in range(count):
        block[i] = vectors[i]


cdef void merge_blocks(Vec* vectors, Size count, Size run) noexcept nogil:
    """Merge the first `run` vectors with the rest. Words past the end count as infinite."""
    cdef Size i, start, gap = run // 2
    for i in range(count - run):
        order_mirrored(vectors + run - 1 - i, vectors + run + i)
    while gap >= BLOCK_VECTORS:
        start = 0
        while start + gap < count:
            for i in range(start, min(start + gap, count - gap)):
                vec_order(vectors + i, vectors + i + gap)
            start += 2 * gap
        gap //= 2
    start = 0
    while start < count:
        finish_runs(vectors + start, BLOCK_VECTORS, BLOCK_VECTORS)
        start += BLOCK_VECTORS


cdef void sort_blocks(Vec* vectors, Size count) noexcept nogil:
    cdef Size run = (<Size>1) << (bit_length(count - 1) - 1)
    if count == BLOCK_VECTORS:
        sort_block(vectors, BLOCK_VECTORS)
    else:
        sort_blocks(vectors, run)
        sort_blocks(vectors + run, count - run)
        merge_blocks(vectors, count, run)


cdef void merge_sort(int32_t* words, Size count) noexcept nogil:
    """Sort in place. `words` is aligned, with room for BLOCK more as padding."""
    cdef Size i
    for i in range(count, count + BLOCK):
        words[i] = INT32_MAX
    if count <= LANES:
        sort_block(<Vec*>words, 1)
    elif count <= 2 * LANES:
        sort_block(<Vec*>words, 2)
    elif count <= 4 * LANES:
        sort_block(<Vec*>words, 4)
    else:
        sort_blocks(<Vec*>words, (count + BLOCK - 1) // BLOCK * BLOCK_VECTORS)
