"""Sources that are arrays: NumPy's, tensors, xarray's, and whatever NumPy can read."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds._input.source import Contents, Frame, Labels, Source

#: DLPack's numbers for the CPU, and for the pinned and the managed memory of a GPU.
_DEVICES_IN_MAIN_MEMORY = (1, 3, 11, 13)


class Array(Source):
    """A plain, masked or record array, or anything that converts to one."""

    def cells(self) -> Contents:
        array = as_array(self.given, self.name)
        if array.ndim == 0:
            raise self._no_table()
        return with_fields_as_columns(array)

    def names(self) -> list[Any] | None:
        if isinstance(self.given, np.ndarray) and self.given.ndim == 1 and self.given.dtype.names:
            return list(self.given.dtype.names)
        return None

    def _no_table(self) -> TypeError:
        if isinstance(self.given, Mapping):
            mend = f"a data frame of its columns, or list({self.name}.values()) if it holds rows"
        elif hasattr(self.given, "collect"):
            mend = f"{self.name}.collect()"
        else:
            mend = "an array, a list of rows or a data frame"
        return TypeError(f"{self.name} cannot be of type {type(self.given).__name__}; pass {mend}")


class LabelledArray(Array):
    """An xarray DataArray. Coordinates label its first dimension and name its last."""

    def names(self) -> list[Any] | None:
        if self.given.ndim < 2:
            return None
        coordinates = self.given.indexes.get(self.given.dims[-1])
        return None if coordinates is None else list(coordinates)

    def labels(self) -> Labels:
        return index_of(self.given)


def is_array(kind: type) -> bool:
    """Whether the type hands over its values by NumPy's protocol, or by DLPack."""
    return hasattr(kind, "__array__") or hasattr(kind, "__dlpack__")


def has_dimensions(kind: type) -> bool:
    """Whether the type is like xarray's DataArray."""
    return hasattr(kind, "dims") and hasattr(kind, "indexes") and hasattr(kind, "ndim")


def index_of(value: Any) -> Labels:
    """Return the labels along the first axis of a pandas or xarray object, or else None."""
    if hasattr(type(value), "iloc"):
        return value.index
    if has_dimensions(type(value)) and value.ndim:
        return value.indexes.get(value.dims[0])
    return None


def with_fields_as_columns(array: NDArray[Any]) -> Contents:
    """Return a vector of records as a frame, and any other array as it is."""
    fields = array.dtype.names
    if not fields or array.ndim != 1:
        return array
    return Frame([array[field] for field in fields], (len(array), len(fields)))


def as_array(value: Any, name: str) -> NDArray[Any]:
    """Return an array or a tensor as a plain, masked or record array."""
    if type(value) is np.ndarray:
        array = value
    elif isinstance(value, np.ma.MaskedArray):
        return value
    elif hasattr(type(value), "resolve_conj"):  # of torch
        array = _from_tensor(value, name)
    elif hasattr(type(value), "__dlpack__") and not hasattr(type(value), "__array__"):
        array = _from_dlpack(value, name)
    else:
        array = np.asarray(value)
    if array.dtype.kind == "V" and not array.dtype.names and np.can_cast(array.dtype, np.float64):
        return array.astype(np.float64)  # bfloat16 and its kin
    return array


def _from_tensor(tensor: Any, name: str) -> NDArray[Any]:
    if tensor.device.type != "cpu":
        raise TypeError(f"{name} is on the device {tensor.device}; pass {name}.cpu()")
    tensor = tensor.detach().to_dense().resolve_conj().resolve_neg()
    if tensor.is_floating_point() and tensor.element_size() < 4:
        tensor = tensor.float()
    return np.asarray(tensor.numpy())


def _from_dlpack(array: Any, name: str) -> NDArray[Any]:
    if array.__dlpack_device__()[0] not in _DEVICES_IN_MAIN_MEMORY:
        raise TypeError(
            f"{name} is on a GPU or another device; copy it to the CPU first, "
            f"as its library does it: {name}.cpu(), {name}.get() or {name}.to_device(...)"
        )
    return np.from_dlpack(array)


def scalar(value: Any, name: str) -> Any:
    """Return what a 0-D array, a tensor or an Arrow scalar holds; anything else as it is."""
    if hasattr(value, "as_py"):
        return value.as_py()
    if is_array(type(value)) and not isinstance(value, np.generic):
        array = as_array(value, name)
        if array.ndim == 0:
            return array[()]
    return value
