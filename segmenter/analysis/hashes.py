"""Hashes of strings, such that a phrase's follows from those of its words."""

import numpy as np

from segmenter.base.arrays import I64, Array
from segmenter.model.features.trie import Strings
from segmenter.text.folding import Folding, fold_for_matching

# Stored tables depend on these.
POWERS = np.append(1, np.cumprod(np.full(255, 0x2545F4914F6CDD1D, np.int64)))
_MIXER = 0x5851F42D4C957F2D


def comparable(codes: Array, folding: Folding) -> I64:
    """Without width, case or traditional forms. Unlike a model's fold, it keeps letters and digits apart."""
    folded = folding(codes)
    return np.where(folded < 128, fold_for_matching(codes), folded).astype(np.int64)


def string_hashes(strings: Strings, folding: Folding) -> I64:
    to_go = np.repeat(strings.starts + strings.lengths - 1, strings.lengths) - np.arange(len(strings.codes))
    terms = comparable(strings.codes, folding) * POWERS.take(to_go, mode="wrap")
    return np.add.reduceat(terms, strings.starts) if len(strings) else terms


def joined_hashes(first: I64, second: I64, second_lengths: Array) -> I64:
    return first * POWERS.take(second_lengths, mode="wrap") + second


def mixed(hashes: I64, salt: int | Array = 0) -> I64:
    """With every bit depending on all, so that any of them may serve as an index."""
    hashes = (hashes + salt) * _MIXER
    return (hashes ^ hashes >> 29) * _MIXER
