"""A binary probabilistic context-free grammar, whose symbols are refinements of a treebank's categories.

A category is a family of tags, a phrase (or a chain of phrases with one child each), or a partial phrase
`A → α • β • γ`: the stretch β around A's head. Tags come first, among categories and among symbols.
"""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from segmenter.base.arrays import F32, I8, I16, I32, I64, U8, Array
from segmenter.model.checks import require, require_array, require_below, require_sorted

NOTHING = -1  # the right child of a phrase that is one word
GAPS = 5  # of 0 to 3 words, and longer
PLACES = "OBIES"  # of a word in a base noun phrase
ISLANDS = ("words", "chunks")
NEIGHBOUR_SCALE = 16
MOST_SYMBOLS = 8000


@dataclass(frozen=True, eq=False)
class Grammar:
    phrases: list[list[str]]  # for each category, the labels that it stands for, from the top
    tags: list[str]
    families: I16  # the category of each tag
    categories: I16  # of each symbol, in order
    rules: I16  # (rules, 3) parent, left and right, sorted by left child
    log_probabilities: F32  # of each rule, given its parent
    roots: F32  # the probability that a tree has each symbol at its top
    counts: F32  # how often each symbol occurs for each word of the treebank
    tag_shares: U8  # (tags, most symbols of a family) P(symbol | tag), in 255ths
    entries: I64  # sorted; a word's hash · tags + its tag
    entry_shares: U8  # likewise P(symbol | word, tag)
    place_shares: F32  # (PLACES, tag symbols) P(place | symbol)
    sure_words: I64  # sorted hashes of the words that have one likely tag
    neighbours: I8  # (ISLANDS, direction, island's family or none, GAPS, categories); see parsing/guides.py

    @cached_property
    def tag_symbols(self) -> int:
        return int(self.categories.searchsorted(self.families.max(), "right"))

    @cached_property
    def first_symbols(self) -> I32:
        """Of each category; and last, the number of symbols."""
        return self.categories.searchsorted(np.arange(len(self.phrases) + 1)).astype(np.int32)

    def stored(self) -> tuple[dict[str, Any], dict[str, Array]]:
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        settings = {name: values.pop(name) for name in ("phrases", "tags")}
        return settings, values | {"log_probabilities": self.log_probabilities.astype(np.float16)}

    @classmethod
    def restored(cls, settings: dict[str, Any], arrays: dict[str, Array]) -> "Grammar":
        widened: dict[str, Any] = arrays | {
            "log_probabilities": arrays["log_probabilities"].astype(np.float32)
        }
        grammar = cls(**settings, **widened)
        grammar._check()
        return grammar

    def _check(self) -> None:
        symbols, tags, names = len(self.categories), len(self.tags), sum(self.phrases, self.tags)
        require(
            0 < symbols <= MOST_SYMBOLS and tags and all(isinstance(n, str) and n for n in names), "symbols"
        )
        require_array(self.families, np.int16, (tags,), "the tags")
        require_array(self.categories, np.int16, (symbols,), "the symbols")
        require_below(np.append(self.families, self.categories), len(self.phrases), "categories")
        require(
            (np.diff(self.categories) >= 0).all() and (np.diff(self.first_symbols) > 0).all(), "categories"
        )
        require_array(self.rules, np.int16, (len(self.log_probabilities), 3), "the rules")
        parents, lefts, rights = self.rules.T
        require_below(
            np.concatenate([parents - self.tag_symbols, parents, lefts, rights[rights != NOTHING]]),
            symbols,
            "rules",
        )
        require((np.diff(lefts) >= 0).all() and (lefts[rights == NOTHING] < self.tag_symbols).all(), "rules")
        require(self.log_probabilities.ndim == 1 and (self.log_probabilities <= 0).all(), "probabilities")
        for shares in (self.roots, self.counts):
            require_array(shares, np.float32, (symbols,), "the symbols' counts")
        require((self.counts > 0).all() and (self.roots >= 0).all(), "counts")
        families = int(self.families.max()) + 1
        widest = int(np.diff(self.first_symbols)[:families].max())
        require_array(self.tag_shares, np.uint8, (tags, widest), "the tags' shares")
        require_array(self.entry_shares, np.uint8, (len(self.entries), widest), "the words' shares")
        require_array(self.place_shares, np.float32, (len(PLACES), self.tag_symbols), "the places' shares")
        require((self.place_shares > 0).all(), "shares of places")
        require_sorted(self.entries, np.int64, "the words")
        require_sorted(self.sure_words, np.int64, "the words")
        require_array(
            self.neighbours,
            np.int8,
            (len(ISLANDS), 2, families + 1, GAPS, len(self.phrases)),
            "the distances",
        )
