"""From what the caller holds to what the kernel reads, with nothing lost on the way.

A table is row-wise (arrays.py) or column-wise (frames.py). Either comes apart into columns
(columns.py) whose values are compared exactly (exact.py), and those make the matrices.
Arguments that go with its rows or its columns follow their labels (labels.py).
"""

from mnds._input.arrays import plain_rows
from mnds._input.companions import (
    dense_ranks,
    front_numbers,
    group_numbers,
    reference_directions,
    violations,
)
from mnds._input.frames import column_names
from mnds._input.labels import box_sizes, by_column, maximize_flags
from mnds._input.matrices import matrices, quantities
from mnds._input.streams import items_by_row, one_row, saved_option

__all__ = [
    "box_sizes",
    "by_column",
    "column_names",
    "dense_ranks",
    "front_numbers",
    "group_numbers",
    "items_by_row",
    "matrices",
    "maximize_flags",
    "one_row",
    "plain_rows",
    "quantities",
    "reference_directions",
    "saved_option",
    "violations",
]
