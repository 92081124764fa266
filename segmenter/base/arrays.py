"""Short names for array types, and ranges as arrays."""

from typing import Annotated, Any, TypeVar

import numpy as np

Array = np.ndarray[Any, np.dtype[Any]]
Bools = np.ndarray[Any, np.dtype[np.bool_]]
I8 = np.ndarray[Any, np.dtype[np.int8]]
I16 = np.ndarray[Any, np.dtype[np.int16]]
I32 = np.ndarray[Any, np.dtype[np.int32]]
I64 = np.ndarray[Any, np.dtype[np.int64]]
U8 = np.ndarray[Any, np.dtype[np.uint8]]
U16 = np.ndarray[Any, np.dtype[np.uint16]]
F32 = np.ndarray[Any, np.dtype[np.float32]]
F64 = np.ndarray[Any, np.dtype[np.float64]]

# A kernel's annotations say how many dimensions each array has, if more than one.
_Items = TypeVar("_Items")
Matrix = Annotated[_Items, 2]
Cube = Annotated[_Items, 3]

# What a step indexes: a list or an array when interpreted, an array or a pointer when compiled.
Ints = Any


def aligned_zeros(count: int, dtype: Any) -> Array:
    """Zeros that start on a cache line."""
    size = count * np.dtype(dtype).itemsize
    spare = np.zeros(size + 64, np.uint8)
    return spare[-spare.ctypes.data % 64 :][:size].view(dtype)


def spread(starts: Array, ends: Array) -> I64:
    """Every position of each range, one range after another."""
    sizes = ends - starts
    return np.repeat(starts - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum())
