"""From rows of cells, whether a text's or a sheet's, to a Table."""

import argparse
from array import array
from collections.abc import Iterable, Sequence

from mnds._tables import UserError
from mnds._tables.guesses import layout
from mnds._tables.guesses.layout import Sample, Start
from mnds._tables.guesses.lines import names_in_comment
from mnds._tables.numbers import is_number
from mnds._tables.options import missing_words
from mnds._tables.records import Record, Records, is_blank
from mnds._tables.table import Table


def _start(sample: Sample, text: Records | None, options: argparse.Namespace) -> tuple[Start, bool]:
    """Where it is, and whether the header lacks its first cell."""
    if options.header is False or options.header_rows == 0:
        return Start(0, False), False
    quoted = text is not None and text.line_text(sample.records[-1].line).lstrip().startswith('"')
    if (place := layout.lacks_row_name(sample, quoted)) is not None:
        return Start(place, True), True
    return layout.header_row(sample, bool(options.header or options.header_rows)), False


def _header_rows(sample: Sample, place: int, notes: list[str], most: int | None) -> list[bool]:
    """For the header and each row that goes with it, whether it holds names."""
    kinds = [True]
    header = sample.rows[place][: sample.width]
    for (line, _), row in zip(sample.records[place + 1 :], sample.rows[place + 1 :], strict=True):
        index_name = sum(kinds) > 1 and not header[0] and not any(row[1:])  # pandas, again
        named = index_name or layout.is_second_header(sample, header, row)
        if len(kinds) == most or not (most or named or layout.is_units_row(sample, row)):
            break
        kinds.append(named)
        notes.append(f"read row {line} as {'more of the header' if named else 'units'}")
    return kinds


def assemble(
    first_rows: list[Record],
    rows: Iterable[tuple[int, list[str]]],
    options: argparse.Namespace,
    keep_blank: bool,
    source: str,
) -> Table:
    """`keep_blank` makes a row of empty cells a row of missing values, unless it is at the end."""
    text, missing = rows if isinstance(rows, Records) else None, missing_words(options)
    delimiter = text.delimiter if text else ","
    sample = Sample([Record(line, _with_na(cells, missing)) for line, cells in first_rows])
    (titles, has_header), short = _start(sample, text, options)
    notes = [f"skipped row {row.line} as a title" for row in first_rows[:titles]]
    kinds = _header_rows(sample, titles, notes, options.header_rows) if has_header else []
    if not has_header and options.header is None and options.header_rows is None and sample.numeric:
        comma = delimiter in ",;" and not source.lower().endswith(".pf")
        guessed = delimiter == "," and text is not None and not options.delimiter
        notes += layout.doubtful_first_row(sample, titles, comma, guessed)

    width, above = sample.width, first_rows[: titles + len(kinds)]
    heading = [([""] * short + cells + [""] * width)[:width] for _, cells in above[titles:]]
    after = above[-1].line if above else 0 if text is None else options.skip
    after = max([after, *(text.leading_comments if text else ())])
    if text and len(above) < len(first_rows) and (cells := text.plain_cells(after + 1, width)):
        lines: Sequence[int] = range(after + 1, after + 1 + len(cells) // width)
    else:
        # Trailing text cells may be left off, except where a gap could be anywhere.
        needed = width if delimiter == " " else max(sample.numeric, default=0) + 1
        body = ((line, cells) for line, cells in rows if line > after)
        cells, lines = _checked_cells(body, width, needed, notes, keep_blank)
    columns = [cells[j::width] for j in range(width)]

    named = [row for row, holds_names in zip(heading, kinds, strict=True) if holds_names]
    names = ["_".join(filter(None, parts)) for parts in zip(*named, strict=True)]
    comments = list(text.leading_comments.values()) if text else []
    if not names and (names := names_in_comment(comments, delimiter, width)):
        notes.append("took the names from a comment; --no-comments keeps that line as a header")
    while len(columns) > 1 and not any(columns[-1]) and not "".join(names[len(columns) - 1 :]):
        del columns[-1], names[len(columns) :]  # a delimiter ended every line
    if lines and layout.is_summary_row(columns[0][-1]):
        notes.append(f"row {lines[-1]} looks like a summary but was ranked; delete it if it is one")
    heading = [row[: len(columns)] for row in heading]
    return Table(
        list(columns),
        names,
        heading,
        lines,
        source,
        delimiter=delimiter,
        comments=comments,
        notes=notes,
    )


def _with_na(cells: list[str], missing: set[str]) -> list[str]:
    """The user's missing words as a usual one. A number that stands for one still shows data."""
    return [
        "NA" if cell.strip().casefold() in missing and not is_number(cell) and cell else cell
        for cell in cells
    ]


def _checked_cells(
    rows: Iterable[tuple[int, list[str]]],
    width: int,
    needed: int,
    notes: list[str],
    keep_blank: bool,
) -> tuple[list[str], Sequence[int]]:
    """All cells of the table's rows, and the line of each row."""
    flat: list[str] = []
    lines, blank, skipped = array("q"), array("q"), array("q")
    for line, cells in rows:
        if is_blank(cells):
            if len(cells) >= width and (width > 1 or not cells[0]):
                blank.append(line)
            continue
        if blank:
            (lines if keep_blank else skipped).extend(blank)
            flat += [""] * (width * len(blank) * keep_blank)
            del blank[:]
        if len(cells) != width:
            if len(cells) < needed or "".join(cells[width:]).strip():
                raise UserError(
                    f"row {line}, column {min(len(cells), width) + 1}: the row has {len(cells)} "
                    f"cells but the table has {width}; correct it, or check --delimiter"
                )
            cells = (cells + [""] * width)[:width]
        flat += cells
        lines.append(line)
    if skipped:
        more = f" and {len(skipped) - 1} more" * (len(skipped) > 1)
        notes.append(f"skipped empty row {skipped[0]}{more}; --nan-policy worst keeps such rows")
    return flat, lines
