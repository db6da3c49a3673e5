"""Time and memory of very large populations."""

import subprocess
import sys

import mnds
from mnds.bench._harness.isolation import Failure
from mnds.bench._harness.session import Case, Session, Step
from mnds.bench._harness.timing import turns_of
from mnds.bench._workloads.shapes import inputs_for, steps_for

_PEAK_MEMORY = """
import sys, numpy, mnds
def kilobytes(name):
    return next(int(l.split()[1]) for l in open("/proc/self/status") if l.startswith(name))
F = numpy.random.default_rng(int(sys.argv[1])).random((int(sys.argv[2]), int(sys.argv[3])))
before = kilobytes("VmRSS")
mnds.rank(F)
print(1024 * (kilobytes("VmHWM") - before))
"""


def scale(session: Session) -> list[Step]:
    """Time and peak extra memory of very large populations."""

    def measure_growth(case: Case) -> None:
        inputs = inputs_for(session, case)
        tenth = [F[: case.rows // 10] for F in inputs]
        session.compare(
            case, {"N/10": turns_of(mnds.rank, tenth), "N": turns_of(mnds.rank, inputs)}
        )

    def measure_memory(case: Case) -> None:
        session.record(case, "input", [8 * case.rows * case.objectives], "bytes")
        arguments = map(str, (session.seed, case.rows, case.objectives))
        child = subprocess.run(
            [sys.executable, "-c", _PEAK_MEMORY, *arguments], capture_output=True
        )
        if child.returncode == 0:
            session.record(case, "peak extra", [int(child.stdout)], "bytes")
        else:
            session.record_failure(
                case, "peak extra", Failure("skipped", "needs Linux and the RAM")
            )

    shapes = [("uniform", 10**6, 5), ("uniform", 10**7, 3)]
    return steps_for(session, "scale", shapes, measure_growth) + steps_for(
        session, "memory", shapes, measure_memory
    )


SUITES = {"scale": scale}
