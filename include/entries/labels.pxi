# Codes for group labels: equal labels get equal codes, from 0 up in order of appearance.

cdef inline uint64_t hash_record(const char* record, Size size) noexcept nogil:
    cdef uint64_t word, state = 0
    cdef Size i = 0
    while i < size:
        word = 0
        if i + 8 <= size:
            word = load_bits(record + i)
        else:
            memcpy(&word, record + i, size - i)
        state = (state ^ state >> 29 ^ word) * 0x9E3779B97F4A7C15ULL
        i += 8
    return next_random(&state)


cdef inline Index* slot_for(
    Index* slots, Size mask, const char* records, Size size, Size row
) noexcept nogil:
    """The slot that holds an equal record's row, or else the empty one where it belongs."""
    cdef const char* record = records + row * size
    cdef Size slot = hash_record(record, size) & mask
    while slots[slot] >= 0 and memcmp(records + slots[slot] * size, record, size):
        slot = (slot + 1) & mask
    return slots + slot


cdef void code_by_hashing(
    Worker* worker, Size* codes, const char* records, Size rows, Size size
) noexcept nogil:
    """The table holds each distinct record's first row, and stays at most half full."""
    cdef Index* firsts = take_indices(worker, rows)
    cdef Scratch note = worker.scratch
    cdef Index* slots = NULL
    cdef Index* slot
    cdef Size row, i, count = 0, room = 0
    for row in range(rows):
        if 2 * count >= room:
            release(worker, note)
            room = max(4 * room, 256)
            slots = take_indices(worker, room)
            if stopped(worker):
                return
            memset(slots, 255, room * sizeof(Index))
            for i in range(count):
                slot_for(slots, room - 1, records, size, firsts[i])[0] = firsts[i]
        slot = slot_for(slots, room - 1, records, size, row)
        if slot[0] < 0:
            slot[0] = firsts[count] = row
            codes[row] = count
            count += 1
        else:
            codes[row] = codes[slot[0]]
        if row % TILE == 0 and stopped_after(worker, TILE * (8 + size // 8)):
            return


def codes_of_records(records):
    """`records` is a private, packed matrix of bytes, with a label in each row."""
    cdef Size rows = records.shape[0], size = records.shape[1]
    result = empty(rows, intp)
    cdef Size* codes = <Size*>address_of(result)
    cdef const char* start = <char*>address_of(records)
    cdef Worker worker
    cdef Job job
    start_job(&job, &worker, min(rows, TILE), 0)
    with nogil:
        code_by_hashing(&worker, codes, start, rows, size)
    finish(&job)
    return result


def codes_of_objects(list labels):
    """Return the codes of a private list of labels, and the distinct labels."""
    result = empty(len(labels), intp)
    cdef Size* codes = <Size*>address_of(result)
    cdef dict code_of = {}
    cdef PyObject* code
    cdef Size row
    for row in range(len(labels)):
        label = <object>PyList_GetItem(labels, row)
        code = PyDict_GetItemWithError(code_of, label)
        if code == NULL:
            codes[row] = len(code_of)
            code_of[label] = codes[row]
        else:
            codes[row] = <object>code
    return result, list(code_of)
