"""How sure the model is of each word, and what else it might have cut."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from segmenter.cutting.lattice import WordLattice, windows
from segmenter.cutting.segmentation import Segmentation
from segmenter.cutting.settings import Settings
from segmenter.jit import Tier
from segmenter.text.properties import SPACE, properties_of


def with_confidences(tokens: Segmentation, settings: Settings, tier: Tier) -> Segmentation:
    assert tokens.chart
    passage, confidences = tokens.passage, np.empty(len(tokens))
    for start, end in windows(
        passage.codes, tokens.chart.cuts, passage.line_starts[0], passage.line_ends[-1]
    ):
        rows = slice(*tokens.starts.searchsorted([start, end]))
        lattice = WordLattice(tokens.chart, start, end, settings, tier)
        confidences[rows] = lattice.confidences(tokens.starts[rows] - start, tokens.ends[rows] - start)
    return replace(tokens, confidences=confidences)


def with_alternatives(
    tokens: Segmentation,
    n: int,
    settings: Settings,
    tier: Tier,
    kept: Callable[[list[str]], list[str]] = list,
) -> Segmentation:
    assert tokens.chart
    passage, alternatives = tokens.passage, []
    for start, end in zip(passage.line_starts.tolist(), passage.line_ends.tolist(), strict=True):
        cuts, probabilities = WordLattice(tokens.chart, start, end + 1, settings, tier).alternatives(n)
        is_word, ranked = properties_of(passage.codes[start : end + 1]) & SPACE == 0, []
        for bounds in (each.nonzero()[0] for each in cuts):
            words = is_word[bounds[:-1]]
            ranked.append(kept(passage.texts(start + bounds[:-1][words], start + bounds[1:][words])))
        alternatives.append(list(zip(ranked, probabilities, strict=True)))
    return replace(tokens, alternatives=alternatives)
