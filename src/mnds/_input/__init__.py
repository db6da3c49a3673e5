"""From what the caller holds to what the kernel reads, with nothing lost on the way.

A table is row-wise (arrays.py) or column-wise (frames.py). Either comes apart into columns
(columns.py) whose values are compared exactly (exact.py), and those make the matrices.
Arguments that go with its rows or its columns follow their labels (labels.py).
"""

from mnds._input.companions import front_numbers, group_numbers, violations
from mnds._input.frames import column_names
from mnds._input.labels import box_sizes, directions
from mnds._input.matrices import matrices, quantities

__all__ = [
    "box_sizes",
    "column_names",
    "directions",
    "front_numbers",
    "group_numbers",
    "matrices",
    "quantities",
    "violations",
]
