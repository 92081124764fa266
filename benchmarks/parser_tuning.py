"""The parser's constants, one at a time, on Sinica's dev lines."""

from dataclasses import asdict, replace

from benchmarks.common import sentences, table
from segmenter.api.loading import load_model
from segmenter.parsing.clauses import Method
from segmenter.parsing.guides import Effort
from segmenter.parsing.parser import Parser
from segmenter.parsing.scores import score_search
from segmenter.parsing.training.grammar import read_grammar
from segmenter.parsing.training.refining import Refinement

REFINEMENTS = {
    "splits": (0, 2, 4),
    "iterations": (15, 60),
    "nodes_a_symbol": (30, 250),
    "smoothing": (0.001, 0.2),
    "rule_prior": (0, 12),
    "word_prior": (2, 30),
    "sharpness": (1, 2),
    "least_uses": (0.005, 0.1),
}
EFFORTS = {"word_cost": (0, 0.6), "beam": (3, 8), "crossing_cost": (0, 4)}


def variants(defaults, changes):
    yield str(asdict(defaults)), defaults
    for name, values in changes.items():
        yield from ((f"{name} = {value}", replace(defaults, **{name: value})) for value in values)


def row(name, model, method):
    record = score_search(sentences("sinica", "dev"), Parser(model), method)
    return name, 100 * record["f1"], record["edges"] // record["trees"]


def main():
    model, headers = load_model("sinica", "parse"), ["Setting", "F1", "Edges a clause"]
    methods = (
        (name, Method("island", "chunks" if name.startswith("crossing") else "words", effort=e))
        for name, e in variants(Effort(), EFFORTS)
    )
    table("The island search", headers, (row(name, model, method) for name, method in methods))
    grammars = (
        (name, read_grammar(sentences("sinica"), model.tagger.folding, each))
        for name, each in variants(Refinement(), REFINEMENTS)
    )
    table(
        "The grammar",
        headers,
        (row(name, replace(model, grammar=g), Method("exhaustive")) for name, g in grammars),
    )
