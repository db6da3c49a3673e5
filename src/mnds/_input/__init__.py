"""From what the caller holds to what the kernel reads, with nothing lost on the way.

Every argument takes the same way through:

1. `recognise` tells what kind of table it is, once, and returns a `Source`.
2. The source takes it apart into cells, column names and row labels.
3. The cells are converted: objectives by matrices.py, and the arguments that go with them by
   violations.py, groups.py, companions.py and options.py, which follow the labels.
"""

from mnds._input.arrow_views import without_views
from mnds._input.companions import chosen_rows, dense_ranks, front_numbers, reference_directions
from mnds._input.groups import group_codes, group_labels
from mnds._input.held import Held, table_or_archive
from mnds._input.labels import by_column, only_counts
from mnds._input.matrices import in_order, measures, quantities, values_and_order
from mnds._input.options import maximize_flags, per_objective, positive_each, saved_option
from mnds._input.problems import read_problem, with_names, with_names_in_batch
from mnds._input.recognise import UNLABELLED, recognise
from mnds._input.records import Records
from mnds._input.source import Names, Source
from mnds._input.streams import items_by_row, one_row
from mnds._input.violations import feasible_rows, violations

__all__ = [
    "UNLABELLED",
    "Held",
    "Names",
    "Records",
    "Source",
    "by_column",
    "chosen_rows",
    "dense_ranks",
    "feasible_rows",
    "front_numbers",
    "group_codes",
    "group_labels",
    "in_order",
    "items_by_row",
    "maximize_flags",
    "measures",
    "one_row",
    "only_counts",
    "per_objective",
    "positive_each",
    "quantities",
    "read_problem",
    "recognise",
    "reference_directions",
    "saved_option",
    "table_or_archive",
    "values_and_order",
    "violations",
    "with_names",
    "with_names_in_batch",
    "without_views",
]
