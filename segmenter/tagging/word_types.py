"""What lists say of whole words, for a tagger: their type, and how common they are today."""

from dataclasses import field

import numpy as np

from segmenter.base.arrays import I32, U8, Array
from segmenter.base.records import record
from segmenter.model.features.templates import find

TYPE_COLUMNS = ("type", "frequency")


@record
class WordTypes:
    words: I32 = field(default_factory=lambda: np.zeros(0, np.int32))  # values of the column `word`, sorted
    values: U8 = field(default_factory=lambda: np.zeros((0, len(TYPE_COLUMNS)), np.uint8))

    def columns(self, words: Array) -> dict[str, Array]:
        """0 for a word in no list."""
        at = find(self.words, words.astype(np.int32))
        found = np.zeros((len(words), len(TYPE_COLUMNS)), np.uint8)
        found[at >= 0] = self.values[at[at >= 0]]
        return dict(zip(TYPE_COLUMNS, found.T, strict=True))
