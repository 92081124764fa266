"""Known words, and the columns that say which of them touch each character."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from segmenter.arrays import I64, U8, Array
from segmenter.features.trie import Trie, flatten

MAX_WORD_LENGTH = 24
LONG = 5  # longer words count as this long

# A word's kind says how far to trust it, from how often its characters were that word in training.
NO_WORD, ALWAYS_SPLIT, LISTED, SELDOM, OFTEN, RARE, KNOWN, COMMON = range(KINDS := 8)
KIND_NAMES = ("none", "split", "listed", "seldom", "often", "rare", "known", "common")
MATCH_STATES = (LONG + 1) * KINDS  # a match's state is min(length, LONG) · KINDS + kind

VARIETY_RANKS = 8  # log2 of the number of different neighbours that a string has
VARIETY_LENGTHS = (2, 3, 4)
ROLES, GROUPS = 15, 32

KindsAt = Callable[[I64, I64], U8]  # from where matches start and their nodes


def _no_values() -> U8:
    return np.zeros(0, np.uint8)


def note_matches(columns: dict[str, Array], length: int, starts: I64, kinds: Array | int) -> None:
    """Record words of one length. At each character, the longest and then most trusted one counts."""
    states = min(length, LONG) * KINDS + kinds
    for offset in range(length):
        place = "starts" if offset == 0 else "ends" if offset == length - 1 else "spans"
        column = columns[f"{place}_kind"]
        column[starts + offset] = np.maximum(column[starts + offset], states)


@dataclass(frozen=True, eq=False)
class Lexicon:
    """A trie of folded strings. Its first level holds every character that it knows."""

    trie: Trie = field(default_factory=lambda: Trie(np.zeros(0, np.int64)))
    kinds: U8 = field(default_factory=_no_values)  # by node
    variety: U8 = field(default_factory=_no_values)  # by node
    roles: U8 = field(
        default_factory=_no_values
    )  # by character: how it likes to stand in words; 0 if unknown
    groups: U8 = field(default_factory=_no_values)  # by character: a cluster of those with like neighbours

    def columns(self, folded: Array, kinds_at: KindsAt | None = None) -> dict[str, Array]:
        names = ["role", "group", "solo", "starts_kind", "spans_kind", "ends_kind"]
        columns = {
            name: np.zeros(len(folded), np.uint8) for name in names + [f"variety{n}" for n in VARIETY_LENGTHS]
        }
        for length, starts, nodes in self.trie.walk(folded):
            kinds = kinds_at(starts, nodes) if kinds_at else self.kinds[nodes]
            if length == 1:
                columns["solo"][starts] = kinds
                columns["role"][starts], columns["group"][starts] = self.roles[nodes], self.groups[nodes]
                continue
            if length in VARIETY_LENGTHS:
                columns[f"variety{length}"][starts] = self.variety[nodes]
            note_matches(columns, length, starts[kinds > 0], kinds[kinds > 0])
        return columns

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

        def moved(values: U8, size: int) -> U8:
            result = np.zeros(size, np.uint8)
            result[nodes[: len(values)]] = values
            return result

        size, first_level = len(trie), trie.first_level_size()
        by_node = moved(self.kinds, size), moved(self.variety, size)
        lexicon = Lexicon(trie, *by_node, moved(self.roles, first_level), moved(self.groups, first_level))
        return lexicon, nodes[len(old_lengths) : len(old_lengths) + len(lengths)]
