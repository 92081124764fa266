"""Parts of speech and chunks for words that are already cut."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from segmenter.corpus.chunk_labels import chunks_of
from segmenter.corpus.sentence import Chunk
from segmenter.decoding.labelling import PLAIN_BUDGET, Labeller
from segmenter.decoding.separator import FIELD_SEPARATOR
from segmenter.features.tokens import NO_TAG, Tokens, tag_value
from segmenter.model.finding import load_model
from segmenter.storage import StrPath
from segmenter.text.folding import matching_key

Sentences = Sequence[Sequence[str]]


def _names(labeller: Labeller, tokens: Tokens, labels: np.ndarray) -> list[list[str]]:
    names = np.array(labeller.model.labels, object)[labels].tolist()
    return [names[start:end] for start, end in tokens.spans.tolist()]


class Annotator:
    """Each model is loaded when it is first needed."""

    def __init__(self, tagger: StrPath, chunker: StrPath, engine: str = "crf") -> None:
        self._tagger, self._chunker, self._engine = tagger, chunker, engine
        self.budget: float = PLAIN_BUDGET

    @cached_property
    def tagger(self) -> Labeller:
        return Labeller(load_model(self._tagger, "pos"), self._engine, self.budget)

    @cached_property
    def chunker(self) -> Labeller:
        return Labeller(load_model(self._chunker, "chunk"), self._engine, self.budget)

    def tags(self, sentences: Sentences, user_tags: dict[str, str] | None = None) -> list[list[str]]:
        """`user_tags`, by `matching_key`, win even if the tagger does not know them."""
        tokens = Tokens.of(sentences)
        if not user_tags:
            return _names(self.tagger, tokens, self.tagger.label(tokens))
        keys = (
            matching_key(FIELD_SEPARATOR.join(words)).split(FIELD_SEPARATOR)[: len(words)]
            for words in sentences
        )
        given = [[user_tags.get(key, "") for key in row] for row in keys]
        number_of = {label: number for number, label in enumerate(self.tagger.model.labels)}
        fixed = tokens.spread([[number_of.get(tag, -1) for tag in row] for row in given], -1)
        found = _names(self.tagger, tokens, self.tagger.label(tokens, fixed=fixed))
        return [
            [own or tag for own, tag in zip(*rows, strict=True)] for rows in zip(given, found, strict=True)
        ]

    def chunks(self, sentences: Sentences, tags: Sentences | None = None) -> list[list[Chunk]]:
        tokens, values = Tokens.of(sentences), None
        if self.chunker.needs_tags:
            values = tokens.spread(
                [list(map(tag_value, row)) for row in tags or self.tags(sentences)], NO_TAG
            )
        return list(map(chunks_of, _names(self.chunker, tokens, self.chunker.label(tokens, values))))
