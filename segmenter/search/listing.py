"""Listing the terms that lie inside words, for both kinds of terms."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I32, Array, Matrix
from segmenter.cutting.segmentation import Segmentation
from segmenter.model.features.trie import Strings
from segmenter.native import inlined, item_kernel, twin_of
from segmenter.native.vectors import load, shuffle, store

_LANES = 4  # terms that are written at once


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
    bounds, offsets = tokens.vocabulary.ragged_column(key, inner_terms, spare=_LANES)
    return Words(tokens.starts, tokens.ends, tokens.numbers, bounds, offsets)


@item_kernel
def _count_inner(words: Words) -> int:
    count = 0
    for number in words.numbers:
        count += words.bounds[number, 1] - words.bounds[number, 0]
    return count


def room_for(words: Words, others: int) -> Terms:
    """Their inner terms, and so many others."""
    starts, ends = np.empty((2, _count_inner(words) + others + _LANES), np.int32)
    return Terms(starts, ends, np.empty(len(words.starts) + 1, np.int32))


def add_inner(words: Words, row: int, terms: Terms, count: int) -> int:
    """Those of one word, after `count` terms. Returns the new count."""
    start, number = words.starts[row], words.numbers[row]
    for inner in range(words.bounds[number, 0], words.bounds[number, 1]):
        terms.starts[count] = start + words.offsets[inner, 0]
        terms.ends[count], count = start + words.offsets[inner, 1], count + 1
    return count


@inlined
def _add_four(words: Words, first: int, start: int, terms: Terms, count: int) -> None:
    spans = load(words.offsets, 2 * first, 8) + start
    store(terms.starts, count, shuffle(spans, "0 2 4 6"))
    store(terms.ends, count, shuffle(spans, "1 3 5 7"))


@twin_of(add_inner, is_inlined=True)
def _add_in_lanes(words: Words, row: int, terms: Terms, count: int) -> int:
    """Few words have more than four, so no branch is hard to predict."""
    start, number = words.starts[row], np.uint32(words.numbers[row])
    first, size = words.bounds[number, 0] + 0, words.bounds[number, 1] - words.bounds[number, 0]
    _add_four(words, first, start, terms, count)
    for done in range(_LANES, size, _LANES):
        _add_four(words, first + done, start, terms, count + done)
    return count + size


def as_tokens(terms: Terms, tokens: Segmentation) -> Segmentation:
    count, line_rows = terms.firsts[-1], terms.firsts.take(tokens.line_rows)
    return Segmentation(tokens.passage, terms.starts[:count], terms.ends[:count], line_rows)
