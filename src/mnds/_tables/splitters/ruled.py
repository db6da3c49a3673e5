"""Tables that are ruled with +---+, as database shells and `optuna trials` print them."""

import re
from collections.abc import Iterator
from itertools import groupby

from mnds._tables.grid import Grid, Row
from mnds._tables.options import Options
from mnds._tables.splitters.markdown import likeliest_grid, lines_if_ruled, places_outside_quotes

_RULE = re.compile(r"\s*(?P<border>[+|])?[-=:]{2,}(?:\+[-=:]{2,})*(?(border)[+|])\s*")
_SIGN_OF_RULE = re.compile(r"\+[-=:][-=]")


def ruled_grid(blocks: list[str], options: Options) -> Grid | None:
    """Return the first ruled table with numbers and the user's columns, if there is any."""
    lines = lines_if_ruled(blocks, options, _SIGN_OF_RULE)
    return likeliest_grid(list(_tables(lines, options.skip)), lines, options)


def _tables(lines: list[str], skip: int) -> Iterator[list[Row]]:
    """Yield the rows of each run of lines that all have bars or are rules, and has both."""

    def is_in_table(place: int) -> bool:
        return "|" in lines[place] or _RULE.fullmatch(lines[place]) is not None

    outside_quotes = set(places_outside_quotes(lines, skip))
    for _, places_of_run in groupby(range(skip, len(lines)), is_in_table):
        run = list(places_of_run)
        if run[0] not in outside_quotes:  # it is one cell of a CSV file
            continue
        rule_at = {place: _RULE.fullmatch(lines[place]) for place in run}
        rules = [rule for rule in rule_at.values() if rule is not None and "+" in rule[0]]
        places = [place for place, rule in rule_at.items() if rule is None]
        if rules and places:
            has_border = rules[0]["border"] is not None
            yield [Row(place + 1, _cells(lines[place], has_border)) for place in places]


def _cells(line: str, has_border: bool) -> list[str]:
    if has_border:
        line = line.strip().removeprefix("|").removesuffix("|")
    return [cell.strip() for cell in line.split("|")]
