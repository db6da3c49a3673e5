"""How much a file may hold. A few kilobytes can unpack to more than any machine has."""

from mnds._command import UserError

MOST_COLUMNS = 100_000


def size_limit(file_size: int) -> int:
    """Return the bytes that a file of that size may take once it is unpacked."""
    return max(64 << 20, min(100 * file_size, 1 << 30), 10 * file_size)


def too_large(file_size: int) -> UserError:
    return UserError(
        f"the file unpacks past the limit of {size_limit(file_size) >> 20:,} MiB for a file of "
        "its size; if it is sound, save the columns that you need as plain CSV"
    )


def check_size(unpacked: int, file_size: int) -> None:
    if unpacked > size_limit(file_size):
        raise too_large(file_size)


def check_shape(rows: int, columns: int, file_size: int) -> None:
    """Raise if the table is too wide, or has too many cells. Each counts as a float64."""
    if columns > MOST_COLUMNS:
        raise UserError(f"the table is past the limit of {MOST_COLUMNS:,} columns; save fewer")
    check_size(8 * rows * columns, file_size)
