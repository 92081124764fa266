"""A WordFilter as the kernel reads it."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I32
from segmenter.cutting.kernel.tables.hashing import HashTable, build_table
from segmenter.cutting.stages.dropping import WordFilter
from segmenter.native import inlined
from segmenter.native.intrinsics import wrapping_product
from segmenter.text.folding import matching_table

_BASE, _MASK = 0x2545F4914F6CDD1D, (1 << 62) - 1


class Dropped(NamedTuple):
    punctuation: int
    stopwords: HashTable  # of their hashes
    matching: I32  # by code point: the character as they are matched
    matched: int  # its size; 0 without stop words


@inlined
def longer_hash(so_far: int, code: int) -> int:
    return wrapping_product(so_far + code + 1, _BASE) & _MASK


def dropped_by(word_filter: WordFilter) -> Dropped:
    hashes = np.array([reduce(longer_hash, map(ord, word), 0) for word in word_filter.stopwords], np.int64)
    table = build_table(hashes, np.zeros((len(hashes), 0), np.int64))
    matching = matching_table() if len(hashes) else np.zeros(0, np.int32)
    return Dropped(not word_filter.punctuation, table, matching, len(matching))
