"""Accessor variety: a string with many different neighbours on both sides is likely to be a word."""

import numpy as np

from segmenter.base.arrays import I64, Array
from segmenter.model.features.lexicon import FIELDS, Lexicon
from segmenter.model.features.templates import RADIX
from segmenter.text.folding import BLANK
from segmenter.training.data.numbering import distinct_keys


def _neighbour_counts(numbers: Array, neighbours: Array, size: int) -> I64:
    pairs, _ = distinct_keys(numbers.astype(np.int64) * RADIX + neighbours)
    return np.bincount(pairs // RADIX, minlength=size)


def with_variety(lexicon: Lexicon, folded: Array, longest: int) -> Lexicon:
    """`lexicon` with the variety of each string of up to `longest` characters in a padded text."""
    numbers, broken = folded[1:], folded[1:] == BLANK
    starts, lengths, ranks = [], [], []
    for length in range(2, longest + 1):
        last = folded[length:-1]
        numbers, broken = numbers[: len(last)], broken[: len(last)] | (last == BLANK)
        distinct, numbers = distinct_keys(numbers.astype(np.int64) * RADIX + last)
        left = _neighbour_counts(numbers, folded[: len(last)], len(distinct))
        variety = np.minimum(left, _neighbour_counts(numbers, folded[length + 1 :], len(distinct)))
        example = np.zeros(len(distinct), np.int64)
        example[numbers] = np.arange(len(numbers))
        varied = (variety > 1) & ~broken[example]
        starts.append(example[varied] + 1)
        lengths.append(np.full(len(starts[-1]), length))
        ranks.append(np.minimum(np.log2(variety[varied]).astype(np.uint8), FIELDS["variety"].size - 1))
    grown, nodes = lexicon.extended(folded, np.concatenate(lengths), np.concatenate(starts))
    np.maximum.at(grown.field("variety"), nodes, np.concatenate(ranks))
    return grown
