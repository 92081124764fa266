"""Labelling words with a tagger or a chunker."""

from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from segmenter.base.arrays import I16, I32, I64, Array
from segmenter.cutting.vocabulary import Vocabulary
from segmenter.model.chain.viterbi import IMPOSSIBLE, Viterbi
from segmenter.model.features.trie import Strings
from segmenter.model.scorer import Sequences
from segmenter.model.weights import Weights
from segmenter.native import is_loaded
from segmenter.tagging import listed_runs
from segmenter.tagging.features import CONTEXT_COLUMNS, WORD_COLUMNS, place_of, word_columns
from segmenter.tagging.kernel import CompiledLabeller
from segmenter.tagging.model import TaggerModel

_compiled_labellers: "WeakKeyDictionary[Weights, CompiledLabeller]" = WeakKeyDictionary()


class Lines(NamedTuple):
    """By position, with blank words around each line."""

    vocabulary: Vocabulary
    numbers: I32
    spans: I64
    fixed: I16  # a label, which its neighbours take note of, or -1
    tags: I32 | None = None


class Labeller:
    def __init__(self, model: TaggerModel, engine: str = "crf") -> None:
        self.model, self.weights = model, model.weights(engine)
        self._engine = engine
        self._viterbi = Viterbi(self.weights.transitions, model.edge)

    @property
    def needs_tags(self) -> bool:
        return any(name in self.weights.columns for name in CONTEXT_COLUMNS)

    def _word_columns(self, vocabulary: Vocabulary) -> Array:
        """(numbers, WORD_COLUMNS)."""

        def describe(words: Strings) -> Array:
            columns = word_columns(words, self.model.folding, self.model.word_types)
            return np.stack([columns[name] for name in WORD_COLUMNS], axis=1, dtype=np.int32)

        return vocabulary.column((self.model, WORD_COLUMNS), describe)[: len(vocabulary)]

    def _context(self, lines: Lines) -> I32:
        """The CONTEXT_COLUMNS up to the last that is read."""
        rows = [] if lines.tags is None else [lines.tags]
        if "run" in self.weights.columns:
            descriptions = lines.vocabulary.column("in runs", listed_runs.described)
            rows.append(listed_runs.run_column(lines.numbers, descriptions))
        return np.array(rows, np.int32).reshape(len(rows), len(lines.numbers))

    def _columns(self, lines: Lines, context: I32) -> dict[str, Array]:
        own = self._word_columns(lines.vocabulary).take(lines.numbers, axis=0).T
        return dict(zip((*WORD_COLUMNS, *CONTEXT_COLUMNS), (*own, *context), strict=False))

    def _compiled(self) -> CompiledLabeller:
        if self.weights not in _compiled_labellers:
            _compiled_labellers[self.weights] = CompiledLabeller(self.weights, self._viterbi)
        return _compiled_labellers[self.weights]

    def _label_in_kernel(self, lines: Lines, context: I32) -> I16:
        compiled, columns = self._compiled(), self._word_columns(lines.vocabulary)
        records = lines.vocabulary.column(compiled, lambda words: compiled.records(columns[-len(words) :]))
        size = len(lines.vocabulary)
        sure = lines.vocabulary.column(
            (compiled, "sure"), lambda words: records[size - len(words) : size, -1].astype(np.int16)
        )
        sure[Vocabulary.BLANK] = self.model.edge
        longest = int((lines.spans[:, 1] - lines.spans[:, 0]).max(initial=0))
        return compiled.label(lines.numbers, records, sure, context, longest, lines.fixed)

    @cached_property
    def _own_templates(self) -> list[int]:
        return [k for k, template in enumerate(self.weights.templates) if place_of(template) == 0]

    def _sure_labels(self, columns: dict[str, Array]) -> Array:
        """By position: the label that leads by enough in the word's own scores, or -1."""
        weights, sure = self.weights, np.full(len(columns["word"]), -1)
        if weights.sure_lead and (own := self._own_templates):
            scores = np.sum([weights.contribution(k, columns) for k in own], axis=0, dtype=np.int32)
            near = scores > scores.max(axis=1, keepdims=True) - weights.sure_lead
            sure[weights.reach : -weights.reach] = np.where(near.sum(axis=1) == 1, near.argmax(axis=1), -1)
        return sure

    def label(self, lines: Lines) -> I16:
        context = self._context(lines)
        if is_loaded() and not self.model.scorer_for(self._engine):
            return self._label_in_kernel(lines, context)
        columns = self._columns(lines, context)
        scores = self.model.scores(Sequences(columns, lines.spans), self._engine)
        fixed = np.where(lines.fixed >= 0, lines.fixed, self._sure_labels(columns))
        if len(at := np.flatnonzero(fixed >= 0)):
            scores[at] = IMPOSSIBLE
            scores[at, fixed[at]] = 0
        return self._viterbi(scores, lines.spans)
