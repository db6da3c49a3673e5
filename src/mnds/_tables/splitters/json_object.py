"""Which part of one JSON object is the table: an array of records in it, or the object itself."""

from collections.abc import Iterator
from typing import Any

from mnds._tables import UserError
from mnds._tables.grid import PassedOver, Reason
from mnds._tables.guesses.languages import other_json
from mnds._tables.names import has_named_columns, shortened
from mnds._tables.notes import Note
from mnds._tables.options import Options
from mnds._tables.splitters.json_cells import Record, cells_of, table_of
from mnds._tables.table import Table

#: By their keys, the arrays that hold at least one record.
_Arrays = dict[str, list[Any]]


def table_in_object(lone: Record, line: int, is_one_line: bool, options: Options) -> Table:
    """Return the part that has the user's columns, or else the outermost array of records."""
    levels = list(_arrays_by_level(lone))
    is_columns = bool(lone) and all(isinstance(value, list) for _, value in lone)
    if not has_named_columns((), options):
        named = [_with_named_columns(arrays, options) for arrays in levels]
        if any(named):
            levels = list(filter(None, named))
        elif not is_columns and has_named_columns(cells_of(lone, line), options):
            return table_of([(line, lone)])
    if levels:
        return _table_in_array(levels[0], lone)
    if is_columns or not is_one_line:
        raise other_json()  # a whole table, by its columns or its index
    return table_of([(line, lone)])


def _arrays_by_level(lone: Record) -> Iterator[_Arrays]:
    """Yield those of each level that has any, the outermost first."""
    level = list(lone)
    while level:
        lists = [(key, value) for key, value in level if type(value) is list]
        arrays = {key: items for key, items in lists if Record in map(type, items)}
        if arrays:
            yield arrays
        objects = [(key, value) for key, value in level if isinstance(value, Record)]
        level = [(f"{key}.{inner}", value) for key, record in objects for inner, value in record]


def _with_named_columns(arrays: _Arrays, options: Options) -> _Arrays:
    return {key: items for key, items in arrays.items() if _has_named_columns(items, options)}


def _has_named_columns(items: list[Any], options: Options) -> bool:
    """The first record usually has them all, which spares flattening the others twice."""
    records = [(row, item) for row, item in enumerate(items, 1) if isinstance(item, Record)]
    for some in (records[:1], records):
        names = {name for row, record in some for name in cells_of(record, row)}
        if has_named_columns(names, options):
            return True
    return False


def _table_in_array(arrays: _Arrays, lone: Record) -> Table:
    if len(arrays) > 1:
        raise UserError(
            f"the JSON holds several arrays of records ({shortened(list(arrays))}); "
            "name columns that only one has, or save the one that you want by itself"
        )
    ((key, items),) = arrays.items()
    for row, item in enumerate(items, 1):
        if not isinstance(item, Record):
            raise UserError(f"item {row} of {key!r} in the JSON is no record; correct or delete it")
    table = table_of(enumerate(items, 1))
    text = f"read the records under {key!r}, and nothing else in the JSON"
    table.notes.append(Note("records", text))

    keys = {name for record in items for name, _ in record}
    for path, record in _records_outside(lone, items):
        if 2 * sum(name in keys for name, _ in record) > len(keys):
            cells = cells_of(record, 1)
            place = f"the record at {path!r}" if path else "the outermost object"
            in_order = [cells.get(name, "") for name in table.names]
            table.passed_over.append(PassedOver(place, in_order, Reason.OTHER_RECORD))
    return table


def _records_outside(lone: Record, chosen: list[Any]) -> Iterator[tuple[str, Record]]:
    """Yield every record that is not in the chosen array, with its path."""
    waiting: list[tuple[str, Any]] = [("", lone)]
    for path, value in waiting:  # which grows by what each one holds
        if isinstance(value, Record):
            yield path.removeprefix("."), value
            waiting += [(f"{path}.{key}", inner) for key, inner in value]
        elif isinstance(value, list) and value is not chosen:
            waiting += [(f"{path}[{place}]", item) for place, item in enumerate(value)]
