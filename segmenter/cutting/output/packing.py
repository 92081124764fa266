"""Words as Arrow keeps them: their bytes end to end, their bounds among those, and the lines' among these."""

import numpy as np

from segmenter.base.arrays import I32, U8
from segmenter.cutting.segmentation import Segmentation
from segmenter.native import kernel
from segmenter.native.vectors import load, store

_SPARE = 16  # bytes; a word is copied in whole vectors


@kernel
def _copy_words(data: U8, starts: I32, bounds: I32, values: U8) -> int:
    for row in range(len(starts)):
        start, at, end = starts[row], bounds[row], bounds[row + 1]
        store(values, at, load(data, start, _SPARE))
        while at + _SPARE < end:
            start, at = start + _SPARE, at + _SPARE
            store(values, at, load(data, start, _SPARE))
    return 0


def packed(tokens: Segmentation) -> tuple[U8, I32, I32]:
    offsets, bounds = tokens.spelling.offsets, np.zeros(len(tokens) + 1, np.int32)
    starts = offsets.take(tokens.starts)
    np.cumsum(offsets.take(tokens.ends) - starts, out=bounds[1:])
    data = np.frombuffer(tokens.spelling.data + bytes(_SPARE), np.uint8)
    values = np.empty(bounds[-1] + _SPARE, np.uint8)
    _copy_words(data, starts, bounds, values)
    return values, bounds, tokens.line_rows
