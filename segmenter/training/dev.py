"""Held-out sentences, on which to score a segmenter and to calibrate it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from segmenter.base.arrays import I64, U8, Bools
from segmenter.cutting.lattice import word_lattice
from segmenter.cutting.segmentation import Chart
from segmenter.cutting.settings import Settings
from segmenter.files.corpora.sentence import Sentence
from segmenter.model.features.columns import COLUMNS
from segmenter.model.features.extraction import Extractor
from segmenter.model.features.templates import MAX_REACH
from segmenter.model.model import Model
from segmenter.model.scorer import Sequences
from segmenter.text.folding import BLANK
from segmenter.text.gaps import CUT, OPEN
from segmenter.text.properties import LINE_FEED
from segmenter.training.counts import Counts
from segmenter.training.data.flat_corpus import FlatCorpus

_LOWEST, _HIGHEST = 0.25, 8.0  # temperatures


class Dev:
    def __init__(self, sentences: Sequence[Sentence], model: Model) -> None:
        self._corpus = corpus = FlatCorpus.of(sentences, model.folding, MAX_REACH)
        is_blank = corpus.folded == BLANK
        lines = np.where(is_blank, LINE_FEED, corpus.folded)
        self._sequences = Sequences(Extractor(model.lexicon, COLUMNS)(corpus.folded), corpus.spans, lines)
        beside_blank = np.append(True, is_blank) | np.append(is_blank, True)
        self._gaps: U8 = np.where(beside_blank, CUT, OPEN).astype(np.uint8)
        self._cut = lru_cache(1)(self._best_cut)

    def _best_cut(self, model: Model) -> tuple[Chart, I64, Bools]:
        """The chart, its words' spans, and which of those are right."""
        corpus, scores = self._corpus, model.scores(self._sequences)
        pairs = model.scorer.pair_scores(self._sequences.columns) if model.scorer else None
        chart = Chart(scores, self._gaps, self._gaps, np.zeros((0, 2), np.int64), pairs)
        chart = chart._replace(cuts=word_lattice(chart, 0, len(corpus.folded), Settings(model)).best_cuts())
        bounds = chart.cuts.nonzero()[0]
        spans = np.stack([bounds[:-1], bounds[1:]], axis=1)[corpus.labelled[bounds[:-1]]]
        gold_length = np.zeros(len(corpus.folded), np.int64)
        gold_length[corpus.word_starts] = corpus.word_lengths
        return chart, spans, gold_length[spans[:, 0]] == spans[:, 1] - spans[:, 0]

    def f1(self, model: Model) -> float:
        _, spans, correct = self._cut(model)
        return Counts(len(self._corpus.word_starts), len(spans), int(correct.sum())).f1

    def temperature(self, model: Model) -> float:
        """The one at which its words are as sure as they are right. A margin leaves a model too sure."""
        chart, spans, correct = self._cut(model)
        low, high, accuracy = math.log(_LOWEST), math.log(_HIGHEST), (correct.sum() + 1) / (len(correct) + 2)
        for _ in range(12):
            middle = (low + high) / 2
            settings = Settings(replace(model, temperature=math.exp(middle)))
            confidences = word_lattice(chart, 0, len(chart.scores), settings).confidences(*spans.T)
            low, high = (middle, high) if np.mean(confidences) > accuracy else (low, middle)
        return round(math.exp(middle), 3)
