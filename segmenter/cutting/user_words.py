"""A dictionary as it stands at one moment, ready for matching.

Building the trie of a large dictionary takes far longer than cutting a sentence. So entries that came
after it was built are looked up one by one, until enough text has come to pay for building it anew.
"""

from dataclasses import field
from functools import cached_property

import numpy as np

from segmenter.base.arrays import I64, Array, spread
from segmenter.base.records import record
from segmenter.files.dictionaries.entries import Dictionary
from segmenter.model.features.trie import Trie, flatten
from segmenter.text.folding import fold_for_matching, matching_keys
from segmenter.text.properties import LINE_FEED, to_text

_FEWEST_RECENT = 64  # this many entries may always stay outside the trie


@record
class WordTrie:
    trie: Trie
    entries: I64  # by node: the last entry for that string, or -1
    words: list[str]
    tags: list[str]

    @classmethod
    def of(cls, dictionary: Dictionary, size: int) -> "WordTrie":
        words = dictionary.words[:size]
        codes, lengths = flatten(words)
        trie, nodes = Trie.build(fold_for_matching(codes), lengths)
        entries = np.full(len(trie), -1)
        np.maximum.at(entries, nodes, np.arange(size))
        return cls(trie, entries, words, dictionary.tags[:size])

    @cached_property
    def tag_of(self) -> dict[str, str]:
        pairs = zip(matching_keys(self.words), self.tags, strict=True) if any(self.tags) else ()
        return {key: tag for key, tag in pairs if tag}


@record
class UserWords:
    dictionary: Dictionary
    size: int  # later entries are not part of this
    base: WordTrie
    recent: dict[str, int] = field(default_factory=dict)  # entries by `matching_key`
    recent_tags: dict[str, str] = field(default_factory=dict)
    recent_lengths: frozenset[int] = frozenset()

    @classmethod
    def of(cls, dictionary: Dictionary, earlier: "UserWords | None" = None) -> "UserWords":
        """`earlier` was made of the same dictionary, or of the one that it is a copy of."""
        size, built = len(dictionary), len(earlier.base.words) if earlier else 0
        if earlier is None or size - built > max(_FEWEST_RECENT, min(built // 16, 20_000)):
            return cls(dictionary, size, WordTrie.of(dictionary, size))
        new = list(enumerate(matching_keys(dictionary.words[earlier.size : size]), earlier.size))
        recent = earlier.recent | {key: entry for entry, key in new}
        tags = earlier.recent_tags | {key: dictionary.tags[e] for e, key in new if dictionary.tags[e]}
        lengths = earlier.recent_lengths | {len(key) for _, key in new}
        return cls(dictionary, size, earlier.base, recent, tags, lengths)

    def settled(self) -> "UserWords":
        """The same, with every entry in the trie."""
        return (
            UserWords(self.dictionary, self.size, WordTrie.of(self.dictionary, self.size))
            if self.recent
            else self
        )

    @property
    def has_tags(self) -> bool:
        return bool(self.recent_tags or self.base.tag_of)

    @cached_property
    def has_firm_hints(self) -> bool:
        return any(map(self.dictionary.is_firm_hint, reversed(range(self.size))))

    def tags_of(self, words: list[str]) -> list[str]:
        """The last tag that each word was given, if any."""
        return [self.recent_tags.get(key) or self.base.tag_of.get(key, "") for key in matching_keys(words)]

    def entries_at(self, codes: Array, starts: Array, ends: Array) -> list[int]:
        """The entry that each stretch of a text is, or -1."""
        sizes = ends - starts
        text, stops = codes.take(spread(starts, ends + 1)), np.cumsum(sizes + 1) - 1
        text[stops] = LINE_FEED
        found = self.matches(text) if len(text) else {}
        return [found.get(span, -1) for span in zip((stops - sizes).tolist(), sizes.tolist(), strict=True)]

    def matches(self, codes: Array) -> dict[tuple[int, int], int]:
        """The entry at each (start, length). `codes` ends in a line feed."""
        folded, found = fold_for_matching(codes), {}
        for length, starts, nodes in self.base.trie.walk(folded):
            entries = self.base.entries.take(nodes)
            for start, entry in zip(
                starts[entries >= 0].tolist(), entries[entries >= 0].tolist(), strict=True
            ):
                found[start, length] = entry
        text = to_text(folded) if self.recent else ""
        for length in self.recent_lengths:
            for start in range(len(text) - length):
                if (entry := self.recent.get(text[start : start + length])) is not None:
                    found[start, length] = entry
        return found
