"""Short vectors, for loops that LLVM would not vectorise well. `toolchain/vector_lowering.py` has their code.

Interpreted, a vector is a numpy array, and that is its meaning. Compiled, it is one of LLVM's, which any
processor can run. Operators work lane by lane in the vector's own type, and wrap around. Counts of lanes,
types and patterns must be constants. Nothing checks bounds, so arrays have room for a last whole vector.
"""

from typing import Any

import numpy as np

Vector = Any


def load(source: Any, index: int, lanes: int) -> Vector:
    """An array of several dimensions counts as flat."""
    return np.array(np.asarray(source).reshape(-1)[index : index + lanes])


def store(target: Any, index: int, vector: Vector) -> None:
    """Converts to the target's type."""
    np.asarray(target).reshape(-1)[index : index + len(vector)] = vector


def gather(source: Any, indices: Any, at: int, lanes: int) -> Vector:
    return source[indices[at : at + lanes]]


def splat(value: float, dtype: type, lanes: int) -> Vector:
    return np.full(lanes, value, dtype)


def vector_of(values: tuple[Any, ...], dtype: type) -> Vector:
    return np.array(values, dtype)


def convert(vector: Vector, dtype: type) -> Vector:
    return vector.astype(dtype)


def bitcast(memory: Any, dtype: type) -> Any:
    """The same bytes of a vector or behind a pointer, as another type."""
    return memory.view(dtype)


def shuffle(vector: Vector, pattern: str) -> Vector:
    """The lanes that `pattern` lists, such as "2 0 0 2"."""
    return vector[list(map(int, pattern.split()))]


def concat(first: Vector, second: Vector) -> Vector:
    return np.append(first, second)


def window(first: Vector, second: Vector, start: int) -> Vector:
    """One vector's worth of the two end to end."""
    return np.append(first, second)[start : start + len(first)]


def maximum(left: Vector, right: Vector) -> Vector:
    return np.maximum(left, right)


def minimum(left: Vector, right: Vector) -> Vector:
    return np.minimum(left, right)


def where(mask: Vector, if_true: Vector, if_false: Vector) -> Vector:
    return np.where(mask, if_true, if_false)


def sqrt(vector: Vector) -> Vector:
    return np.sqrt(vector)


def max_of_lanes(vector: Vector) -> Any:
    """Of integers."""
    return vector.max()


def or_of_lanes(vector: Vector) -> Any:
    """The bitwise or of all lanes."""
    return np.bitwise_or.reduce(vector)


def bits(mask: Vector) -> int:
    """Bit k is lane k."""
    return sum(1 << lane for lane in np.flatnonzero(mask).tolist())
