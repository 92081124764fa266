"""A corpus as one array of characters, with blanks between sentences."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from segmenter.base.arrays import I32, I64, U8, Bools
from segmenter.files.corpora.sentence import Sentence
from segmenter.model.features.trie import flatten
from segmenter.text.folding import BLANK, Folding
from segmenter.text.gaps import CUT, JOIN, OPEN


@dataclass(frozen=True)
class FlatCorpus:
    folded: I32
    gaps: U8  # one more than there are characters; open where the labels do not say
    spans: I64  # (sentences, 2)
    word_starts: I64  # of the labelled words
    word_lengths: I64

    @classmethod
    def of(cls, sentences: Sequence[Sentence], folding: Folding, reach: int) -> "FlatCorpus":
        blanks = [" "] * reach
        codes, lengths = flatten(
            blanks + [word for sentence in sentences for word in sentence.words + blanks]
        )
        sizes = np.array([len(sentence.words) for sentence in sentences])
        firsts, starts = np.cumsum(sizes + reach) - sizes, np.cumsum(lengths) - lengths
        labelled = np.ones(len(lengths), np.bool_)
        labelled[
            [firsts[row] + at for row, sentence in enumerate(sentences) for at in sentence.unlabelled]
        ] = False
        gaps = np.append(np.repeat(np.where(labelled, JOIN, OPEN).astype(np.uint8), lengths), np.uint8(CUT))
        gaps[starts] = CUT
        words = labelled & (codes[starts] != BLANK)
        spans = np.stack([starts[firsts], starts[firsts + sizes]], axis=1)
        return cls(folding(codes), gaps, spans, starts[words], lengths[words])

    @property
    def labelled(self) -> Bools:
        """Whether each character lies in a labelled word."""
        return (self.gaps[:-1] != OPEN) & (self.gaps[1:] != OPEN) & (self.folded != BLANK)
