"""The objectives that the user has named, and a weight or a size of box for each."""

from typing import NamedTuple

from mnds._command import UserError, optuna
from mnds._command.options import Options, Sizes
from mnds._command.table import Table

_MOST_LISTED = 100  # columns in an option that a message advises


class Objectives(NamedTuple):
    columns: list[int]  # in the order typed
    maximized: list[bool]


def find_objectives(table: Table, options: Options) -> Objectives:
    directions: dict[int, bool] = {}
    for listed, is_maximized in options.directed:
        for column in table.find([listed], "--maximize" if is_maximized else "--minimize"):
            if directions.setdefault(column, is_maximized) != is_maximized:
                raise UserError(f"{table.name(column)} is in --minimize and --maximize; keep one")
    columns = table.find(options.objectives, "--objectives") or list(directions)
    for column in directions.keys() - set(columns):
        raise UserError(f"{table.name(column)} is not an objective; add it to --objectives")
    optuna.refuse_listed_values(table, columns or list(range(len(table.columns))))
    if not options.objectives and all(directions.values()):
        columns = _if_no_other_could_be_meant(table, options, columns)
    return Objectives(columns, [directions.get(column, False) for column in columns])


def _if_no_other_could_be_meant(table: Table, options: Options, maximized: list[int]) -> list[int]:
    """Return the maximised columns, or all those of a bare matrix, or else raise."""
    taken = table.find(options.group_by, "--group-by")
    taken += table.find(options.violation, "--violation")
    count = len(table.columns) - bool(table.parts)  # the last column of a pool names the files
    free = sorted(set(range(count)) - {*taken, *maximized})
    numeric = [column for column in free if table.columns[column].holds_numbers()]
    named = [column for column in numeric if table.names and table.names[column].strip()]
    advice = table.naming("--minimize", (named or numeric)[:_MOST_LISTED])
    if maximized and numeric:
        raise UserError(
            f"other columns hold numbers too; to minimise them, pass {advice}, or to rank by "
            f"these alone, pass {table.naming('--objectives', maximized)}"
        )
    if maximized:
        return maximized
    if not numeric:
        raise UserError(
            "no column holds numbers; name the objectives with --minimize and --maximize, "
            "or see --delimiter"
        )
    if numeric == free and not any(table.names[:count]):
        return numeric
    may_be_title = table.delimiter == " " and numeric == free and named != numeric
    title = f"if the first line is a title, pass --skip {table.lines[0] - 1}; or else "
    raise UserError(
        f"{title if may_be_title else ''}name the objectives: from the columns of numbers, keep "
        f"those that count, and move any in which higher is better to --maximize: {advice}"
    )


def sizes_of(flag: str, sizes: Sizes | None, table: Table, objectives: list[int]) -> list[float]:
    """Return the option's number for each objective. Only a weight may be left out, and is 1."""
    names = ", ".join(map(table.name, objectives))
    if sizes is None or (not sizes.names and len(sizes.numbers) == 1):
        return (sizes.numbers if sizes else [1.0]) * len(objectives)
    if not sizes.names:
        if len(sizes.numbers) != len(objectives):
            raise UserError(f"{flag}: give one number, or one for each of {names}")
        return sizes.numbers
    given: dict[int, float] = {}
    for name, number in zip(sizes.names, sizes.numbers, strict=True):
        for column in table.find([name], flag):
            if column not in objectives:
                raise UserError(f"{flag}: {table.name(column)} is no objective; use {names}")
            if column in given:
                raise UserError(f"{flag} names {table.name(column)} twice; keep one")
            given[column] = number
    if flag == "--epsilon" and len(given) < len(objectives):
        raise UserError(f"{flag}: give a size for each of {names}")
    return [given.get(column, 1.0) for column in objectives]
