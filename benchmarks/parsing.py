"""The bundled parser on Sinica's test lines: each search, and NLTK's speed on the same grammar."""

import math
from functools import partial

import numpy as np

import segmenter
from benchmarks.common import sentences, table
from benchmarks.timing import alternate_calls, seconds_of
from segmenter.api.loading import load_model
from segmenter.parsing.clauses import Method
from segmenter.parsing.grammar import ISLANDS, NOTHING
from segmenter.parsing.guides import GUIDES
from segmenter.parsing.parser import parser_of
from segmenter.parsing.scores import score_search

NLTK_LENGTHS = (2, 3, 4, 5)  # it takes minutes for a longer clause


def search_rows(parser, gold):
    methods = {"Exhaustive": Method("exhaustive")}
    methods |= {f"Islands: {i}; guide: {g}": Method("island", i, g) for i in ISLANDS for g in GUIDES}
    for name, method in methods.items():
        record = score_search(gold, parser, method)
        shares = (100 * record[key] for key in ("precision", "recall", "f1", "exact_match", "coverage"))
        yield name, *shares, round(record["edges"] / len(gold)), 1000 * record["seconds"] / len(gold)


def nltk_parser(grammar, scores):
    """The same rules. Each word is a terminal of its own, with our scores, so only one clause's are there."""
    from nltk import CFG, Nonterminal, ViterbiParser
    from nltk.grammar import ProbabilisticProduction as Rule

    symbols, top = list(map(Nonterminal, range(len(grammar.categories)))), Nonterminal("top")
    rules = [
        Rule(
            symbols[parent], [symbols[child] for child in children if child != NOTHING], prob=math.exp(score)
        )
        for (parent, *children), score in zip(grammar.rules.tolist(), grammar.log_probabilities, strict=True)
    ]
    rules += [Rule(top, [symbols[at]], prob=float(grammar.roots[at])) for at in grammar.roots.nonzero()[0]]
    rules += [
        Rule(symbols[at], [str(word)], prob=math.exp(scores[word, at]))
        for word, at in np.argwhere(scores > -np.inf)
    ]
    return ViterbiParser(CFG(top, rules, calculate_leftcorners=False), max_time=None)


def speed_rows(parser, gold):
    for length in NLTK_LENGTHS:
        sentence = next(each for each in gold if len(each.words) == length)
        clause, found = next(parser.labelled([sentence.words], [sentence.tags])), []
        theirs = nltk_parser(
            parser.model.grammar,
            parser.clauses.words.scores(clause.words, clause.choices, clause.in_phrases)[0],
        )
        peer = seconds_of(partial(found.extend, theirs.parse(list(map(str, range(length))))))
        searches = {
            name: partial(parser.clauses.parse, clause, Method(name)) for name in ("exhaustive", "island")
        }
        if not math.isclose(math.log(found[0].prob()), searches["exhaustive"]().score, abs_tol=1e-3):
            raise RuntimeError("NLTK found a tree of another probability")
        yield length, peer, *(f"{peer / seconds:,.0f}×" for seconds in alternate_calls(searches).values())


def main():
    parser, gold = parser_of(load_model("sinica", "parse")), sentences("sinica", "test")
    headers = [
        "Search",
        "Precision",
        "Recall",
        "F1",
        "Exact match",
        "Coverage",
        "Edges a clause",
        "ms a clause",
    ]
    table("Parsing from gold tags", headers, search_rows(parser, gold))
    (record,) = segmenter.evaluate("sinica", task="parse")
    others = {"From gold words": record["from_words"]["f1"], "From raw text": record["from_raw_text"]["f1"]}
    others |= {
        "Base noun phrases, from the trees": record["noun_phrase_f1"],
        "… from the chunker": record["chunker_f1"],
    }
    table("With the default search", ["", "F1"], ((name, 100 * f1) for name, f1 in others.items()))
    table("Against NLTK", ["Words", "NLTK's seconds", "Exhaustive", "Island"], speed_rows(parser, gold))
