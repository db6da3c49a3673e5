# Declarations of the C primitives. The headers document them.

from libc.math cimport INFINITY, NAN, cbrt, fabs, log, sqrt
from libc.stdint cimport (
    INT16_MAX, INT32_MAX, INT64_MAX, INT64_MIN, int16_t, int32_t, int64_t, uint8_t, uint16_t,
    uint32_t, uint64_t,
)
from libc.string cimport memchr, memcmp, memcpy, memmove, memset

ctypedef Py_ssize_t Size

cdef extern from "bits.h" nogil:
    int count_bits(uint64_t word)
    int lowest_bit(uint64_t word)
    void vectorise_within()
    int bit_length(uint64_t word)
    int64_t load_bits(const void* address)
    int32_t float_bits(float value)
    float bits_as_float(int32_t bits)
    double bits_as_double(int64_t bits)

cdef extern from "simd.h" nogil:
    enum: LANES
    enum: KEY_LANES
    ctypedef struct Vec:
        pass
    ctypedef struct Set:
        pass
    Vec vec_load(const int32_t* source)
    void vec_store(int32_t* target, Vec v)
    Vec vec_splat(int32_t x)
    Vec vec_count_from(int32_t x)
    Vec vec_add(Vec a, Vec b)
    Vec vec_reverse(Vec v)
    void vec_order(Vec* a, Vec* b)
    Vec vec_sort(Vec v)
    Vec vec_merge(Vec v)
    unsigned vec_within(Vec v, int32_t low, int32_t n)
    unsigned vec_equal(Vec a, Vec b)
    unsigned vec_less(Vec a, Vec b)
    Vec vec_compress(Vec v, unsigned mask)
    int mask_count(unsigned mask)
    unsigned keys_above(const int64_t* keys, int64_t key)
    unsigned keys_below(const int64_t* keys, int64_t key)
    Set set_empty()
    Set set_and(Set a, Set b)
    Set set_or(Set a, Set b)
    Set set_with(Set s, int32_t bit)
    Set set_without(Set s, int32_t bit)
    int set_any(Set s)
    unsigned set_words(Set s)
    uint64_t bytes_without(const uint8_t* bytes, int bit)

cdef extern from "bytes.h" nogil:
    enum: BYTE_LANES
    ctypedef struct Bytes:
        pass
    Bytes bytes_of(const int32_t* values, int32_t origin, int shift)
    Bytes bytes_splat(uint8_t x)
    void bytes_store(uint8_t* target, Bytes b)
    Bytes bytes_min(Bytes a, Bytes b)
    Bytes bytes_or(Bytes a, Bytes b)
    Bytes bytes_add(Bytes a, Bytes b)
    Bytes bytes_excess(Bytes a, Bytes b)
    Bytes bytes_look_up(const uint8_t* table, Bytes b)
    uint32_t bytes_zeros(Bytes b)

cdef extern from "shorts.h" nogil:
    ctypedef struct Shorts:
        pass
    Shorts shorts_load(const int16_t* source)
    void shorts_store(int16_t* target, Shorts s)
    Shorts shorts_splat(int32_t pair)
    Shorts shorts_add(Shorts a, Shorts b)
    Shorts shorts_min(Shorts a, Shorts b)
    Shorts shorts_max(Shorts a, Shorts b)

cdef extern from "threads.h" nogil:
    enum: REDZONE
    ctypedef struct Thread:
        void (*body)(void*) noexcept nogil
        void* argument
    ctypedef struct Counter:
        pass
    bint thread_start(Thread* thread)
    void thread_join(Thread* thread)
    void thread_yield()
    void thread_nap()
    long counter_add(Counter* counter, long amount)
    long counter_get(Counter* counter)
    void counter_set(Counter* counter, long value)
    long counter_claim(Counter* counter, long value)
    void prefer_huge_pages(char* address, size_t size)
    void forbid(void* address, size_t size)
    void permit(void* address, size_t size)
