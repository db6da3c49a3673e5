/* What the kernel needs from the system: plain threads, atomic counters, hints on memory. */
#ifndef MNDS_THREADS_H
#define MNDS_THREADS_H

typedef struct Thread Thread;

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#define NOMINMAX
#include <windows.h>
#include <process.h>

struct Thread { void (*body)(void *); void *argument; HANDLE handle; };

static unsigned __stdcall thread_main(void *thread) {
    ((Thread *)thread)->body(((Thread *)thread)->argument);
    return 0;
}

static inline int thread_start(Thread *thread) {
    thread->handle = (HANDLE)_beginthreadex(NULL, 0, thread_main, thread, 0, NULL);
    return thread->handle != NULL;
}

static inline void thread_join(Thread *thread) {
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
}

static inline void thread_yield(void) { SwitchToThread(); }
static inline void thread_nap(void) { Sleep(1); }
#else
#include <pthread.h>
#include <sched.h>
#include <time.h>

struct Thread { void (*body)(void *); void *argument; pthread_t handle; };

static void *thread_main(void *thread) {
    ((Thread *)thread)->body(((Thread *)thread)->argument);
    return NULL;
}

/* The kernel needs little stack, but the default may be all taken by thread-local data. */
static inline int thread_start(Thread *thread) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes)) return 0;
    pthread_attr_setstacksize(&attributes, 2 << 20);
    int failure = pthread_create(&thread->handle, &attributes, thread_main, thread);
    pthread_attr_destroy(&attributes);
    return !failure;
}

static inline void thread_join(Thread *thread) { pthread_join(thread->handle, NULL); }
static inline void thread_yield(void) { sched_yield(); }
static inline void thread_nap(void) { nanosleep(&(struct timespec){0, 100000}, NULL); }
#endif

/* Sequentially consistent. counter_add returns the value before the addition, and so does
 * counter_claim, which sets only a counter that is 0. */
#if defined(_MSC_VER)
typedef volatile long Counter;
static inline long counter_add(Counter *c, long amount) { return InterlockedExchangeAdd(c, amount); }
static inline long counter_get(Counter *c) { return InterlockedOr(c, 0); }
static inline void counter_set(Counter *c, long value) { InterlockedExchange(c, value); }
static inline long counter_claim(Counter *c, long value) { return InterlockedCompareExchange(c, value, 0); }
#else
#include <stdatomic.h>
typedef atomic_long Counter;
static inline long counter_add(Counter *c, long amount) { return atomic_fetch_add(c, amount); }
static inline long counter_get(Counter *c) { return atomic_load(c); }
static inline void counter_set(Counter *c, long value) { atomic_store(c, value); }

static inline long counter_claim(Counter *c, long value) {
    long before = 0;
    atomic_compare_exchange_strong(c, &before, value);
    return before;
}
#endif

/* As NumPy does for large arrays: fewer page faults, and fewer misses in the TLB. */
#if defined(__linux__)
#include <stdint.h>
#include <sys/mman.h>
#endif
static inline void prefer_huge_pages(char *address, size_t size) {
#ifdef MADV_HUGEPAGE
    size_t offset = -(uintptr_t)address & 0xFFFF;
    if (size >= 4 << 20) madvise(address + offset, size - offset, MADV_HUGEPAGE);
#endif
}

/* Under AddressSanitizer, scratch that is not handed out is off limits, and a gap of
 * REDZONE bytes follows each array. */
#ifdef MNDS_SANITIZE
#include <sanitizer/asan_interface.h>
#define REDZONE 256
#define forbid(address, size) __asan_poison_memory_region(address, size)
#define permit(address, size) __asan_unpoison_memory_region(address, size)
#else
#define REDZONE 0
#define forbid(address, size) ((void)0)
#define permit(address, size) ((void)0)
#endif

#endif
