"""--weights and --epsilon, which give a number for each objective, in order or by name."""

import argparse
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from mnds._tables import UserError
from mnds._tables.advice import option, references
from mnds._tables.names import shortened
from mnds._tables.notes import Note
from mnds._tables.table import Table

#: A name may hold commas and equals signs itself.
_PAIR = re.compile(r"(.+?)=\s*([^,=]+)(?:,|\Z)", re.S)


class Typed(NamedTuple):
    """The option's value."""

    numbers: list[float]
    names: list[str]  # empty if the numbers go in order


class Sizes(NamedTuple):
    numbers: list[float]  # by objective
    notes: list[str]
    warnings: list[Note]


def typed_sizes(text: str) -> Typed:
    pairs = list(_PAIR.finditer(text))
    is_named = "".join(pair[0] for pair in pairs) == text and bool(pairs)
    with suppress(ValueError):
        if is_named:
            typed = Typed([float(pair[2]) for pair in pairs], [pair[1] for pair in pairs])
        else:
            typed = Typed([float(part) for part in text.split(",")], [])
        if all(0 < number < math.inf for number in typed.numbers):
            return typed
    raise argparse.ArgumentTypeError(
        f"use positive numbers such as 0.1, or 0.1,5, or cost=0.1,mass=5, not {text!r}"
    )


def by_name(flag: str, table: Table, objectives: Sequence[int], numbers: Sequence[float]) -> str:
    """Return the option that gives those numbers to those objectives."""
    pairs = zip(references(table, objectives), numbers, strict=True)
    return option(flag, ",".join(f"{name}={number:.15g}" for name, number in pairs))


def sizes_of(
    flag: str, typed: Typed, table: Table, objectives: list[int], typed_order: list[int]
) -> Sizes:
    """Return a number for each objective. `typed_order` has those that the user listed."""
    names = list(map(table.name, objectives))
    warnings = []
    if typed.names:
        numbers = _numbers_by_name(flag, typed, table, objectives)
    elif len(typed.numbers) == 1:
        numbers = typed.numbers * len(objectives)
    elif len(typed.numbers) == len(objectives):
        numbers = typed.numbers
        warnings = _doubt_about_order(flag, numbers, table, objectives, typed_order)
    else:
        noun = "size" if flag == "--epsilon" else "weight"
        raise UserError(f"{flag} needs one {noun}, or one for each of {', '.join(names)}")
    pairs = [f"{name}={number:.15g}" for name, number in zip(names, numbers, strict=True)]
    return Sizes(numbers, [f"{flag.removeprefix('--')}: {shortened(pairs, 30)}"], warnings)


def _numbers_by_name(flag: str, typed: Typed, table: Table, objectives: list[int]) -> list[float]:
    """An objective that is not named has a weight of 1. No size of a box could be assumed."""
    listed = ", ".join(map(table.name, objectives))
    given: dict[int, float] = {}
    for name, number in zip(typed.names, typed.numbers, strict=True):
        for column in table.find([name], flag):
            if column not in objectives:
                raise UserError(f"{flag}: {table.name(column)} is no objective; those are {listed}")
            if column in given:
                raise UserError(f"{flag} names {table.name(column)} twice; name it once")
            given[column] = number
    if flag == "--epsilon" and len(given) < len(objectives):
        raise UserError(f"--epsilon needs a size for each of {listed}")
    return [given.get(column, 1) for column in objectives]


def _doubt_about_order(
    flag: str, numbers: list[float], table: Table, objectives: list[int], typed_order: list[int]
) -> list[Note]:
    in_typed_order = iter([column for column in typed_order if column in objectives])
    meant = [next(in_typed_order) if column in typed_order else column for column in objectives]
    if dict(zip(meant, numbers, strict=True)) == dict(zip(objectives, numbers, strict=True)):
        return []
    text = (
        f"the numbers of {flag}, having no names, went by the order of the file's columns and not "
        f"by the order that you typed; for yours, pass {by_name(flag, table, meant, numbers)}"
    )
    return [Note("order of numbers", text)]
