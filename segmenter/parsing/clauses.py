"""Parsing one clause, by either search."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import F32, Array
from segmenter.base.errors import OptionError, require_choice
from segmenter.files.corpora.trees import ROOT, Bracket, Tree
from segmenter.parsing.chart import ABSENT, Charts
from segmenter.parsing.cky import fill_chart
from segmenter.parsing.grammar import ISLANDS, Grammar
from segmenter.parsing.guides import GUIDES, Effort, Guides, in_chunks
from segmenter.parsing.island_search import Rules, grow_islands, new_search, rules_of
from segmenter.parsing.words import Choices, WordScorer
from segmenter.text.folding import Folding

LONGEST = 60  # words. Time grows with the cube of a clause's length, so a longer one is parsed in pieces
_PIECE = 20


@dataclass(frozen=True)
class Method:
    search: str = "island"
    islands: str = "words"
    guide: str = "local"
    effort: Effort = field(default_factory=Effort)

    @classmethod
    def of(cls, search: str | None, islands: str | None, guide: str | None) -> "Method":
        if search == "exhaustive" and (islands or guide):
            raise OptionError("--islands and --guide are for --search island.")
        return cls(search or cls.search, islands or cls.islands, guide or cls.guide)

    def __post_init__(self) -> None:
        require_choice("search", self.search, ("island", "exhaustive"))
        require_choice("islands", self.islands, ISLANDS)
        require_choice("guide", self.guide, GUIDES)


class Clause(NamedTuple):
    words: Sequence[str]
    choices: Sequence[Choices]
    chunks: Sequence[Bracket] = ()
    in_phrases: Array | None = None  # (words, PLACES), from the chunker
    labels: Sequence[str] | None = None  # the user's tags, which the leaves keep

    def part(self, first: int, end: int) -> "Clause":
        chunks = [(a - first, b - first, label) for a, b, label in self.chunks if first <= a and b <= end]
        return Clause(
            self.words[first:end],
            self.choices[first:end],
            chunks,
            None if self.in_phrases is None else self.in_phrases[first:end],
            self.labels and self.labels[first:end],
        )


class Parse(NamedTuple):
    tree: Tree  # ROOT over fragments, if there is no whole one
    edges: int
    score: float = ABSENT  # of a whole tree


def under_root(parts: Sequence[Parse]) -> Parse:
    """A part that is a ROOT already gives its children."""
    trees = [part.tree for part in parts]
    nodes = (tree.children if tree.label == ROOT and tree.children else [tree] for tree in trees)
    return Parse(Tree(ROOT, tuple(chain.from_iterable(nodes))), sum(part.edges for part in parts))


class ClauseParser:
    def __init__(self, grammar: Grammar, folding: Folding) -> None:
        self._grammar, self.charts, self.words = grammar, Charts(grammar), WordScorer(grammar, folding)

    @cached_property
    def _for_islands(self) -> tuple[Rules, Guides]:
        return rules_of(self.charts), Guides(self._grammar)

    def _chart(self, clause: Clause, method: Method) -> F32:
        scores, is_island = self.words.scores(clause.words, clause.choices, clause.in_phrases)
        chart = self.charts.started(scores)
        if method.search == "exhaustive":
            fill_chart(chart, self.charts.by_left)
            return chart
        (rules, guides), chunks = self._for_islands, clause.chunks if method.islands == "chunks" else ()
        is_island = in_chunks(chunks, len(scores)) if method.islands == "chunks" else is_island
        guide = guides.guide(scores, is_island, chunks, method.islands, method.guide, method.effort)
        grow_islands(new_search(chart), rules, guide)
        return chart

    def _leaves(self, clause: Clause) -> list[dict[int, Tree]]:
        return [
            {
                self.words.family_of(tag): Tree(clause.labels[at] if clause.labels else tag, text=word)
                for tag in reversed(choices)
            }
            for at, (word, choices) in enumerate(zip(clause.words, clause.choices, strict=True))
        ]

    def parse(self, clause: Clause, method: Method, whole: bool = True) -> Parse:
        if (size := len(clause.words)) > LONGEST:
            parts = [self.parse(clause.part(at, at + _PIECE), method, False) for at in range(0, size, _PIECE)]
            return under_root(parts)
        chart, leaves = self._chart(clause, method), self._leaves(clause)
        edges, (top, score) = int(np.count_nonzero(chart > ABSENT)), self.charts.best(chart)
        if score > ABSENT and whole:
            return Parse(self.charts.nodes(chart, 0, size, top, leaves)[0], edges, score)
        return Parse(Tree(ROOT, tuple(self.charts.fragments(chart, leaves))), edges)
