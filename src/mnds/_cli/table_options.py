"""The flags about a table that the command and the benchmark share."""

import argparse
import dataclasses
from collections.abc import Callable
from functools import partial
from typing import Any

from mnds._tables.options import Options

_DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " "}


def count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number")
    return int(text)


def _delimiter(text: str) -> str:
    delimiter = _DELIMITERS.get(text, text)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise argparse.ArgumentTypeError("use one character, or comma, semicolon, tab or space")
    return delimiter


class _Directed(argparse.Action):
    """Append to this option's list, and to `directed`, which has both directions as typed."""

    def __call__(self, parser: Any, flags: Any, value: Any, option_string: Any = None) -> None:
        setattr(flags, self.dest, [*getattr(flags, self.dest), value])
        flags.directed = [*flags.directed, value]


def add_objective_options(parser: argparse.ArgumentParser) -> Callable[..., Any]:
    """Add the flags, and return a function that adds another list of columns."""
    group = parser.add_argument_group("columns (names, or numbers from 1)")
    add = partial(group.add_argument, action="append", default=[], metavar="A,B")
    add("--objectives", help="default: the numeric ones, except ids and the like")
    add("--maximize", action=_Directed, help="objectives to maximise")
    add(
        "--minimize",
        action=_Directed,
        help="objectives to minimise; with --maximize, these are all",
    )
    add("--exclude", help="columns that are not objectives")
    parser.set_defaults(directed=[])
    return add


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    either = argparse.BooleanOptionalAction
    add = parser.add_argument_group("reading (all detected, unless ambiguous)").add_argument
    add("--missing", action="append", default=[], metavar="A,B", help="more words for no value")
    add("--sheet", help="of a workbook: a name, or a number from 1")
    add("--delimiter", type=_delimiter, help="a character, or comma, semicolon, tab or space")
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    add("--header", action=either, help="whether the table's first row holds names")
    add("--header-rows", type=count, metavar="N", help="if units or more names are under it")
    add("--comments", action=either, help="whether lines that start with # or // are comments")
    add("--skip", type=count, default=0, metavar="N", help="ignore the first N lines")
    add("--encoding", help="such as cp1250 or shift_jis")


def table_options(flags: argparse.Namespace, keep_blank: bool) -> Options:
    """Return the options that the flags give."""
    names = {field.name for field in dataclasses.fields(Options)}
    given = {name: value for name, value in vars(flags).items() if name in names}
    words = [word for listed in flags.missing for word in listed.split(",")]
    given["missing"] = frozenset(word.strip().casefold() for word in words)
    return Options(**given, keep_blank=keep_blank)
