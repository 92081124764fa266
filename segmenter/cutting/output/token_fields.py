"""A Segmentation's columns as fields."""

from functools import cache

import numpy as np

from segmenter.base.arrays import F64
from segmenter.cutting.output.fields import Field, table
from segmenter.cutting.segmentation import Labels, Segmentation
from segmenter.files.corpora.chunk_labels import OUTSIDE
from segmenter.native.taking import taken


def words(tokens: Segmentation) -> Field:
    offsets = tokens.spelling.offsets
    return Field.slices(tokens.spelling.data, taken(offsets, tokens.starts), taken(offsets, tokens.ends))


def labels(column: Labels, form: str = "{}") -> Field:
    return table(*map(form.format, column.names)).chosen(column.numbers)


@cache
def _fractions(digits: int, prefix: str) -> Field:
    return Field.of([f"{prefix}{number / 10**digits:.{digits}f}" for number in range(10**digits + 1)])


def fractions(values: F64, digits: int, prefix: str) -> Field:
    return _fractions(digits, prefix).chosen(np.rint(values * 10**digits))


def chunk_labels(tokens: Segmentation) -> Labels:
    """Each row's label, in BIOES."""
    assert tokens.chunks
    firsts, ends, types = tokens.chunks
    changes = np.zeros(len(tokens) + 1, np.int64)
    changes[firsts] += 4 * types.numbers + 1
    changes[ends] -= 4 * types.numbers + 1
    numbers = changes.cumsum()[:-1]
    numbers[firsts] += 1
    numbers[ends - 1] += 2
    return Labels([OUTSIDE, *(f"{prefix}-{name}" for name in types.names for prefix in "IBES")], numbers)
