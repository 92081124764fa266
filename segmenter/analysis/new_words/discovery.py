"""Finding the new words of a raw text."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from segmenter.analysis.new_words.census import MARGIN, Census
from segmenter.cutting.pipeline import Pipeline
from segmenter.cutting.settings import Settings
from segmenter.files.corpora.raw_text import RawText
from segmenter.model.features.classes import CLASSES, classes_of
from segmenter.model.features.lexicon import NO_WORD
from segmenter.model.features.trie import Strings
from segmenter.model.model import Model
from segmenter.text.properties import to_text

LONGEST = 6
LEAST_COUNT = 2


@dataclass(frozen=True)
class Candidate:
    word: str
    count: int
    example: str
    cohesion: float  # in bits: the least pointwise mutual information between two parts of it
    bond: float  # cohesion, scaled to 1 for parts that never occur apart
    entropy: float  # in bits: of its neighbours, on the side where they vary less
    whole: float  # the share of its occurrences that the model cut as one word
    scattered: float  # … that the model cut into single characters

    @property
    def stands_free(self) -> bool:
        """Its parts stick together and its neighbours vary, whatever the model makes of it."""
        return self.bond >= 0.55 and self.entropy >= 1.5

    @property
    def fits_the_model(self) -> bool:
        """The model finds it at times, or has no reading of it. A compound of known words is neither."""
        found = self.whole >= 0.5 or (self.whole >= 0.08 and self.bond >= 0.3)
        return found or (
            self.stands_free and self.scattered >= 0.5 and self.count >= 4 and len(self.word) > 2
        )

    @property
    def score(self) -> float:
        return (
            math.log2(self.count)
            * self.bond
            * min(self.entropy + 0.2, 3)
            * (0.4 + max(self.whole, self.scattered / 2))
        )


def _candidates(raw: RawText, model: Model, min_count: int) -> Iterator[Candidate]:
    census = Census(raw.lines, Pipeline(Settings(model)))
    for tally in census.tallies(LONGEST, min_count):
        length, entropy = tally.length, np.minimum(tally.left_entropy, tally.right_entropy)
        codes = census.folded[tally.first[:, None] + np.arange(length)].ravel()
        is_new = model.lexicon.look_up("kinds", Strings(codes, np.full(len(entropy), length))) == NO_WORD
        numerals = (classes_of(codes) == CLASSES.index("numeral")).reshape(-1, length).sum(axis=1)
        is_free = (tally.aligned >= 0.3) & ((tally.whole > 0) | (entropy >= 1))
        measures = np.stack([tally.cohesion, tally.bond, entropy, tally.whole, tally.scattered], axis=1)
        for row in (is_new & is_free & (2 * numerals < length)).nonzero()[0]:
            start = tally.first[row]
            before, word, after = map(
                to_text, np.split(census.codes[start - MARGIN : start + length + MARGIN], [MARGIN, -MARGIN])
            )
            example = f"{before}{word}".split()[-1] + f"{word}{after}".split()[0][length:]
            yield Candidate(word, round(tally.counts[row] / raw.share), example, *measures[row].tolist())


def discover(raw: RawText, model: Model, min_count: int = LEAST_COUNT) -> list[Candidate]:
    """The words of `raw` that `model` does not know, best first."""
    words = (new for new in _candidates(raw, model, min_count) if new.fits_the_model or new.stands_free)
    return sorted(words, key=lambda new: (-new.score, new.word))
