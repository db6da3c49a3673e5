"""Read files of any format into one Table."""

import io
import sys
from collections.abc import Sequence
from pathlib import Path

from mnds._tables import UserError
from mnds._tables.accounting import account_for_rows
from mnds._tables.formats import format_of
from mnds._tables.options import Options
from mnds._tables.pooling import pool
from mnds._tables.table import Table
from mnds._tables.unpacking import unpack


def read_tables(sources: Sequence[str], options: Options) -> Table:
    """Return the files' rows as one table. The source - is standard input."""
    tables = []
    for source in sources:
        try:
            table = _read(source, options)
        except UserError as error:
            if len(sources) > 1:
                raise UserError(f"{source}: {error}") from None
            raise
        table.source = source
        table.decimal = table.decimal or options.decimal
        tables.append(table)
    if options.sheet is not None and all(table.format != "workbook" for table in tables):
        raise UserError(f"--sheet needs a workbook, and {sources[0]} is none; leave it out")
    return tables[0] if len(tables) == 1 else pool(tables)


def _read(source: str, options: Options) -> Table:
    file = io.BytesIO(
        unpack(sys.stdin.buffer.read() if source == "-" else Path(source).read_bytes())
    )
    table = format_of(file.getvalue()).read(file, options, source)
    table.warnings = account_for_rows(table)
    table.passed_over = []
    return table
