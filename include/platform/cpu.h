/* Which instruction sets the CPU has and the operating system has enabled. */
#include <stdint.h>

#if defined(__x86_64__) || defined(_M_X64)
#ifdef _MSC_VER
#include <intrin.h>
#define CPUID(leaf, r) __cpuidex((int *)(r), leaf, 0)
static inline uint32_t saved_registers(void) { return (uint32_t)_xgetbv(0); }
#elif defined(__GNUC__)
#include <cpuid.h>
#define CPUID(leaf, r) __cpuid_count(leaf, 0, r[0], r[1], r[2], r[3])
static inline uint32_t saved_registers(void) {
    uint32_t low, high;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}
#endif
#endif

#if defined(MNDS_SIMDE)
static inline int cpu_has_avx2(void) { return 0; }
static inline int cpu_has_avx512(void) { return 1; }
#elif defined(CPUID)
static inline int has_all(uint32_t flags, uint32_t wanted) { return (flags & wanted) == wanted; }

/* Leaf 7's EBX flags, and the register state that a context switch must preserve. */
static inline int has_extension(uint32_t extension, uint32_t state) {
    const uint32_t popcnt_osxsave_avx = 1u << 23 | 1u << 27 | 1u << 28;
    const uint32_t bmi1_avx2_bmi2 = 1u << 3 | 1u << 5 | 1u << 8;
    uint32_t r[4];
    CPUID(0, r);
    if (r[0] < 7) return 0;
    CPUID(1, r);
    if (!has_all(r[2], popcnt_osxsave_avx) || !has_all(saved_registers(), state)) return 0;
    CPUID(7, r);
    return has_all(r[1], bmi1_avx2_bmi2 | extension);
}

static inline int cpu_has_avx2(void) { return has_extension(0, 0x06); }

#ifdef __APPLE__
#include <sys/sysctl.h>

/* Darwin starts to save a thread's AVX-512 state only once it is used, so ask if it will. */
static inline int saves_avx512_lazily(void) {
    int enabled = 0;
    size_t size = sizeof enabled;
    return sysctlbyname("hw.optional.avx512f", &enabled, &size, NULL, 0) == 0 && enabled;
}
#else
static inline int saves_avx512_lazily(void) { return 0; }
#endif

static inline int cpu_has_avx512(void) {
    const uint32_t f_dq_bw_vl = 1u << 16 | 1u << 17 | 1u << 30 | 1u << 31;
    return has_extension(f_dq_bw_vl, saves_avx512_lazily() ? 0x06 : 0xE6);
}
#else
static inline int cpu_has_avx2(void) { return 0; }
static inline int cpu_has_avx512(void) { return 0; }
#endif
