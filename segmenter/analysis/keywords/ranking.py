"""Choosing each document's best keywords."""

from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from segmenter.analysis.counts.counting import has_tag
from segmenter.analysis.keywords.phrases import Finder
from segmenter.base.arrays import Array
from segmenter.cutting.segmentation import Segmentation

_CONSIDERED = 3  # candidates for each keyword that is wanted
OVERLAP = 0.5  # what is left of a phrase's weight for each better one that holds it or lies in it


class Keyword(NamedTuple):
    """A phrase's `text`, and its `weight`, which compares within one document."""

    text: str
    weight: float


def _varied(ranked: list[tuple[str, float]], top: int) -> list[Keyword]:
    """So that a list is not five forms of one term."""
    chosen: list[tuple[str, float]] = []
    for text, weight in ranked:
        for other, _ in chosen[:top]:
            if text in other or other in text:
                weight *= OVERLAP
        chosen.append((text, weight))
    chosen.sort(key=lambda pair: -pair[1])
    return [Keyword(text, weight / chosen[0][1]) for text, weight in chosen[:top]]


def _best(
    tokens: Segmentation, owners: Array, firsts: Array, lasts: Array, scores: Array, most: int
) -> list[list[tuple[str, float]]]:
    """Ties go to the one that comes first."""
    order = np.argsort(firsts * 8 + lasts - firsts)
    descending = 0x7FFFFFFF - scores.take(order).astype(np.float32).view(np.int32).astype(np.int64)
    bits = len(order).bit_length()  # one sort of packed keys, which leaves the scores 20 bits or more
    spare = max(bits + len(tokens.line_rows).bit_length() - 32, 0)
    keys = (owners.take(order) << 31 - spare | descending >> spare) << bits | np.arange(len(order))
    order = order.take(np.sort(keys) & (1 << bits) - 1)
    bounds = owners.take(order).searchsorted(np.arange(len(tokens.line_rows)))
    order = order[np.arange(len(order)) - bounds.take(owners.take(order)) < most]
    texts = tokens.passage.texts(tokens.starts.take(firsts.take(order)), tokens.ends.take(lasts.take(order)))
    pairs = list(zip(texts, scores.take(order).tolist(), strict=True))
    return [pairs[a:b] for a, b in pairwise(owners.take(order).searchsorted(np.arange(len(bounds))).tolist())]


def keywords_of(
    tokens: Segmentation, finder: Finder, top: int, phrases: bool, tags: Collection[str]
) -> list[list[Keyword]]:
    if not len(tokens):
        return [[] for _ in tokens.line_rows[1:]]
    allowed = has_tag(tokens, tags) if tags else None
    if not phrases:
        owners, rows, weights = finder.words(tokens, allowed)
        return [list(map(Keyword._make, best)) for best in _best(tokens, owners, rows, rows, weights, top)]
    owners, firsts, lasts, evidence, passages = finder.phrases(tokens, allowed)
    # Not a matrix product, whose rounding would depend on the batch.
    scores = sum(map(np.multiply, evidence, finder.background.weights[finder.method].astype(np.float32)))
    weights = passages * np.exp(np.round(np.asarray(scores, np.float64), 3))
    return [_varied(best, top) for best in _best(tokens, owners, firsts, lasts, weights, _CONSIDERED * top)]
