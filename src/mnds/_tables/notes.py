"""Keep the notes on a wide table, or on many files, short."""

from collections import Counter

_MOST_OF_A_KIND = 5
_SHOWN_OF_MANY = 3


def few_of_each_kind(notes: list[str]) -> list[str]:
    """Return the notes, with a count in place of most of those that end alike."""
    totals = Counter(map(_kind_of, notes))
    seen: Counter[str] = Counter()
    kept = []
    for note in notes:
        kind = _kind_of(note)
        seen[kind] += 1
        if totals[kind] <= _MOST_OF_A_KIND or seen[kind] < _SHOWN_OF_MANY:
            kept.append(note)
        elif seen[kind] == _SHOWN_OF_MANY:
            kept.append(f"{note} (and {totals[kind] - _SHOWN_OF_MANY:,} more like this)")
    return kept


def _kind_of(note: str) -> str:
    return " ".join(note.split()[-2:])
