"""Listing the terms that lie inside words, for both kinds of terms."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I32, Array, Matrix
from segmenter.cutting.segmentation import Segmentation
from segmenter.model.features.trie import Strings
from segmenter.native import inlined, item_kernel

_USUAL = 3  # inner terms: so many are written for every word, which spares a branch that is hard to predict


class Words(NamedTuple):
    starts: I32
    ends: I32
    numbers: I32
    bounds: Matrix[I32]  # by number: its rows of `offsets`
    offsets: Matrix[I32]  # in its word: each inner term's start and end


class Terms(NamedTuple):
    starts: I32
    ends: I32
    firsts: I32  # by word, and last their count


def words_of(tokens: Segmentation, key: str, inner_terms: Callable[[Strings], tuple[Array, Array]]) -> Words:
    assert tokens.vocabulary and tokens.numbers is not None
    bounds, offsets = tokens.vocabulary.ragged_column(key, inner_terms)
    offsets = offsets if len(offsets) else np.zeros((1, 2), np.int32)
    return Words(tokens.starts, tokens.ends, tokens.numbers, bounds, offsets)


@item_kernel
def _count_inner(words: Words) -> int:
    count = 0
    for number in words.numbers:
        count += words.bounds[number, 1] - words.bounds[number, 0]
    return count


def room_for(words: Words, others: int) -> Terms:
    """Their inner terms, and so many others."""
    starts, ends = np.empty((2, _count_inner(words) + others + _USUAL), np.int32)
    return Terms(starts, ends, np.empty(len(words.starts) + 1, np.int32))


@inlined
def add_inner(words: Words, row: int, terms: Terms, count: int) -> int:
    """Those of one word, after `count` terms. Returns the new count."""
    start, number = words.starts[row], words.numbers[row]
    first, size = words.bounds[number, 0], words.bounds[number, 1] - words.bounds[number, 0]
    for k in range(max(size, _USUAL)):
        inner = min(first + k, len(words.offsets) - 1)
        terms.starts[count + k] = start + words.offsets[inner, 0]
        terms.ends[count + k] = start + words.offsets[inner, 1]
    return count + size


def as_tokens(terms: Terms, tokens: Segmentation) -> Segmentation:
    count, line_rows = terms.firsts[-1], terms.firsts.take(tokens.line_rows)
    return Segmentation(tokens.passage, terms.starts[:count], terms.ends[:count], line_rows)
