"""Options for messages to suggest, written so that they work as they are printed."""

import shlex
from collections.abc import Iterable

from mnds._tables.names import key_of, split_condition
from mnds._tables.table import Table


def option(flag: str, value: str) -> str:
    """Return the option, quoted for a shell."""
    joiner = "=" if value.startswith("-") else " "  # or the value would pass for another option
    return flag + joiner + shlex.quote(value)


def references(table: Table, columns: Iterable[int]) -> list[str]:
    """Return what an option can call each column: its name, or its number if that is in doubt."""
    columns_named = table.columns_by_key
    found = []
    for column in columns:
        name = table.name(column)
        split = split_condition(name + "=", columns_named)
        is_clear = split is not None and columns_named.get(key_of(split[0])) == [column]
        found.append(name if is_clear else str(column + 1))
    return found


def naming(flag: str, table: Table, columns: Iterable[int]) -> str:
    """Return the option with a list of these columns."""
    return option(flag, ",".join(references(table, columns)))


def requiring(table: Table, column: int, sign: str, value: str = "") -> str:
    """Return the --require that compares that column with a value, such as by != with crash."""
    if value.startswith(("<", ">", "=", "'", '"')):  # which would be taken for syntax
        value = f'"{value}"'
    return option("--require", references(table, [column])[0] + sign + value)
