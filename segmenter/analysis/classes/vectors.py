"""Each line as a sparse vector of its words and character n-grams."""

from typing import NamedTuple

import numpy as np

from segmenter.analysis.hashes import POWERS, comparable, mixed, string_hashes
from segmenter.base.arrays import F64, I32, I64, Array, spread
from segmenter.cutting.segmentation import Segmentation
from segmenter.text.folding import Folding

_UNFOLDED = Folding()  # so that a classifier does not depend on which model cuts for it


class Occurrences(NamedTuple):
    rows: Array  # the word that each starts in
    keys: I64
    places: Array  # the character that each starts at, counted over all the words
    lengths: Array  # of an n-gram; 0 for a word

    def by_place(self, values: Array, longest: int, size: int) -> I32:
        """(size, 1 + longest): the value of each occurrence in its place, and 0 elsewhere."""
        table = np.zeros((size, 1 + longest), np.int32)
        table[self.places, self.lengths] = values
        return table


class Vectors(NamedTuple):
    """Entries that are not zero, sorted by line."""

    lines: Array
    features: Array
    values: F64


def occurrences(tokens: Segmentation, longest: int) -> Occurrences:
    """An n-gram runs across words, but not across whitespace or a word that was dropped."""
    rows = [np.arange(len(tokens))]
    keys = [mixed(tokens.by_word(_UNFOLDED, lambda words: string_hashes(words, _UNFOLDED)))]
    codes, at = comparable(tokens.passage.codes, _UNFOLDED), spread(tokens.starts, tokens.ends)
    row_at = np.full(len(codes), -1)
    row_at[at] = np.repeat(rows[0], tokens.ends - tokens.starts)
    hashes, place_of = np.zeros(len(at), np.int64), np.cumsum(row_at >= 0) - 1
    places = [place_of.take(tokens.starts)]
    for length in range(1, longest + 1):
        goes_on = row_at.take(at + length - 1) >= 0
        at = at[goes_on]
        hashes = hashes[goes_on] * POWERS[1] + codes.take(at + length - 1)
        rows.append(row_at.take(at))
        places.append(place_of.take(at))
        keys.append(mixed(hashes, length << 48))
    lengths = np.arange(longest + 1).repeat(list(map(len, rows)))
    return Occurrences(np.concatenate(rows), np.concatenate(keys), np.concatenate(places), lengths)


def line_spans(tokens: Segmentation) -> I64:
    """Each line's range of places."""
    bounds = np.append(0, np.cumsum(tokens.ends - tokens.starts)).take(tokens.line_rows)
    return np.stack([bounds[:-1], bounds[1:]], axis=1)


def counted(lines: Array, features: Array) -> Vectors:
    pairs, counts = np.unique(lines.astype(np.int64) << 32 | features, return_counts=True)
    return Vectors(pairs >> 32, pairs & 0xFFFFFFFF, counts.astype(np.float64))


def weighted(counts: Vectors, kind: str, idf: Array) -> Vectors:
    """TF-IDF vectors have unit length, as in scikit-learn."""
    if kind != "tfidf":
        return counts._replace(values=np.minimum(counts.values, 1)) if kind == "binary" else counts
    values = counts.values * idf.take(counts.features)
    return counts._replace(values=values / np.sqrt(np.bincount(counts.lines, values**2)).take(counts.lines))
