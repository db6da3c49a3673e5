"""Several tables as one, with a last column that names each row's file."""

from collections import Counter
from dataclasses import replace

from mnds._command import UserError
from mnds._command.names import key_of
from mnds._command.table import Column, Table

#: A column's name, and how many columns before it have that name.
_Key = tuple[str, int]


def pool(tables: list[Table]) -> Table:
    """Return the tables' rows one after another, with their columns matched by name."""
    first = tables[0]
    names = _all_names(tables)
    parts = [_with_columns(table, names) for table in tables]
    short_rows: dict[int, int] = {}
    lines: list[int] = []
    for table in tables:
        short_rows |= {len(lines) + row: cells for row, cells in table.short_rows.items()}
        lines += table.lines
    pooled = replace(first, names=list(names.values()), parts=parts, lines=lines, arrow=None)
    pooled.names.append(pooled.free_name("file", "source_"))
    pooled.heading = [pooled.names] if first.heading else []
    pooled.columns = [_joined(each) for each in zip(*(p.columns for p in parts), strict=True)]
    pooled.short_rows = short_rows
    pooled.spellings = None
    if all(table.spellings is not None for table in tables):
        pairs = [pair for table in tables for pair in (table.spellings or {}).items()]
        pooled.spellings = dict(pairs)
    return pooled


def _keys(table: Table) -> list[_Key]:
    seen: Counter[str] = Counter()
    keys = []
    for name in map(key_of, table.names or [""] * len(table.columns)):
        keys.append((name, seen[name]))
        seen[name] += 1
    return keys


def _all_names(tables: list[Table]) -> dict[_Key, str]:
    """Return the name of every column that any table has, as the first to have it spells it."""
    first = tables[0]
    names: dict[_Key, str] = {}
    for table in tables:
        is_as_wide = len(table.columns) == len(first.columns)
        if bool(table.names) != bool(first.names) or not (table.names or is_as_wide):
            raise UserError(
                f"{table.source} and {first.source} have different columns; give every file a "
                "header, or none a header and all the same columns"
            )
        for column, key in enumerate(_keys(table)):
            names.setdefault(key, table.names[column] if table.names else "")
    return names


def _repeated(value: str | None, rows: int) -> Column:
    def texts(start: int, stop: int) -> list[str]:
        return [value or ""] * (stop - start)

    return Column(rows, texts, stored=lambda: [value] * rows)


def _with_columns(table: Table, names: dict[_Key, str]) -> Table:
    """Return the table with all of those columns, empty where it lacks one, and its file's name."""
    rows = len(table.lines)
    own = dict(zip(_keys(table), table.columns, strict=True))
    units = dict(zip(_keys(table), table.units, strict=False))
    return replace(
        table,
        columns=[
            *(own.get(key, _repeated(None, rows)) for key in names),
            _repeated(table.source, rows),
        ],
        names=[*names.values(), ""] if table.names else [],
        units=[*(units.get(key, "") for key in names), ""],
    )


def _joined(parts: tuple[Column, ...]) -> Column:
    def texts(start: int, stop: int) -> list[str]:
        cells: list[str] = []
        for part in parts:
            if start < part.rows and stop > 0:
                cells += part.texts(max(start, 0), min(stop, part.rows))
            start, stop = start - part.rows, stop - part.rows
        return cells

    joined = Column(sum(part.rows for part in parts), texts)
    getters = [part.stored for part in parts if part.stored is not None]
    if len(getters) == len(parts):
        joined.stored = lambda: [value for stored in getters for value in stored()]
    return joined
