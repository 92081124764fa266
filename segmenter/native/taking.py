"""numpy's `take` first widens its indices, which makes it five times as slow as this."""

import numpy as np

from segmenter.base.arrays import I32, Array
from segmenter.native import library
from segmenter.native.kernels import kernel

_WORTH_A_CALL = 1 << 13


@kernel
def _take(values: I32, indices: I32, found: I32) -> int:
    for k in range(len(indices)):
        found[k] = values[np.uint32(indices[k])]
    return 0


def taken(values: I32, indices: Array) -> I32:
    """`values[indices]`, where none is negative or out of range."""
    if len(indices) < _WORTH_A_CALL or indices.dtype != np.int32 or not library.current():
        return values.take(indices)
    _take(values, np.ascontiguousarray(indices), found := np.empty(len(indices), np.int32))
    return found
