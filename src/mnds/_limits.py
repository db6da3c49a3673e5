"""What this machine and the kernel's 32-bit indices can hold."""

import contextlib
import os
import sys
from pathlib import Path

MAX_LENGTH = 2_000_000_000
#: Below this many bytes, asking the system costs more than the refusal could save.
_WORTH_ASKING = 1 << 27
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def _windows_memory() -> int:
    """Bytes of RAM, or 0 if this is not Windows or it will not say."""
    if sys.platform == "win32":
        import ctypes

        status = (ctypes.c_uint64 * 8)(64)  # a MEMORYSTATUSEX: its own size, then the total
        if ctypes.windll.kernel32.GlobalMemoryStatusEx(status):
            return int(status[1])
    return 0


def total_memory() -> int:
    """Bytes of RAM, or the container's limit."""
    limits = [sys.maxsize, _windows_memory()]
    with contextlib.suppress(AttributeError, OSError, ValueError):
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    for path in _CONTAINER_LIMITS:
        with contextlib.suppress(OSError, ValueError):
            limits.append(int(Path(path).read_text()))
    return min(limit for limit in limits if limit > 0)


def require_memory(size: int, what: str, mend: str) -> None:
    """Refuse now what the system would grant, and then kill the process for using."""
    if size > _WORTH_ASKING and size > (total := total_memory()):
        raise MemoryError(
            f"{what} needs {size / 1e9:,.1f} GB ({size:,} bytes) but this machine has "
            f"{total / 1e9:,.1f} GB; {mend}"
        )


def check_size(rows: int, objectives: int) -> None:
    size = rows * (8 * objectives + 48)
    if size <= _WORTH_ASKING:
        return
    what = f"a population of {rows:,} x {objectives:,}"
    if max(rows, objectives) > MAX_LENGTH:
        raise ValueError(
            f"{what} would need {size / 1e9:,.1f} GB and is past the limit of "
            f"{MAX_LENGTH:,} rows or objectives; pass a smaller one"
        )
    require_memory(size, what, "pass fewer rows")
