"""Whether a workbook can be read. Its library ends the process if memory runs out.

The library makes room for every cell up to the farthest, and copies each shared or repeated string.
"""

import io
import re
import subprocess
import sys
import zipfile

from mnds._command import UserError
from mnds._command.limits import check_size, size_limit, too_large

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d+)"[^>/]*>')
_SHARED_STRING = re.compile(rb"""\bt=["']s["'][^<]*<(?:\w+:)?v>(\d{1,9})<""")
_ROOM = 4  # the library's cell is that many times the 8 bytes at which a cell counts
#: It fails only for want of memory. Any other error is left for the real reading to report.
_TRIAL = """
import io, resource, sys
try:
    from python_calamine import CalamineWorkbook
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_DATA, (int(sys.argv[1]),) * 2)
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]
except Exception as error:
    sys.exit(isinstance(error, MemoryError))
"""


def check_workbook(data: bytes) -> None:
    """Raise unless it is a workbook of a size that can be read."""
    if data.startswith(b"PK"):
        package = _opened(data)
        check_size(sum(entry.file_size for entry in package.infolist()), len(data))
        sheets = list(filter(re.compile(r"xl/worksheets/[^/]+\.xml").fullmatch, package.namelist()))
        if sheets:
            check_size(_size_of_sheets(package, sheets), len(data))
            return
    if sys.platform == "linux":  # the other formats are tried in a process whose memory is capped
        command = [sys.executable, "-P", "-c", _TRIAL, str(_ROOM * size_limit(len(data)))]
        if subprocess.run(command, input=data, capture_output=True).returncode:
            raise too_large(len(data))


def _opened(data: bytes) -> zipfile.ZipFile:
    try:
        package = zipfile.ZipFile(io.BytesIO(data))
    except zipfile.BadZipFile:
        raise UserError("the file is a damaged workbook or ZIP archive; save it as CSV") from None
    names = package.namelist()
    if any(name.startswith("xl/") or name == "content.xml" for name in names):
        return package
    if all(name.endswith(".npy") for name in names):
        raise UserError("the file is a .npz archive; save one of its arrays with numpy.save")
    raise UserError("the file is a ZIP archive, but no workbook; unpack it first")


def _size_of_sheets(package: zipfile.ZipFile, sheets: list[str]) -> int:
    """Return the bytes that the cells of an .xlsx file count for."""
    has_strings = "xl/sharedStrings.xml" in package.namelist()
    shared = package.read("xl/sharedStrings.xml") if has_strings else b""
    lengths = dict(enumerate(map(len, re.split(rb"<(?:\w+:)?si\b", shared)[1:])))
    size = 0
    for sheet in map(package.read, sheets):
        cells = _FILLED_CELL.findall(sheet)
        width = max(map(_column_number, {letters for letters, _ in cells}), default=0)
        size += 8 * width * max((int(row) for _, row in cells), default=0)
        size += sum(lengths.get(int(number), 0) for number in _SHARED_STRING.findall(sheet))
    return size


def _column_number(letters: bytes) -> int:
    """Return 1 for A, and 27 for AA."""
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1]))
