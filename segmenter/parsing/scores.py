"""Scoring a parser. Every phrase counts, with the root; a word's tag does not, and nor does ROOT."""

import time
from collections.abc import Sequence
from statistics import fmean
from typing import Any

from segmenter.cutting.settings import Settings
from segmenter.files.corpora.sentence import Sentence
from segmenter.files.corpora.trees import ROOT, Bracket, Tree, base_noun_phrases, brackets
from segmenter.parsing.chart import ABSENT
from segmenter.parsing.clauses import Method
from segmenter.parsing.parser import Parser
from segmenter.tagging.span_counts import in_characters
from segmenter.training.counts import Counts


def _phrases(tree: Tree | None) -> list[Bracket]:
    """By characters, so that trees over different words compare."""
    assert tree
    words = ["".join(leaf.text.split()) for leaf in tree.leaves()]
    return [phrase for phrase in in_characters(words, brackets(tree)) if phrase[2] != ROOT]


def _counts(gold: Sequence[Sentence], trees: Sequence[Tree]) -> list[Counts]:
    return [Counts.of_bags(_phrases(s.tree), _phrases(tree)) for s, tree in zip(gold, trees, strict=True)]


def score_search(gold: Sequence[Sentence], parser: Parser, method: Method) -> dict[str, Any]:
    """From the gold words and tags."""
    clauses = list(parser.labelled([s.words for s in gold], [s.tags or [] for s in gold]))
    parser.clauses.parse(clauses[0], method)  # so that loading is not timed
    start = time.perf_counter()
    parses = [parser.clauses.parse(clause, method) for clause in clauses]
    seconds, counts = time.perf_counter() - start, _counts(gold, [parse.tree for parse in parses])

    def chunk_f1(found: Sequence[Sequence[Bracket]]) -> float:
        return Counts.total(map(Counts.of_sets, (s.chunks or [] for s in gold), found)).f1

    return Counts.total(counts).scores() | {
        "exact_match": fmean(each.gold == each.predicted == each.correct for each in counts),
        "coverage": fmean(parse.score > ABSENT for parse in parses),
        "edges": sum(parse.edges for parse in parses),
        "trees": len(gold),
        "seconds": seconds,
        "chunker_f1": chunk_f1([clause.chunks for clause in clauses]),
        "noun_phrase_f1": chunk_f1([base_noun_phrases(parse.tree) for parse in parses]),
    }


def score_parser(gold: Sequence[Sentence], parser: Parser, method: Method) -> dict[str, Any]:
    record = score_search(gold, parser, method)
    inputs = {
        "from_words": [s.words for s in gold],
        "from_raw_text": parser.cutter(Settings(parser.model.segmenter))([s.text for s in gold]),
    }
    for name, words in inputs.items():
        trees = [parse.tree for parse in parser.parse(words, None, method)]
        record[name] = Counts.total(_counts(gold, trees)).scores()
    return record
