"""What to write, by the file's name."""

import re
from pathlib import Path

from mnds._tables import UserError

_PACKED_NAMES = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
_WRITTEN = {
    ".parquet": "parquet",
    ".pq": "parquet",
    ".feather": "feather",
    ".arrow": "feather",
    ".xlsx": "workbook",
    ".md": "markdown",
    ".markdown": "markdown",
    ".csv": "csv",
    ".tsv": "tsv",
}
_NOT_WRITTEN = re.compile(
    r"\.(np[yz]|(nd)?jsonl?|xls[bm]?|ods|zip|zst|lz4|7z|t(ar|gz)|h(df)?5|pkl|pickle|mat|orc|db"
    r"|sqlite|html?|xml|pdf|png|svg)"
)


def output_format(path: Path) -> tuple[str | None, str | None]:
    """Return the format and the module that compresses it, each None if the name says none."""
    compression = _PACKED_NAMES.get(path.suffix.lower())
    if compression:
        path = Path(path.stem)
    suffix = path.suffix.lower()
    if _NOT_WRITTEN.fullmatch(suffix):
        raise UserError(
            f"--output cannot write {suffix}; use .csv, .tsv, .txt, .md, .parquet, .feather "
            "or .xlsx"
        )
    return _WRITTEN.get(suffix), compression
