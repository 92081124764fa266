"""Forbidden words. No constraint on gaps can say "not this word", so they are mended after the cut."""

import numpy as np

from segmenter.base.arrays import I64
from segmenter.cutting.lattice import windows, word_lattice
from segmenter.cutting.segmentation import Chart, Segmentation
from segmenter.cutting.settings import Settings
from segmenter.cutting.user_words import UserWords
from segmenter.text.gaps import BY_USER, CUT, JOIN
from segmenter.text.properties import LINE_FEED

_NEAR = 2000  # characters


def _held(tokens: Segmentation, chart: Chart) -> I64:
    """The rows that are forbidden words."""
    starts, lengths = chart.forbidden.T
    rows = tokens.starts.searchsorted(starts).clip(max=len(tokens) - 1)
    return rows[(tokens.starts[rows] == starts) & (tokens.ends[rows] == starts + lengths)]


def _with_parts(tokens: Segmentation, chart: Chart, user: UserWords) -> Segmentation:
    """Cut each forbidden word whose entry says into what."""
    rows, gaps = _held(tokens, chart), chart.gaps.copy()
    starts, ends = tokens.starts[rows], tokens.ends[rows]
    for start, entry in zip(
        starts.tolist(), user.entries_at(tokens.passage.codes, starts, ends), strict=True
    ):
        cuts = user.dictionary.cuts_within(entry) if entry in user.dictionary.splits else []
        for at in (start + offset for offset, is_cut in enumerate(cuts) if is_cut and offset):
            if not gaps[at] & JOIN:
                gaps[at], chart.cuts[at] = CUT | BY_USER, 1
    return Segmentation.of_cuts(tokens.passage, chart.cuts, chart._replace(gaps=gaps))


def without_forbidden(tokens: Segmentation, chart: Chart, settings: Settings) -> Segmentation:
    """Search again, in each line whose best path holds a forbidden word."""
    if settings.user and settings.user.dictionary.splits:
        tokens = _with_parts(tokens, chart, settings.user)
        chart = tokens.chart or chart
    passage, held = tokens.passage, tokens.starts[_held(tokens, chart)]
    if not len(held):
        return tokens
    lines = passage.line_ends.searchsorted(held)
    # Lines near each other share a lattice, which costs less than setting one up for each.
    apart = (np.diff(held) > _NEAR) & (np.diff(lines) > 0)
    firsts, lasts = lines[np.append(True, apart)], lines[np.append(apart, True)]
    for first, last in zip(
        passage.line_starts[firsts].tolist(), passage.line_ends[lasts].tolist(), strict=True
    ):
        for start, end in windows(passage.codes, chart.cuts, first, last):
            mended = word_lattice(chart, start, end, settings).best_cuts()
            line_of = np.cumsum(passage.codes[start : end + 1] == LINE_FEED)
            own = held[slice(*held.searchsorted([start, end]))] - start
            wanted = np.isin(line_of, line_of[own])  # a tie must not change the other lines
            chart.cuts[start : end + 1][wanted] = mended[wanted]
    return Segmentation.of_cuts(passage, chart.cuts, chart)
