"""A dictionary compiled for matching, and what its matches do to gaps."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from segmenter.arrays import I32, I64, U8, Ints
from segmenter.decoding.dictionary import FORBID, HINT, MAX_ENTRY_LENGTH, Dictionary
from segmenter.features.lexicon import KNOWN
from segmenter.features.trie import Trie, flatten
from segmenter.jit import step
from segmenter.text.folding import fold_for_matching
from segmenter.text.gaps import BY_USER, CUT, JOIN

# What a hint adds, in log-potential, to the tags that spell it. Tuned on new words of SXU's dev split.
HINT_BONUS, STRONG_HINT_BONUS = 2.0, 3.5
HINT_KIND = KNOWN


def _cuts_within(surface: str, parts: tuple[str, ...]) -> list[bool]:
    """For each character of `surface`, whether the gap before it is cut."""
    starts = iter([offset == 0 for part in parts for offset in range(len(part))])
    return [c.isspace() or next(starts) or surface[at - 1].isspace() for at, c in enumerate(surface)]


@dataclass(frozen=True, eq=False)
class UserWords:
    """Arrays are indexed by trie node + 1, so that 0 can mean "no entry"."""

    trie: Trie
    actions: U8
    lengths: I32
    shorter: I32  # the longest forbidden prefix
    split_at: I32  # where the entry's gaps start in `splits`
    splits: U8  # 1 for each gap that is cut; begins with a stretch of zeros for whole words
    entries: I64  # the index in `tags`
    tags: tuple[str, ...]
    hint_bonus: float

    @classmethod
    def compile(cls, dictionary: Dictionary, hint_bonus: float = HINT_BONUS) -> "UserWords":
        codes, word_lengths = flatten(dictionary.words)
        trie, nodes = Trie.build(fold_for_matching(codes), word_lengths)
        entries = np.full(len(trie) + 1, -1)
        np.maximum.at(entries, nodes + 1, np.arange(len(nodes)))
        actions = np.frombuffer(bytes(dictionary.actions) + b"\0", np.uint8)[entries]
        split_at, splits = np.zeros(len(entries), np.int32), [False] * MAX_ENTRY_LENGTH
        for entry, parts in dictionary.splits.items():
            if entries[nodes[entry] + 1] == entry:
                split_at[nodes[entry] + 1] = len(splits)
                splits += _cuts_within(dictionary.words[entry], parts)
        shorter, parents, ends = np.zeros(len(entries), np.int32), trie.parents + 1, trie.level_ends()
        for start, end in pairwise(ends[1:]):
            above = parents[start:end]
            shorter[start + 1 : end + 1] = np.where(actions[above] == FORBID, above, shorter[above])
        lengths = np.append(0, trie.depths()).astype(np.int32)
        tags = (*dictionary.tags, "")
        return cls(
            trie, actions, lengths, shorter, split_at, np.array(splits, np.uint8), entries, tags, hint_bonus
        )

    @cached_property
    def forbids(self) -> bool:
        return bool((self.actions == FORBID).any())

    @cached_property
    def hints(self) -> bool:
        return bool((self.actions == HINT).any())

    @cached_property
    def tag_of(self) -> dict[str, str]:
        """The user's tags, by `matching_key`."""
        if not any(self.tags):
            return {}
        tagged = zip(self.trie.strings(), self.entries[1:].tolist(), strict=True)
        return {word: self.tags[entry] for word, entry in tagged if self.tags[entry]}

    def bonus(self, scale: float) -> int:
        """In a model's integer units."""
        return min(round(self.hint_bonus * scale), 4000)


@step
def force_words(
    longest: Ints, lengths: Ints, split_at: Ints, splits: Ints, gaps: Ints, start: int, end: int
) -> int:
    """Force the leftmost entries, given the `longest` at each position. Returns where the last ends."""
    at = start
    while at < end:
        entry = longest[at]
        if not entry:
            at += 1
            continue
        for i in range(1, lengths[entry]):
            if gaps[at + i] != JOIN:  # not even a user may split a grapheme cluster
                gaps[at + i] = (CUT if splits[split_at[entry] + i] else JOIN) | BY_USER
        gaps[at] = gaps[at + lengths[entry]] = CUT | BY_USER
        at += lengths[entry]
    return at
