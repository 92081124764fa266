"""How sure the model is of each word, and what else it might have cut."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from segmenter.base.arrays import F64, U8, Array
from segmenter.cutting.lattice import WordLattice, windows, word_lattice
from segmenter.cutting.long_words.stage import joined
from segmenter.cutting.segmentation import Segmentation
from segmenter.cutting.settings import Settings
from segmenter.text.gaps import B, E, S
from segmenter.text.properties import SPACE, properties_of


def word_confidences(lattice: WordLattice, starts: Array, ends: Array, settings: Settings) -> F64:
    """A long word is right however it is cut inside, so it gets the product of its two ends' chances."""
    confidences = lattice.confidences(starts, ends)
    if settings.joins_long_words:
        cuts_so_far, tags = lattice.cuts.cumsum(), lattice.tag_probabilities()
        is_long = cuts_so_far[ends - 1] > cuts_so_far[starts]
        firsts, lasts = tags[starts[is_long]], tags[ends[is_long] - 1]
        confidences[is_long] = ((firsts[:, B] + firsts[:, S]) * (lasts[:, E] + lasts[:, S])).clip(max=1)
    return confidences


def with_confidences(tokens: Segmentation, settings: Settings) -> Segmentation:
    assert tokens.chart
    passage, confidences = tokens.passage, np.empty(len(tokens))
    for start, end in windows(
        passage.codes, tokens.chart.cuts, passage.line_starts[0], passage.line_ends[-1]
    ):
        rows = slice(*tokens.starts.searchsorted([start, end]))
        lattice = word_lattice(tokens.chart, start, end, settings)
        confidences[rows] = word_confidences(
            lattice, tokens.starts[rows] - start, tokens.ends[rows] - start, settings
        )
    return replace(tokens, confidences=confidences)


def _merged(cuts: list[U8], probabilities: list[float]) -> tuple[list[U8], list[float]]:
    """Of equal ones, the likeliest stands for all. A sum would depend on how many were asked for."""
    first: dict[bytes, float] = {}
    for each, probability in zip(cuts, probabilities, strict=True):
        first.setdefault((each != 0).tobytes(), probability)
    return [np.frombuffer(key, np.uint8) for key in first], list(first.values())


def with_alternatives(
    tokens: Segmentation,
    n: int,
    settings: Settings,
    kept: Callable[[list[str]], list[str]] = list,
) -> Segmentation:
    assert tokens.chart
    passage, alternatives = tokens.passage, []
    for start, end in zip(passage.line_starts.tolist(), passage.line_ends.tolist(), strict=True):
        cuts, probabilities = word_lattice(tokens.chart, start, end + 1, settings).alternatives(n)
        if settings.joins_long_words:
            longer = [joined(passage.codes, tokens.chart, each, settings, start).cuts for each in cuts]
            cuts, probabilities = _merged(longer, probabilities)
        is_word, ranked = properties_of(passage.codes[start : end + 1]) & SPACE == 0, []
        for bounds in (each.nonzero()[0] for each in cuts):
            words = is_word[bounds[:-1]]
            ranked.append(kept(passage.texts(start + bounds[:-1][words], start + bounds[1:][words])))
        alternatives.append(list(zip(ranked, probabilities, strict=True)))
    return replace(tokens, alternatives=alternatives)
