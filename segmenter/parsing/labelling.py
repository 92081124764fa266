"""Giving each clause what the searches start from: its words' likely tags, and its base noun phrases."""

from collections.abc import Sequence

import numpy as np

from segmenter.base.arrays import F64, Array
from segmenter.files.corpora.chunk_labels import chunks_of
from segmenter.model.chain.forward_backward import marginals
from segmenter.parsing.clauses import Clause
from segmenter.parsing.grammar import PLACES
from segmenter.parsing.model import ParserModel
from segmenter.parsing.words import Choices, WordScorer
from segmenter.tagging.features import NO_TAG, Tokens, tag_value, word_columns
from segmenter.tagging.model import TaggerModel

_LIKELY, _MOST_TAGS = 0.03, 4  # a tag is passed on if it has this share of the likeliest one's probability

Rows = Sequence[Sequence[str]]


def _probabilities(model: TaggerModel, tokens: Tokens, more: dict[str, Array]) -> list[F64]:
    """For each clause, (words, labels)."""
    weights, columns = model.weights(), word_columns(tokens.words, model.folding, model.word_types) | more
    scores, transitions = weights.scores(columns) / weights.scale, weights.real_transitions()
    found, _ = marginals(
        scores / model.temperature, transitions / model.temperature, model.edge, tokens.spans
    )
    return [found[first:end] for first, end in tokens.spans.tolist()]


def _likely_tags(tagger: TaggerModel, chances: F64) -> Choices:
    best = np.argsort(-chances, kind="stable")[:_MOST_TAGS]
    best = best[chances[best] >= _LIKELY * chances[best[0]]]
    return {tagger.labels[at]: chances[at] / chances[best].sum() for at in best}


def labelled(model: ParserModel, scorer: WordScorer, words: Rows, tags: Rows | None) -> list[Clause]:
    """The tagger stands in for given tags that the grammar cannot place."""
    tokens = Tokens.of(words)
    choices = [[{tag: 1.0} if scorer.number_of(tag) is not None else {} for tag in row] for row in tags or ()]
    if tags is None or not all(map(all, choices)):
        guessed = [
            [_likely_tags(model.tagger, each) for each in row]
            for row in _probabilities(model.tagger, tokens, {})
        ]
        choices = (
            [[a or b for a, b in zip(*rows, strict=True)] for rows in zip(choices, guessed, strict=True)]
            if tags
            else guessed
        )
    likeliest = tokens.spread([[tag_value(next(iter(each))) for each in row] for row in choices], NO_TAG)
    names, clauses = model.chunker.labels, []
    to_places = np.array([[name[0] == place for place in PLACES] for name in names])
    for at, chances in enumerate(_probabilities(model.chunker, tokens, {"tag": likeliest})):
        chunks = chunks_of(names[label] for label in chances.argmax(axis=1))
        clauses.append(
            Clause(words[at], choices[at], chunks, chances @ to_places, tags[at] if tags else None)
        )
    return clauses
