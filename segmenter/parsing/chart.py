"""The chart that both searches fill, and the trees that are read off it.

An edge is a symbol over a span: a word's tag, a phrase, or a partial phrase. The chart holds the log
probability of each edge's best derivation. A word's scores are ratios, P(symbol | word) / P(symbol).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import F32, I16, I32, Array
from segmenter.files.corpora.trees import Tree
from segmenter.parsing.grammar import NOTHING, Grammar

ABSENT = -np.inf
_FRAGMENT_COST = 4.0  # nats; it prefers few fragments to many


class RuleIndex(NamedTuple):
    """The binary rules by one of their symbols: those of symbol s are from starts[s] to starts[s + 1]."""

    starts: I32
    parents: I16
    lefts: I16
    rights: I16
    scores: F32

    @classmethod
    def of(cls, grammar: Grammar, by: int) -> "RuleIndex":
        """`by` is 0 for the parent, 1 for the left child and 2 for the right."""
        binary = (grammar.rules[:, 2] != NOTHING).nonzero()[0]
        order = binary[np.argsort(grammar.rules[binary, by], kind="stable")]
        starts = (
            grammar.rules[order, by].searchsorted(np.arange(len(grammar.categories) + 1)).astype(np.int32)
        )
        parents, lefts, rights = grammar.rules[order].T.copy()
        return cls(starts, parents, lefts, rights, grammar.log_probabilities[order])


class Charts:
    """Starts and reads the charts of one grammar."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar, unary = grammar, grammar.rules[:, 2] == NOTHING
        self.by_parent, self.by_left, self.by_right = (RuleIndex.of(grammar, by) for by in range(3))
        self._above, self._below = grammar.rules[unary, :2].T.astype(np.int64)
        self._unary_scores = grammar.log_probabilities[unary]
        with np.errstate(divide="ignore"):
            self.roots, priors = np.log(grammar.roots), np.log(grammar.counts)
        self._chains = [grammar.phrases[category] for category in grammar.categories.tolist()]
        is_whole = np.array(
            [bool(chain) or at < grammar.tag_symbols for at, chain in enumerate(self._chains)]
        )
        self._as_fragment = np.where(is_whole, priors - _FRAGMENT_COST, ABSENT)

    def started(self, words: F32) -> F32:
        """(first word, end, symbol), with the edges of single words: their tags, and phrases of one word."""
        chart = np.full((len(words), len(words) + 1, len(self.roots)), ABSENT, np.float32)
        for at, scores in enumerate(words):
            chart[at, at + 1, : len(scores)] = scores
            np.maximum.at(chart[at, at + 1], self._above, scores.take(self._below) + self._unary_scores)
        return chart

    def best(self, chart: F32) -> tuple[int, float]:
        """The top symbol of the best whole tree, and its score, which is ABSENT if there is none."""
        totals = chart[0, -1] + self.roots
        return int(totals.argmax()), float(totals.max())

    def nodes(
        self, chart: F32, first: int, end: int, symbol: int, leaves: Sequence[dict[int, Tree]]
    ) -> list[Tree]:
        """An edge's tree, or a partial phrase's children. `leaves` has each word by its tags' families."""
        if symbol < self._grammar.tag_symbols:
            return [leaves[first][self._grammar.categories[symbol]]]
        if end == first + 1:
            own = (self._above == symbol).nonzero()[0]
            child = self._below[
                own[(chart[first, end].take(self._below[own]) + self._unary_scores[own]).argmax()]
            ]
            nodes = self.nodes(chart, first, end, child, leaves)
        else:
            # Finding the best derivation again costs less than storing one for every edge.
            rules, own_rules = self.by_parent, slice(*self.by_parent.starts[symbol : symbol + 2])
            lefts, rights = rules.lefts[own_rules], rules.rights[own_rules]
            totals = chart[first, first + 1 : end].take(lefts, axis=1) + chart[first + 1 : end, end].take(
                rights, axis=1
            )
            split, rule = divmod(int((totals + rules.scores[own_rules]).argmax()), len(lefts))
            nodes = self.nodes(chart, first, first + 1 + split, lefts[rule], leaves)
            nodes += self.nodes(chart, first + 1 + split, end, rights[rule], leaves)
        for label in reversed(self._chains[symbol]):
            nodes = [Tree(label, tuple(nodes))]
        return nodes

    def fragments(self, chart: F32, leaves: Sequence[dict[int, Tree]]) -> list[Tree]:
        """The best row of whole phrases and words that covers the clause."""
        totals, firsts = np.zeros(len(chart) + 1), [0]
        for end in range(1, len(chart) + 1):
            ways: Array = totals[:end] + (chart[:end, end] + self._as_fragment).max(axis=1)
            totals[end] = ways.max()
            firsts.append(int(ways.argmax()))
        found, end = list[Tree](), len(chart)
        while end:
            symbol = int((chart[firsts[end], end] + self._as_fragment).argmax())
            found, end = self.nodes(chart, firsts[end], end, symbol, leaves) + found, firsts[end]
        return found
