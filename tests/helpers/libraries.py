"""Optional libraries. A test that uses one that is not installed is skipped."""

import importlib

import pytest


class Library:
    def __init__(self, name):
        self.name = name

    def __getattr__(self, attribute):
        if attribute.startswith("_") or attribute == "pytestmark":
            raise AttributeError(attribute)
        pytest.importorskip(self.name)
        return getattr(importlib.import_module(self.name), attribute)


pd = Library("pandas")
pl = Library("polars")
pa = Library("pyarrow")
nw = Library("narwhals")
xr = Library("xarray")
dd = Library("dask.dataframe")
torch = Library("torch")
