"""Forbidden words. No constraint on gaps can say "not this word", so they are mended after the cut."""

import numpy as np

from segmenter.cutting.lattice import WordLattice, windows
from segmenter.cutting.segmentation import Chart, Segmentation
from segmenter.cutting.settings import Settings
from segmenter.jit import Tier
from segmenter.text.properties import LINE_FEED

_NEAR = 2000  # characters


def without_forbidden(tokens: Segmentation, chart: Chart, settings: Settings, tier: Tier) -> Segmentation:
    """Search again, in each line whose best path holds a forbidden word."""
    passage, (starts, lengths) = tokens.passage, chart.forbidden.T
    rows = tokens.starts.searchsorted(starts).clip(max=len(tokens) - 1)
    held = starts[(tokens.starts[rows] == starts) & (tokens.ends[rows] == starts + lengths)]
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
            mended = WordLattice(chart, start, end, settings, tier).best_cuts()
            line_of = np.cumsum(passage.codes[start : end + 1] == LINE_FEED)
            own = held[slice(*held.searchsorted([start, end]))] - start
            wanted = np.isin(line_of, line_of[own])  # a tie must not change the other lines
            chart.cuts[start : end + 1][wanted] = mended[wanted]
    return Segmentation.of_cuts(passage, chart.cuts, chart)
