"""One module for each subject. `find_suites` says what a module must have."""

from bench.workloads.kinds import MORE_KINDS
from mnds.bench._workloads.populations import KINDS

KINDS.update(MORE_KINDS)
