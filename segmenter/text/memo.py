"""A table by code point that is filled on demand: a short text should not pay for a million of them."""

from collections.abc import Callable

import numpy as np

from segmenter.base.arrays import I32, Array

CODE_SPACE = 0x110000


class CodeMemo:
    def __init__(self, compute: Callable[[Array], Array], *shape: int) -> None:
        """`compute` gives a value, or an array of `shape`, for each of some distinct code points."""
        self._compute = compute
        self._values = np.zeros((CODE_SPACE, *shape), np.int32)
        self._known = np.zeros(CODE_SPACE, np.bool_)

    def __call__(self, codes: Array) -> I32:
        known = self._known.take(codes := codes.astype(np.intp, copy=False))  # once, for both tables
        if np.count_nonzero(known) < len(codes):
            new = distinct(codes[~known]).astype(np.int32)
            self._values[new] = self._compute(new)
            self._known[new] = True  # last, since other threads may be reading
        return self._values.take(codes, axis=0)


def distinct(values: Array) -> Array:
    """Sorted. np.unique would import numpy.ma, which takes longer than cutting a page."""
    ordered = np.sort(values)
    return ordered[np.diff(ordered, prepend=ordered[:1] - 1) != 0]
