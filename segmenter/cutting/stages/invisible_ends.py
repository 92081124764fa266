"""Trimming the terms of an index."""

from dataclasses import replace

from segmenter.cutting.segmentation import Segmentation
from segmenter.text.properties import DIGIT, HAN, INVISIBLE, LETTER, SPACE, properties_of


def without_invisible_ends(terms: Segmentation) -> Segmentation:
    """An invisible character goes with a word beside it, but no query would have it."""
    terms = terms.with_invisible()
    shown = (properties_of(terms.passage.codes) & (INVISIBLE | SPACE) == 0).nonzero()[0]
    firsts, ends = shown.searchsorted(terms.starts), shown.searchsorted(terms.ends)
    starts, stops, rows = terms.starts.copy(), terms.ends.copy(), firsts < ends
    starts[rows], stops[rows] = shown[firsts[rows]], shown[ends[rows] - 1] + 1
    is_symbol = (
        properties_of(terms.passage.codes.take(starts)) & (HAN | LETTER | DIGIT) == 0
    )  # as an emoji is
    starts[is_symbol], stops[is_symbol] = terms.starts[is_symbol], terms.ends[is_symbol]
    return replace(terms, starts=starts, ends=stops, vocabulary=None, numbers=None)
