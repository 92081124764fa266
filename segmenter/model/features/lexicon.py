"""Known strings, and what a model knows of each."""

from dataclasses import field
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I64, U8, Array
from segmenter.base.records import record
from segmenter.model.features.frequencies import MOST_WORTH, STEPS, counts_of_steps
from segmenter.model.features.trie import Strings, Trie, flatten

MAX_WORD_LENGTH = 24
LONG = 5  # longer words count as this long

# A word's kind says how far to trust it, from how often its characters were that word in training.
NO_WORD, ALWAYS_SPLIT, LISTED, SELDOM, OFTEN, RARE, KNOWN, COMMON = range(KINDS := 8)
KIND_BITS = 3
KIND_NAMES = ("none", "split", "listed", "seldom", "often", "rare", "known", "common")
VARIETY_LENGTHS = (2, 3, 4)


class Field(NamedTuple):
    """A value for each node of the trie, where 0 is "nothing known"."""

    size: int
    only_characters: bool = False


FIELDS = {
    "kinds": Field(KINDS),
    "variety": Field(8),  # log2 of the number of different neighbours that a string has
    "frequency": Field(STEPS),  # how common the string is as a word
    "gain": Field(STEPS),  # … and how much commoner than its best split
    "worth": Field(MOST_WORTH + 1),  # … and than its characters alone
    "roles": Field(16, only_characters=True),  # how a character likes to stand in words
    "groups": Field(33, only_characters=True),  # a cluster of characters with like neighbours
}


@record
class Lexicon:
    """A trie of folded strings. Its first level holds every character that it knows."""

    trie: Trie = field(default_factory=lambda: Trie(np.zeros(0, np.int64)))
    values: dict[str, U8] = field(default_factory=dict)  # by the names in FIELDS

    def size_of(self, name: str) -> int:
        return self.trie.first_level_size() if FIELDS[name].only_characters else len(self.trie)

    def field(self, name: str) -> U8:
        if name not in self.values:
            self.values[name] = np.zeros(self.size_of(name), np.uint8)
        return self.values[name]

    @property
    def kinds(self) -> U8:
        return self.field("kinds")

    def look_up(self, name: str, folded: Strings) -> U8:
        nodes = self.trie.find(folded, folded.codes)
        return (
            self.field(name).take(nodes, mode="clip") * (nodes >= 0)
            if len(self.trie)
            else np.zeros(len(nodes), np.uint8)
        )

    def counts_of(self, folded: Strings) -> Array:
        """Roughly, for each billion words."""
        return counts_of_steps(self.look_up("frequency", folded))

    def with_values(self, **values: U8) -> "Lexicon":
        return Lexicon(self.trie, self.values | values)

    def extended(self, codes: Array, lengths: I64, starts: I64 | None = None) -> tuple["Lexicon", I64]:
        """A copy that also has nodes, with no values yet, for some strings in `codes`; and those nodes."""
        old_codes, old_lengths = flatten(self.trie.strings())
        starts = np.cumsum(lengths) - lengths if starts is None else starts
        characters = np.flatnonzero(np.bincount(codes))
        trie, nodes = Trie.build(
            np.concatenate([codes, old_codes, characters], dtype=np.int32),
            np.concatenate([old_lengths, lengths, np.ones_like(characters)]),
            np.concatenate(
                [
                    len(codes) + np.cumsum(old_lengths) - old_lengths,
                    starts,
                    len(codes) + len(old_codes) + np.arange(len(characters)),
                ]
            ),
        )
        grown = Lexicon(trie)
        for name, values in self.values.items():
            grown.field(name)[nodes[: len(values)]] = values
        return grown, nodes[len(old_lengths) : len(old_lengths) + len(lengths)]
