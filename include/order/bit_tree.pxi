# A set of indices that finds the nearest one below a given index in O(log N). The lowest storey has
# a bit for each index. Each storey above has a bit for each word of the one below that is not 0.

cdef enum:
    BIT_STOREYS = 6  # 64**6 is more than any index

cdef struct BitTree:
    uint64_t* storeys[BIT_STOREYS]
    Size height  # the top storey is one word


cdef BitTree new_bit_tree(Worker* worker, Size limit) noexcept nogil:
    """Return an empty set, for indices below the limit."""
    cdef BitTree tree
    cdef Size words = limit
    tree.height = 0
    while tree.height == 0 or words > 1:
        words = (words + 63) // 64
        tree.storeys[tree.height] = <uint64_t*>take_zeros(worker, words, sizeof(uint64_t))
        tree.height += 1
    return tree


cdef inline void add_bit(BitTree* tree, size_t index) noexcept nogil:
    """Put the index in the set."""
    cdef Size storey
    for storey in range(tree.height):
        tree.storeys[storey][index // 64] |= <uint64_t>1 << index % 64
        index //= 64


cdef inline void remove_bit(BitTree* tree, size_t index) noexcept nogil:
    """Take the index out of the set."""
    cdef Size storey
    for storey in range(tree.height):
        tree.storeys[storey][index // 64] &= ~(<uint64_t>1 << index % 64)
        index //= 64
        if tree.storeys[storey][index]:
            return


cdef inline Size bit_before(const BitTree* tree, size_t index) noexcept nogil:
    """Return the greatest index of the set that is below the given one. There must be one."""
    cdef Size storey = 0
    cdef uint64_t lower
    while True:
        lower = tree.storeys[storey][index // 64] & ((<uint64_t>1 << index % 64) - 1)
        index //= 64
        if lower:
            break
        storey += 1
    index = 64 * index + bit_length(lower) - 1
    while storey:
        storey -= 1
        index = 64 * index + bit_length(tree.storeys[storey][index]) - 1
    return index
