"""Splitting each category into symbols, by expectation maximisation (Matsuzaki, Miyao and Tsujii, 2005).

The trees are known and their nodes' symbols hidden. As in Petrov and others (2006), categories are split in
two a few times over, and a symbol's rules are smoothed toward those of its category's other symbols.
A rare rule also backs off to independent symbols, as in Cohen and others (2013).
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import F64, I64, Array, Matrix, spread
from segmenter.native import kernel
from segmenter.parsing.grammar import NOTHING
from segmenter.parsing.training.binarising import Nodes

_SHARP_ITERATIONS = 6
_SYMBOL_PRIOR = 2.0  # uses of a rule


@dataclass(frozen=True)
class Refinement:
    """`python -m benchmarks parser_tuning` finds these again."""

    splits: int = 3
    iterations: int = 30  # after each split
    nodes_a_symbol: int = 80  # a category is split only while each symbol keeps as many
    smoothing: float = 0.05  # the share of a rule's probability that is its category's mean
    rule_prior: float = 4.0  # a rule of n uses trusts its own counts by √n / (√n + this)
    word_prior: float = 8.0  # occurrences; it smooths a word's symbols toward its tag's
    sharpness: float = 1.3  # an exponent in the last iterations, since a search takes one derivation
    least_uses: float = 0.02  # rules that are expected less often in the treebank are pruned


class Trees(NamedTuple):
    """What the inside-outside pass reads. The last node stands for NOTHING, with one symbol."""

    children: Matrix[I64]
    sizes: I64  # how many symbols each node may have
    rules: I64  # where its rule's (parent, left, right) block of probabilities starts


@kernel
def _inside(trees: Trees, chances: F64, inside: Matrix[F64]) -> None:
    """Each node's P(words below | symbol), up to a factor. Those of words are given."""
    for node in range(len(trees.rules)):
        left, right, at, total = trees.children[node, 0], trees.children[node, 1], trees.rules[node], 0.0
        if left != NOTHING:
            for a in range(trees.sizes[node]):
                own = 0.0
                for b in range(trees.sizes[left]):
                    for c in range(trees.sizes[right]):
                        own += chances[at] * inside[left, b] * inside[right, c]
                        at += 1
                inside[node, a] = own
                total += own
            for a in range(trees.sizes[node]):
                inside[node, a] /= total


@kernel
def _outside(trees: Trees, chances: F64, inside: Matrix[F64], posterior: Matrix[F64], uses: F64) -> None:
    """From the top nodes' P(symbol | tree) down to all, adding up each rule's expected uses."""
    for node in range(len(trees.rules) - 1, -1, -1):
        left, right, first = trees.children[node, 0], trees.children[node, 1], trees.rules[node]
        for a in range(trees.sizes[node] if left != NOTHING else 0):
            at, total = first, 1e-300
            for b in range(trees.sizes[left]):
                for c in range(trees.sizes[right]):
                    total += chances[at] * inside[left, b] * inside[right, c]
                    at += 1
            for b in range(trees.sizes[left]):
                share, sum_of_row = posterior[node, a] / total * inside[left, b], 0.0
                for c in range(trees.sizes[right]):
                    used = share * chances[first] * inside[right, c]
                    uses[first] += used
                    posterior[right, c] += used
                    sum_of_row += used
                    first += 1
                posterior[left, b] += sum_of_row


def _sums(groups: Array, rows: F64, size: int) -> F64:
    return np.stack([np.bincount(groups, column, size) for column in rows.T], axis=1)


def _normalised(rows: F64) -> F64:
    return rows / np.maximum(rows.sum(axis=1, keepdims=True), 1e-300)


