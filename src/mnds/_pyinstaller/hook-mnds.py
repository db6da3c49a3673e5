"""What a frozen app needs of mnds, and PyInstaller cannot see in its imports."""

from contextlib import suppress
from importlib.metadata import PackageNotFoundError

from PyInstaller.utils.hooks import copy_metadata

from mnds._dispatch import BUILT
from mnds.integrations._guard.records import DISTRIBUTIONS, record_file

hiddenimports = [f"mnds._core_{simd}" for simd in BUILT]

# An app has no sources, so the guard knows a framework there by its version, from its metadata.
datas = []
for package, distribution in DISTRIBUTIONS.items():
    datas.append((str(record_file(package)), "mnds/integrations/_guard/read"))
    with suppress(PackageNotFoundError):
        datas += copy_metadata(distribution)
