# cython: language_level=3, freethreading_compatible=True
"""Feature detection, compiled for the baseline CPU so that it runs anywhere."""

cdef extern from "cpu.h":
    bint cpu_has_avx2()
    bint cpu_has_avx512()


def runs(name: str) -> bool:
    """Whether this CPU can run the kernel of that name. Every AArch64 CPU has NEON."""
    if name == "avx512":
        return cpu_has_avx512()
    if name == "avx2":
        return cpu_has_avx2()
    if name in ("neon", "baseline"):
        return True
    raise NotImplementedError(f"_cpu.pyx cannot tell whether this CPU runs the kernel {name}")
