"""How promising it is for an edge to grow, for the island search.

The *local* model asks how often a symbol is followed (or preceded) by a sibling that begins (or ends) with
the adjacent word's tags. The *neighbouring* model multiplies that by a ratio for the nearest island and the
gap to it: how often the treebank has the category grow toward such an island, over how often the local model
expects it. Both counts are smoothed alike, so with little evidence the local model decides.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from segmenter.base.arrays import F32, I64, Array, Bools
from segmenter.files.corpora.trees import Bracket
from segmenter.parsing.chart import ABSENT
from segmenter.parsing.corners import corner_table
from segmenter.parsing.grammar import GAPS, ISLANDS, NEIGHBOUR_SCALE, NOTHING, Grammar
from segmenter.parsing.island_search import LEFT, RIGHT, Guide

GUIDES = ("local", "neighbouring")


@dataclass(frozen=True)
class Effort:
    """`python -m benchmarks parser_tuning` finds these again."""

    word_cost: float = 0.3  # nats off an edge's merit for each word, lest long edges starve short ones
    beam: float = 5.0
    crossing_cost: float = 2.0  # for an edge that crosses a chunk


def sibling_counts(grammar: Grammar) -> F32:
    """(2, tag symbols, symbols): how often, for each word, a symbol grows that way over each tag."""
    size, binary = len(grammar.categories), grammar.rules[:, 2] != NOTHING
    parents, lefts, rights = grammar.rules[binary].T.astype(np.int64)
    uses = grammar.counts.take(parents) * np.exp(grammar.log_probabilities[binary])
    pairs = np.bincount(lefts * size + rights, uses, size * size).reshape(size, size)
    tables = pairs.T @ corner_table(grammar, last=True), pairs @ corner_table(grammar, last=False)
    return np.stack([table.T for table in tables]).astype(np.float32)


def nearest_islands(is_island: Bools, families: Array, no_family: int) -> tuple[I64, I64]:
    """(2, words + 1) each: to the left and right of each place, the nearest island's family and the gap."""
    places = np.arange(len(is_island) + 1)
    islands = np.concatenate([[-1], is_island.nonzero()[0], [len(is_island)]])
    after = islands.searchsorted(places)
    nearest = np.stack([islands[after - 1], islands[after]])
    gaps = np.stack([places - 1 - nearest[LEFT], nearest[RIGHT] - places])
    return np.append(families, no_family).take(nearest), np.minimum(gaps, GAPS - 1)


def in_chunks(chunks: Sequence[Bracket], words: int) -> Bools:
    inside = np.zeros(words, np.bool_)
    for first, end, _ in chunks:
        inside[first:end] = True
    return inside


class Guides:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar, self._siblings = grammar, sibling_counts(grammar)

    def guide(
        self,
        words: F32,
        is_island: Bools,
        chunks: Sequence[Bracket],
        islands: str,
        model: str,
        effort: Effort,
    ) -> Guide:
        """From each word's scores. Without any island, the search starts from the first word."""
        grammar, size, ratios = self._grammar, len(words), np.exp(words)
        is_island = is_island if is_island.any() else np.arange(size) == 0
        growth = np.full((2, size + 1, len(grammar.categories)), ABSENT, np.float32)
        with np.errstate(divide="ignore"):
            growth[LEFT, 1:], growth[RIGHT, :-1] = np.log(ratios @ self._siblings)
        if model == "neighbouring":
            likeliest = grammar.categories.take((ratios * grammar.counts[: ratios.shape[1]]).argmax(axis=1))
            table = grammar.neighbours[ISLANDS.index(islands)]
            seen = table[[[LEFT], [RIGHT]], *nearest_islands(is_island, likeliest, table.shape[1] - 1)]
            growth += seen.take(grammar.categories, axis=2) / np.float32(NEIGHBOUR_SCALE)
        firsts, ends = np.arange(size)[:, None], np.arange(size + 1)
        crosses = np.zeros((size, size + 1), np.bool_)
        for first, end, _ in chunks:
            crosses |= (firsts < first) & (first < ends) & (ends < end)
            crosses |= (first < firsts) & (firsts < end) & (end < ends)
        spans = -effort.word_cost * (ends - firsts) - effort.crossing_cost * crosses
        return Guide(np.append(0, is_island.cumsum()), growth, spans.astype(np.float32), float(effort.beam))
