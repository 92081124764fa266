"""Trimming the terms of an index."""

from dataclasses import replace

from segmenter.cutting.segmentation import Segmentation
from segmenter.text.properties import DIGIT, HAN, INVISIBLE, LETTER, SPACE, properties_of


def without_invisible_ends(terms: Segmentation) -> Segmentation:
    """An invisible character goes with a word beside it, but no query would have it."""
    terms = terms.with_invisible()
    flags, starts, ends = properties_of(terms.passage.codes), terms.starts.copy(), terms.ends.copy()
    is_hidden = flags & (INVISIBLE | SPACE) != 0
    shown, rows = (~is_hidden).nonzero()[0], (is_hidden[starts] | is_hidden[ends - 1]).nonzero()[0]
    firsts, lasts = shown.searchsorted(starts[rows]), shown.searchsorted(ends[rows]) - 1
    is_text = firsts <= lasts
    is_text[is_text] = flags[shown[firsts[is_text]]] & (HAN | LETTER | DIGIT) != 0  # an emoji stays whole
    starts[rows[is_text]], ends[rows[is_text]] = shown[firsts[is_text]], shown[lasts[is_text]] + 1
    return replace(terms, starts=starts, ends=ends, vocabulary=None, numbers=None)