class Refiner:
    """Arrays by symbol are (categories, most symbols). `entries` has each word's entry, or -1."""

    def __init__(self, nodes: Nodes, entries: I64, settings: Refinement, seed: int) -> None:
        self._nodes = nodes
        self._entries = entries
        self._settings = settings
        self._random = np.random.default_rng(seed)
        self._is_word, categories = nodes.children[:, 0] == NOTHING, np.append(nodes.categories, NOTHING)
        triples = np.column_stack([nodes.categories, categories[nodes.children]])[~self._is_word]
        self._rules, self._rule_of = np.unique(triples, axis=0, return_inverse=True)
        self.sizes = np.ones(len(nodes.names) + 1, np.int64)  # the last is NOTHING's
        self._lay_out()
        self._maximise(np.bincount(self._rule_of).astype(np.float64), np.ones((len(nodes.categories), 1)))

    def _lay_out(self) -> None:
        """List each rule's refinements: its categories, and the index of each symbol in its category."""
        shapes = self.sizes[self._rules]
        blocks = shapes.prod(axis=1)
        self._starts, self._rule = blocks.cumsum() - blocks, np.arange(len(blocks)).repeat(blocks)
        within, (_, lefts, rights) = spread(0 * blocks, blocks), shapes[self._rule].T
        self.categories = self._rules[self._rule]
        self.indices = np.stack(
            [within // (lefts * rights), within // rights % lefts, within % rights], axis=1
        )
        self._parents = self.categories[:, 0] * self.sizes.max() + self.indices[:, 0]
        self._for_first_parent = self._starts[self._rule] + within % (lefts * rights)

    def _backed_off(self, uses: F64) -> F64:
        """A rare rule's three symbols count as independent, and a rarer one's as those of any rule."""
        totals, width = np.bincount(self._rule, uses), self.counts.shape[1]
        trust = np.sqrt(totals) / (np.sqrt(totals) + self._settings.rule_prior)
        anywhere, apart = np.vstack([_normalised(self.counts), np.eye(1, width)]), totals[self._rule]
        for categories, indices in zip(self._rules.T, self.indices.T, strict=True):
            cells = self._rule * width + indices
            own = np.bincount(cells, uses, len(totals) * width).reshape(-1, width)
            smoothed = (own + _SYMBOL_PRIOR * anywhere[categories]) / (totals[:, None] + _SYMBOL_PRIOR)
            apart *= smoothed.take(cells)
        return apart + trust[self._rule] * (uses - apart)

    def _maximise(self, uses: F64, posterior: F64) -> None:
        nodes, settings, words = self._nodes, self._settings, posterior[self._is_word]
        exists = np.arange(posterior.shape[1]) < self.sizes[:-1, None]
        self.counts = _sums(nodes.categories, posterior, len(exists)) + 1e-6 * exists
        self.roots = _sums(nodes.categories[nodes.tops], posterior[nodes.tops], len(exists)) / len(nodes.tops)
        uses = self._backed_off(uses)
        own = uses / np.bincount(self._parents, uses).take(self._parents)
        mean = (
            np.bincount(self._for_first_parent, own)[self._for_first_parent]
            / self.sizes[self.categories[:, 0]]
        )
        self.chances = own + settings.smoothing * (mean - own)
        by_family = _normalised(self.counts)[nodes.families]
        self.tag_shares = _normalised(
            _sums(nodes.word_tags, words, len(nodes.tags)) + settings.word_prior * by_family
        )
        self.word_posteriors = words
        known, tags = self._entries >= 0, np.zeros(self._entries.max() + 1, np.int64)
        tags[self._entries[known]] = nodes.word_tags[known]
        by_entry = _sums(self._entries[known], words[known], len(tags))
        self.entry_shares = _normalised(by_entry + settings.word_prior * self.tag_shares[tags])

    def _word_scores(self) -> F64:
        shares, known = self.tag_shares[self._nodes.word_tags], self._entries >= 0
        shares[known] = self.entry_shares[self._entries[known]]
        families = self._nodes.categories[self._is_word]
        return shares / np.maximum(_normalised(self.counts), 1e-300)[families]

    def _expect(self, words: F64) -> tuple[F64, F64]:
        nodes, rules = self._nodes, np.zeros(len(self._is_word), np.int64)
        rules[~self._is_word] = self._starts[self._rule_of]
        trees = Trees(nodes.children, self.sizes[np.append(nodes.categories, NOTHING)], rules)
        inside, posterior = np.zeros((2, len(rules) + 1, words.shape[1]))
        inside[:-1][self._is_word], inside[NOTHING, 0], uses = words, 1, np.zeros(len(self.chances))
        _inside(trees, self.chances, inside)
        posterior[nodes.tops] = _normalised(inside[nodes.tops] * self.roots[nodes.categories[nodes.tops]])
        _outside(trees, self.chances, inside, posterior, uses)
        return uses, posterior[:-1]

    def _split(self) -> None:
        """Symbol i becomes i and i + size, which share its rules but for some noise."""
        old, starts, words = self.sizes, self._starts, self._word_scores()
        is_common = np.bincount(self._nodes.categories) >= 2 * old[:-1] * self._settings.nodes_a_symbol
        self.sizes = old * np.append(1 + is_common, 1)
        self._lay_out()
        (a, b, c), (_, lefts, rights) = (self.indices % old[self.categories]).T, old[self.categories].T
        chances = self.chances[starts[self._rule] + (a * lefts + b) * rights + c]
        chances *= self._random.uniform(0.5, 1.5, len(chances))
        self.chances = chances / np.bincount(self._parents, chances).take(self._parents)
        was = np.arange(self.sizes.max()) % old[:-1, None]
        self.roots = np.take_along_axis(self.roots, was, axis=1)
        self._maximise(
            *self._expect(np.take_along_axis(words, was[self._nodes.categories[self._is_word]], axis=1))
        )

    def refine(self, advance: Callable[[float], object]) -> None:
        splits, iterations = self._settings.splits, self._settings.iterations
        for done in range(splits * iterations):
            advance(done / (splits * iterations))
            if done % iterations == 0:
                self._split()
            power = self._settings.sharpness if done >= splits * iterations - _SHARP_ITERATIONS else 1
            self.chances = self.chances**power
            self._maximise(*self._expect(self._word_scores() ** power))
