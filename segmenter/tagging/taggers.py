"""Parts of speech and chunks."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from segmenter.base.arrays import I32, I64, Array
from segmenter.base.storage import StrPath
from segmenter.cutting.segmentation import Chunks, Labels, Segmentation
from segmenter.cutting.user_words import UserWords
from segmenter.files.corpora.chunk_labels import OUTSIDE, chunk_bounds
from segmenter.jit import Tier
from segmenter.model.finding import load_model
from segmenter.model.model import Model
from segmenter.tagging import fixed_tags as oddities
from segmenter.tagging.features import NO_TAG, TOKEN_REACH, tag_value
from segmenter.tagging.labeller import Labeller, Lines


class _Slots:
    """The rows of a Segmentation, with blank words around each line."""

    def __init__(self, found: Segmentation) -> None:
        shifts = TOKEN_REACH * np.arange(1, len(found.line_rows))
        self.of_rows = np.arange(len(found)) + found.by_row(shifts)
        self.spans: I64 = np.stack([found.line_rows[:-1] + shifts, found.line_rows[1:] + shifts], axis=1)
        self._size = len(found) + TOKEN_REACH * len(found.line_rows)

    def filled(self, by_row: Array, blank: Array | int) -> Array:
        values = np.empty((self._size, *by_row.shape[1:]), by_row.dtype)
        values[:], values[self.of_rows] = blank, by_row
        return values


def _numbers_and_oddities(found: Segmentation, slots: _Slots, model: Model) -> tuple[I32, Array]:
    assert found.vocabulary and found.numbers is not None
    numbers = slots.filled(found.numbers, found.vocabulary.BLANK)
    kinds = found.vocabulary.column(model, lambda words: oddities.kinds_of(words, model))
    return numbers, oddities.in_context(kinds.take(numbers))


class Taggers:
    """Each model is loaded when it is first needed."""

    def __init__(self, tagger: StrPath | Model, chunker: StrPath = "ner", engine: str = "crf") -> None:
        self._tagger, self._chunker, self._engine = tagger, chunker, engine

    @cached_property
    def tagger(self) -> Labeller:
        given = self._tagger
        return Labeller(given if isinstance(given, Model) else load_model(given, "pos"), self._engine)

    @cached_property
    def chunker(self) -> Labeller:
        return Labeller(load_model(self._chunker, "chunk"), self._engine)

    @cached_property
    def _tag_of_oddity(self) -> Array:
        return oddities.tags_by_kind(self.tagger.model.labels)

    def with_tags(self, found: Segmentation, user: UserWords | None, tier: Tier) -> Segmentation:
        """A user's tag wins, even if the tagger does not know it."""
        slots, names = _Slots(found), list(self.tagger.model.labels)
        assert found.vocabulary
        words, kinds = _numbers_and_oddities(found, slots, self.tagger.model)
        fixed, rows, own = self._tag_of_oddity.take(kinds), np.zeros(0, np.int64), np.zeros(0, np.int64)
        if user and user.has_tags:
            given = found.by_word(user, lambda words: np.array(user.tags_of(words.texts()), object))
            rows = given.astype(np.bool_).nonzero()[0]
            number_of = {name: number for number, name in enumerate(names)}
            own = np.array([number_of.setdefault(tag, len(number_of)) for tag in given[rows]], np.int64)
            fixed[slots.of_rows[rows]], names = np.where(own < len(names), own, -1), list(number_of)
        numbers = (
            self.tagger.label(Lines(found.vocabulary, words, slots.spans, fixed), tier)
            .take(slots.of_rows)
            .astype(np.int32)
        )
        numbers[rows] = own
        return replace(found, tags=Labels(names, numbers))

    def with_chunks(self, found: Segmentation, tier: Tier) -> Segmentation:
        slots, labels = _Slots(found), self.chunker.model.labels
        assert found.vocabulary
        (words, kinds), tags = _numbers_and_oddities(found, slots, self.chunker.model), None
        if self.chunker.needs_tags:
            assert found.tags
            values = np.array([tag_value(name) for name in found.tags.names], np.int32)
            tags = slots.filled(values.take(found.tags.numbers), NO_TAG)
        outside = np.where(
            (kinds == oddities.SYMBOL) | (kinds == oddities.LAUGHTER), labels.index(OUTSIDE), -1
        )
        path = self.chunker.label(Lines(found.vocabulary, words, slots.spans, outside, tags), tier).take(
            slots.of_rows
        )
        firsts, ends = chunk_bounds(labels, path)
        return replace(
            found, chunks=Chunks(firsts, ends, Labels([name[2:] for name in labels], path[firsts]))
        )
