"""From what the caller holds to what the kernel reads, with nothing lost on the way.

Every argument takes the same way through:

1. `recognise` tells what kind of table it is, once, and returns a `Source`.
2. The source takes it apart into cells, column names and row labels.
3. The cells are converted: objectives by matrices.py, and the arguments that go with them by
   violations.py, groups.py, companions.py and options.py, which follow the labels.
"""
