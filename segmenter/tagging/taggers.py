"""Parts of speech and chunks."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from segmenter.base.arrays import I32, I64, Array
from segmenter.cutting.segmentation import Chunks, Labels, Segmentation
from segmenter.cutting.user_words import UserWords
from segmenter.cutting.usual_cuts import UsualCuts
from segmenter.files.corpora.chunk_labels import OUTSIDE, chunk_bounds
from segmenter.model.model import Model
from segmenter.tagging import fixed_tags
from segmenter.tagging.features import NO_TAG, TOKEN_REACH, tag_value
from segmenter.tagging.labeller import Labeller, Lines
from segmenter.tagging.long_words import mend_long_words
from segmenter.tagging.model import TaggerModel
from segmenter.text.folding import matching_keys


class _Padding:
    """Where the rows of a Segmentation stand once each line has blank words around it."""

    def __init__(self, tokens: Segmentation) -> None:
        shifts = TOKEN_REACH * np.arange(1, len(tokens.line_rows))
        self.positions = np.arange(len(tokens)) + tokens.by_row(shifts)
        self.spans: I64 = np.stack([tokens.line_rows[:-1] + shifts, tokens.line_rows[1:] + shifts], axis=1)
        self._size = len(tokens) + TOKEN_REACH * len(tokens.line_rows)

    def filled(self, by_row: Array, blank: Array | int) -> Array:
        values = np.empty((self._size, *by_row.shape[1:]), by_row.dtype)
        values[:], values[self.positions] = blank, by_row
        return values


def _numbers_and_kinds(tokens: Segmentation, padding: _Padding, model: Model) -> tuple[I32, Array]:
    assert tokens.vocabulary and tokens.numbers is not None
    numbers = padding.filled(tokens.numbers, tokens.vocabulary.BLANK)
    kinds = tokens.vocabulary.column(model, lambda words: fixed_tags.kinds_of(words, model))
    return numbers, fixed_tags.in_context(kinds.take(numbers))


def _usual_labels(
    tokens: Segmentation, usual: UsualCuts | None, labels: Sequence[str], prefix: str
) -> tuple[Array, Array]:
    """The rows of usual words whose tag, after `prefix`, is among `labels`; and those labels' numbers."""
    if not (usual and usual.tags):
        return np.zeros(0, np.int64), np.zeros(0, np.int64)
    known = {key: labels.index(prefix + tag) for key, tag in usual.tags.items() if prefix + tag in labels}
    numbers = tokens.by_word(
        (usual, prefix),
        lambda words: np.array([known.get(key, -1) for key in matching_keys(words.texts())], np.int64),
    )
    return (numbers >= 0).nonzero()[0], numbers[numbers >= 0]


class Taggers:
    """Each model is loaded when it is first needed."""

    def __init__(self, load: Callable[[str], TaggerModel], engine: str = "crf") -> None:
        """`load` gives the model for a task, "pos" or "chunk"."""
        self._load, self._engine = load, engine

    @cached_property
    def tagger(self) -> Labeller:
        return Labeller(self._load("pos"), self._engine)

    @cached_property
    def chunker(self) -> Labeller:
        return Labeller(self._load("chunk"), self._engine)

    @cached_property
    def _tag_of_kind(self) -> Array:
        return fixed_tags.tags_by_kind(self.tagger.model.labels)

    def with_tags(
        self, tokens: Segmentation, user: UserWords | None, usual: UsualCuts | None = None
    ) -> Segmentation:
        """A user's tag wins, even if the tagger does not know it. A usual word's wins if it does."""
        padding, names = _Padding(tokens), list(self.tagger.model.labels)
        assert tokens.vocabulary
        words, kinds = _numbers_and_kinds(tokens, padding, self.tagger.model)
        fixed, rows, own = self._tag_of_kind.take(kinds), np.zeros(0, np.int64), np.zeros(0, np.int64)
        named, labels = _usual_labels(tokens, usual, self.tagger.model.labels, "")
        fixed[padding.positions[named]] = labels
        if user and user.has_tags:
            given = tokens.by_word(user, lambda words: np.array(user.tags_of(words.texts()), object))
            rows = given.astype(np.bool_).nonzero()[0]
            number_of = {name: number for number, name in enumerate(names)}
            own = np.array([number_of.setdefault(tag, len(number_of)) for tag in given[rows]], np.int64)
            fixed[padding.positions[rows]], names = np.where(own < len(names), own, -1), list(number_of)
        numbers = (
            self.tagger.label(Lines(tokens.vocabulary, words, padding.spans, fixed))
            .take(padding.positions)
            .astype(np.int32)
        )
        mend_long_words(tokens, self.tagger.model.labels, numbers)
        numbers[named], numbers[rows] = labels, own
        return replace(tokens, tags=Labels(names, numbers))

    def with_chunks(self, tokens: Segmentation, usual: UsualCuts | None = None) -> Segmentation:
        """A usual word with a name's tag is that name, unless it lies in a longer one."""
        padding, labels = _Padding(tokens), self.chunker.model.labels
        assert tokens.vocabulary
        (words, kinds), tags = _numbers_and_kinds(tokens, padding, self.chunker.model), None
        if self.chunker.needs_tags:
            assert tokens.tags
            values = np.array([tag_value(name) for name in tokens.tags.names], np.int32)
            tags = padding.filled(values.take(tokens.tags.numbers), NO_TAG)
        is_outside = (kinds == fixed_tags.SYMBOL) | (kinds == fixed_tags.LAUGHTER)
        outside = np.where(is_outside, labels.index(OUTSIDE), -1).astype(np.int16)
        path = self.chunker.label(Lines(tokens.vocabulary, words, padding.spans, outside, tags)).take(
            padding.positions
        )
        named, own = _usual_labels(tokens, usual, labels, "S-")
        is_alone = np.array([label[0] in "OS" for label in labels]).take(path[named])
        path[named[is_alone]] = own[is_alone]
        firsts, ends = chunk_bounds(labels, path)
        return replace(
            tokens, chunks=Chunks(firsts, ends, Labels([name[2:] for name in labels], path[firsts]))
        )
