import math
import random
from functools import cache

import numpy as np
import pytest

from segmenter.api.loading import load_model
from segmenter.files.corpora.reading import read_corpus
from segmenter.files.corpora.trees import ROOT, brackets
from segmenter.parsing.agenda import new_agenda, offer, take_best
from segmenter.parsing.clauses import LONGEST, Clause, Method
from segmenter.parsing.corners import components, corner_table
from segmenter.parsing.grammar import ISLANDS, NOTHING
from segmenter.parsing.guides import GUIDES, Effort, nearest_islands
from segmenter.parsing.parser import parser_of
from segmenter.parsing.training.binarising import binarised
from segmenter.parsing.training.refining import Refinement, Refiner


@pytest.fixture(scope="module", params=["toy", "sinica"])
def parser(request, toy_parser):
    return parser_of(load_model(toy_parser if request.param == "toy" else "sinica", "parse"))


def random_clauses(parser, count, longest):
    """Of any tags in any order, so that some have no parse, and with islands and chunks anywhere."""
    picker = random.Random(0)
    tags = [t for t in parser.model.grammar.tags if ("[" not in t and t[1:2] < "3") or t[1].isalpha()]
    for _ in range(count):
        words = picker.choices(["猫", "的", "我們", "魑", "魅"], k=picker.randint(1, longest))
        choices = [dict.fromkeys(picker.sample(tags, picker.randint(1, 3)), 0.3) for _ in words]
        first = picker.randrange(len(words))
        yield Clause(words, choices, [(first, min(first + 2, len(words)), "NP")][: picker.randint(0, 1)])


def test_cky_finds_the_best_derivation(toy_parser):
    parser = parser_of(load_model(toy_parser, "parse"))
    grammar = parser.model.grammar
    for clause in random_clauses(parser, 40, 4):
        scores = parser.clauses.words.scores(clause.words, clause.choices)[0]

        @cache
        def best(symbol, first, end, scores=scores):
            if symbol < grammar.tag_symbols:
                return scores[first, symbol] if end == first + 1 else -math.inf
            own, ways = grammar.rules[:, 0] == symbol, [-math.inf]
            for (_, left, right), score in zip(
                grammar.rules[own].tolist(), grammar.log_probabilities[own], strict=True
            ):
                if right == NOTHING:
                    ways.append(score + best(left, first, end))
                else:
                    ways += [
                        score + best(left, first, at) + best(right, at, end) for at in range(first + 1, end)
                    ]
            return max(ways)

        expected = max(
            math.log(grammar.roots[top]) + best(top, 0, len(scores)) for top in grammar.roots.nonzero()[0]
        )
        assert parser.clauses.parse(clause, Method("exhaustive")).score == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("guide", GUIDES)
@pytest.mark.parametrize("islands", ISLANDS)
def test_run_to_the_end_the_island_search_is_exact(parser, islands, guide):
    whole = 0
    for clause in random_clauses(parser, 120, 7):
        oracle = parser.clauses.parse(clause, Method("exhaustive"))
        found = parser.clauses.parse(clause, Method("island", islands, guide, Effort(beam=math.inf)))
        assert found.score == pytest.approx(oracle.score, abs=1e-3) and found.edges <= oracle.edges
        assert [leaf.text for leaf in found.tree.leaves()] == clause.words
        assert (found.tree.label == ROOT) == (found.score == -math.inf)
        whole += found.score > -math.inf
    assert 5 < whole < 120


@pytest.mark.parametrize("last", [False, True])
def test_corner_tables_against_sampling(parser, last):
    grammar, picker = parser.model.grammar, np.random.default_rng(0)
    table, (parents, lefts, rights) = corner_table(grammar, last), grammar.rules.T
    corners = np.where(rights != NOTHING, rights, lefts) if last else lefts
    chances = np.exp(grammar.log_probabilities, dtype=float)
    assert table.sum(axis=1) == pytest.approx(1, abs=1e-4)
    for start in np.argsort(-grammar.counts[grammar.tag_symbols :])[:4] + grammar.tag_symbols:
        symbols = np.full(20_000, start)
        while (symbol := symbols.max()) >= grammar.tag_symbols:
            own, here = parents == symbol, symbols == symbol
            symbols[here] = picker.choice(corners[own], here.sum(), p=chances[own] / chances[own].sum())
        assert np.bincount(symbols, minlength=grammar.tag_symbols) / len(symbols) == pytest.approx(
            table[start], abs=0.015
        )


def test_components_against_reachability():
    for seed in range(40):
        linked = np.random.default_rng(seed).random((9, 9)) < 0.17
        reaches, seen = np.linalg.matrix_power(linked | np.eye(9, dtype=bool), 9), set()
        for own in components(linked):
            seen.update(own)
            assert set(own) == set((reaches[own[0]] & reaches[:, own[0]]).nonzero()[0])
            assert set(reaches[own[0]].nonzero()[0]) <= seen
        assert len(seen) == 9


def test_the_agenda_gives_the_best_first():
    agenda, waiting, picker = new_agenda(50), {}, random.Random(0)
    for _ in range(2000):
        if waiting and picker.random() < 0.4:
            best = max(waiting.values())
            assert waiting.pop(take_best(agenda)) == best
        else:
            item = picker.randrange(50)
            waiting[item] = waiting.get(item, 0) + picker.randrange(100)
            offer(agenda, item, waiting[item])


def test_nearest_islands():
    families, gaps = nearest_islands(np.array([0, 1, 0, 0, 0, 0, 0, 1], bool), np.arange(10, 18), 99)
    assert families.tolist() == [[99, 99, *[11] * 6, 17], [11, 11, *[17] * 6, 99]]
    assert gaps.tolist() == [[0, 1, 0, 1, 2, 3, 4, 4, 0], [1, 0, 4, 4, 3, 2, 1, 0, 0]]


def test_refining_keeps_the_treebanks_counts(treebank):
    nodes = binarised([sentence.tree for sentence in read_corpus(treebank)])
    refiner = Refiner(nodes, np.full(len(nodes.word_tags), -1), Refinement(iterations=4), 0)
    refiner.refine(bool)
    assert refiner.sizes.max() > 2
    assert refiner.counts.sum(axis=1) == pytest.approx(np.bincount(nodes.categories), abs=1e-3)
    parents = refiner.categories[:, 0] * 100 + refiner.indices[:, 0]
    assert np.bincount(parents, refiner.chances)[parents] == pytest.approx(1)


def test_a_long_clause_gives_fragments(parser):
    words = ["猫", "看", "书"] * LONGEST
    tree = next(parser.parse([words], None, Method())).tree
    assert tree.label == ROOT and [leaf.text for leaf in tree.leaves()] == words and len(brackets(tree)) > 5
