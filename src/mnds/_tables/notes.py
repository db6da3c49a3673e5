"""Notes and warnings, and how those on a wide table, or on many files, are kept short."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

_MOST_OF_A_KIND = 5
_SHOWN_OF_MANY = 3


class Note(NamedTuple):
    kind: str  # never shown: notes that say the same of other columns or files share it
    text: str


def few_of_each_kind(notes: Sequence[Note]) -> list[str]:
    """Return their texts, with a count in place of most of those of one kind."""
    totals = Counter(note.kind for note in notes)
    seen: Counter[str] = Counter()
    kept = []
    for kind, text in notes:
        seen[kind] += 1
        if totals[kind] <= _MOST_OF_A_KIND or seen[kind] < _SHOWN_OF_MANY:
            kept.append(text)
        elif seen[kind] == _SHOWN_OF_MANY:
            kept.append(f"{text} (and {totals[kind] - _SHOWN_OF_MANY:,} more like this)")
    return kept
