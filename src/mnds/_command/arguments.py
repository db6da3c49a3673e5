"""The command's flags, and the combinations that it refuses."""

import argparse
import math
import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NoReturn

import mnds
from mnds._command import UserError
from mnds._command.names import option
from mnds._command.options import Options, Sizes
from mnds._command.running import tell
from mnds._command.writing import check_writable

_DESCRIPTION = "Rank the rows of a results table into Pareto fronts; rank 0 is the best."
_DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " "}
#: A name may hold commas and equals signs itself.
_NAME_AND_SIZE = re.compile(r"(.+?)=\s*([^,=]+)(?:,|\Z)", re.S)
_VALUE_OF_TWO_DASHES = re.compile(r"^(--[\w-]+=)--$")


class Parser(argparse.ArgumentParser):
    """Its errors are one line."""

    words: Sequence[str] = ()

    def parse(self, argv: Sequence[str] | None) -> argparse.Namespace:
        """Return the flags. Some versions of argparse drop a value of --, so it gets a space."""
        self.words = sys.argv[1:] if argv is None else argv
        words = [_VALUE_OF_TWO_DASHES.sub(r"\1 --", word) for word in self.words]
        return self.parse_intermixed_args(words)

    def error(self, message: str) -> NoReturn:
        mend = "see --help"
        if any(re.match(r"-[^-].", word) for word in self.words):
            mend += ", and join a value that starts with a dash to its option: --minimize=-x"
        tell(self.prog, f"error: {message}; {mend}")
        self.exit(2)


def count(text: str, least: int = 0) -> int:
    if not text.isdecimal() or int(text) < least:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of at least {least}")
    return int(text)


def _delimiter(text: str) -> str:
    delimiter = _DELIMITERS.get(text, text)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise argparse.ArgumentTypeError("use one character, or comma, semicolon, tab or space")
    return delimiter


def _words(text: str) -> list[str]:
    return [word.strip().casefold() for word in text.split(",")]


def _sizes(text: str) -> Sizes:
    pairs = list(_NAME_AND_SIZE.finditer(text))
    with suppress(ValueError):
        if pairs and "".join(pair[0] for pair in pairs) == text:
            sizes = Sizes([float(pair[2]) for pair in pairs], [pair[1] for pair in pairs])
        else:
            sizes = Sizes([float(part) for part in text.split(",")], [])
        if all(0 < number < math.inf for number in sizes.numbers):
            return sizes
    raise argparse.ArgumentTypeError(
        f"use positive numbers such as 0.1, or 0.1,5, or cost=0.1,mass=5, not {text!r}"
    )


def add_table_options(parser: argparse.ArgumentParser) -> None:
    """Add the flags that say how to read a table. The benchmark takes them too."""
    group = parser.add_argument_group("objectives (names, or numbers from 1)")
    add = partial(group.add_argument, action="append", default=[], metavar="A,B")
    add("--minimize", dest="directed", type=lambda names: (names, False), help="lower is better")
    add("--maximize", dest="directed", type=lambda names: (names, True), help="higher is better")
    add("--objectives", help="all of them; those that are not in --maximize are minimised")

    either = argparse.BooleanOptionalAction
    add = partial(parser.add_argument_group("reading").add_argument)
    add("--missing", action="extend", default=[], type=_words, help="more words for no value")
    add("--sheet", "--table", help="which of several tables: a name, or a number from 1")
    add("--delimiter", type=_delimiter, help="a character, or comma, semicolon, tab or space")
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    add("--b-means", choices=("bytes", "billions"), help="as in 7B beside 350K")
    add("--header", action=either, help="whether the table's first row holds names")
    add("--header-rows", type=count, metavar="N", help="if units or more names are under it")
    add("--comments", action=either, help="whether lines that start with # or // are comments")
    add("--skip", type=count, default=0, metavar="N", help="ignore the first N lines")
    add("--encoding", help="unless it is UTF-8, UTF-16 or UTF-32; such as cp1252")


def _parser() -> Parser:
    parser = Parser(prog="mnds", description=_DESCRIPTION, allow_abbrev=False)
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a table, or several to pool; - is standard input")
    add("--version", action="version", version=f"mnds {mnds.__version__}")
    add_table_options(parser)
    positive = partial(count, least=1)

    add = parser.add_argument_group("ranking").add_argument
    add_list = partial(add, action="append", default=[])
    add_list("--group-by", metavar="A,B", help="rows compete only with those that agree in these")
    add_list("--violation", metavar="A,B", help="constraints, met at 0 or below")
    add_list("--require", metavar="CONDITION", help="such as 'memory<=4GB'; other rows rank last")
    add("--max-fronts", type=positive, metavar="K", help="rank K fronts; other rows get rank K")
    add("--epsilon", type=_sizes, metavar="E,F", help="box sizes; one row of each best box gets 0")
    add("--nan-policy", choices=("raise", "worst"), default="raise", help="for missing values")

    add = parser.add_argument_group("writing").add_argument
    add("--front", action="store_true", help="only the rows of rank 0")
    add("--pick", action="store_true", help="only the compromise: one row of rank 0")
    add("--weights", type=_sizes, metavar="V,W", help="for --pick, such as cost=3,mass=1")
    add("--keep", type=positive, metavar="K", help="only K rows: the best, well spread")
    add("--sort", action="store_true", help="the best rows first")
    add("--ranks-only", action="store_true", help="one integer a line")
    add("-o", "--output", type=Path, metavar="FILE", help="in the format that its name says")
    add("--raw", action="store_true", help="leave formulas such as =x, and Markdown's markup, live")
    add("--plot", type=Path, metavar="FILE", help="draw the fronts as .png, .svg or .pdf")
    return parser


def parse(argv: Sequence[str] | None) -> Options:
    """Return the options, or exit if they contradict one another."""
    parser = _parser()
    options = Options(**vars(parser.parse(argv)))
    if options.epsilon and (options.max_fronts or 1) > 1:
        parser.error("--epsilon finds one front; leave out --max-fronts")
    if options.ranks_only and (options.front or options.sort):
        parser.error("--ranks-only has a line for each row, in order; leave out --front and --sort")
    if options.pick + bool(options.keep) + options.ranks_only > 1:
        parser.error("--pick, --keep and --ranks-only each say what to write; pass one")
    if options.weights and not options.pick:
        parser.error("--weights is for --pick; pass that too")
    if options.output:
        try:
            check_writable(options.output)
        except UserError as error:
            parser.error(str(error))
    return options


def refuse_to_overwrite(options: Options) -> None:
    """Raise if a file that is to be written is one of the inputs, or is named twice."""
    if options.plot and options.output and options.plot.resolve() == options.output.resolve():
        raise UserError("--plot and --output name the same file; give each its own")
    for flag, target in (("--output", options.output), ("--plot", options.plot)):
        if target is None or not target.is_file():
            continue
        for source in options.files:
            status = os.fstat(sys.stdin.fileno()) if source == "-" else os.stat(source)
            if os.path.samestat(status, target.stat()):
                other = target.with_name(f"ranked-{target.name}")
                raise UserError(
                    f"writing {target} would overwrite the input; "
                    f"name another file, as in {option(flag, str(other))}"
                )
