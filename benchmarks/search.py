"""How often a query misses its own sentence.

A query is two adjacent gold words, each of two or more Han characters. It is cut without context, and misses
unless all of its words are among the sentence's terms.
"""

from functools import partial
from itertools import pairwise

from benchmarks.accuracy import SUITE
from benchmarks.common import sentences, table
from segmenter import Segmenter
from segmenter.search import rivals


def queries_of(sentence):
    is_han = [len(word) > 1 and all("一" <= c <= "鿿" for c in word) for word in sentence.words]
    return [
        a + b for (a, b), both in zip(pairwise(sentence.words), pairwise(is_han), strict=True) if all(both)
    ]


def misses(gold, cut_many, search_many):
    """The percentage of queries that miss, and the terms for each character."""
    indexed, queries = list(search_many([s.text for s in gold])), list(map(queries_of, gold))
    cuts = iter(cut_many([query for own in queries for query in own]))
    missed = sum(
        not set(next(cuts)) <= set(terms) for terms, own in zip(indexed, queries, strict=True) for _ in own
    )
    return 100 * missed / sum(map(len, queries)), sum(map(len, indexed)) / sum(len(s.text) for s in gold)


def rows():
    import jieba

    jieba.setLogLevel("ERROR")
    ours = Segmenter()
    systems = {
        "segmenter": (ours.cut_many, lambda texts: ours.cut_many(texts, mode="search")),
        "jieba": (lambda texts: map(jieba.lcut, texts), lambda texts: map(jieba.lcut_for_search, texts)),
        "jieba, `HMM=False`": tuple(
            partial(map, partial(cut, HMM=False)) for cut in (jieba.lcut, jieba.lcut_for_search)
        ),
    }
    dev = sentences("sxu")[::4] + sentences("gsd") + sentences("medical")
    suite = [sentence for name in SUITE for sentence in sentences(name, "test")]
    for name, pair in systems.items():
        yield name, *misses(dev, *pair), *misses(suite, *pair)


def favour_rows():
    dev = sentences("sxu")[::4] + sentences("gsd") + sentences("medical")
    ours = Segmenter()
    chosen = rivals.FAVOURS
    for rivals.FAVOURS in ((0,), (1.5,), (0.75, 2), (1, 2.5), (1.25, 3), (0.75, 1.5, 3)):
        yield rivals.FAVOURS, *misses(dev, ours.cut_many, lambda texts: ours.cut_many(texts, mode="search"))
    rivals.FAVOURS = chosen


def main():
    table(
        "The favour given to rival words, on dev", ["Nats", "Misses, %", "Terms a character"], favour_rows()
    )
    table(
        "Search",
        ["", "Dev: misses, %", "Terms a character", "The suite: misses, %", "Terms a character"],
        rows(),
    )
