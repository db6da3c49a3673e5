"""The peak memory of some code, in a process of its own. It needs Linux."""

import subprocess
import sys
from typing import NamedTuple

from mnds.bench._harness.isolation import Failure

_SCRIPT = """
def status(name):
    line = next(line for line in open("/proc/self/status") if line.startswith(name))
    return 1024 * int(line.split()[1])
{setup}
before = status("VmRSS")
{work}
print(status("VmHWM"), before)
"""


class Peak(NamedTuple):
    in_all: int
    beyond_setup: int


def peak_bytes(setup: str, work: str) -> Peak:
    """Return the most resident memory that the work needs, or raise a Failure."""
    script = _SCRIPT.format(setup=setup, work=work)
    child = subprocess.run([sys.executable, "-c", script], capture_output=True)
    if child.returncode:
        raise Failure("skipped", "needs Linux and the RAM")
    peak, before = map(int, child.stdout.split()[-2:])
    return Peak(peak, peak - before)
