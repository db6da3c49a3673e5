"""What the user has said about a table. docs/command.md describes each option."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Options:
    """None leaves a matter to be guessed."""

    encoding: str | None = None
    sheet: str | None = None
    skip: int = 0
    delimiter: str | None = None
    comments: bool | None = None
    header: bool | None = None
    header_rows: int | None = None
    decimal: str | None = None
    #: More words for a missing value, stripped and in lower case.
    missing: frozenset[str] = frozenset()
    #: Whether a row of empty cells inside the table is a row of missing values.
    keep_blank: bool = False

    # Columns, each entry a comma-separated list of names or numbers.
    objectives: Sequence[str] = ()
    maximize: Sequence[str] = ()
    minimize: Sequence[str] = ()
    exclude: Sequence[str] = ()
    group_by: Sequence[str] = ()
    violation: Sequence[str] = ()
    #: Conditions on rows, each a column, an operator and a value.
    require: Sequence[str] = ()

    def lists_of_columns(self) -> list[str]:
        return [
            *self.objectives,
            *self.maximize,
            *self.minimize,
            *self.exclude,
            *self.group_by,
            *self.violation,
        ]
