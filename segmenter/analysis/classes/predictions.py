"""The class of each line, and the words that decided."""

from collections.abc import Callable
from typing import TYPE_CHECKING, cast

import numpy as np

from segmenter.analysis.classes.model import NaiveBayes, TextClassifier
from segmenter.analysis.classes.vectors import (
    Occurrences,
    class_scores,
    counted,
    line_spans,
    occurrences,
    weighted,
)
from segmenter.base.arrays import F64, Array
from segmenter.cutting.segmentation import Segmentation
from segmenter.model.features.templates import find

if TYPE_CHECKING:
    from segmenter.engines.hcrf.model import HiddenChains

# Each line's scores; and, given a class for each occurrence, what the occurrence adds to that class.
Judgement = tuple[F64, Callable[[Array], Array]]


def _by_bayes(model: NaiveBayes, seen: Occurrences, lines: Array, size: int) -> Judgement:
    counts = counted(lines, seen.keys)
    vectors = weighted(counts, model.vectors, model.idf)

    def adds(classes: Array) -> Array:
        entries = (counts.lines << 32 | counts.features).searchsorted(lines << 32 | seen.keys)
        return model.weights[seen.keys, classes] * (vectors.values / counts.values).take(entries)

    return class_scores(vectors, model, size), adds


def _by_chains(model: "HiddenChains", seen: Occurrences, found: Segmentation) -> Judgement:
    spans = line_spans(found)
    features = seen.by_place(seen.keys + 1, model.ngrams, spans.max(initial=0))
    states, scores = model.read(features, spans)
    return scores, lambda classes: (states[seen.places, classes] * model.weights[seen.keys + 1, classes]).sum(
        axis=1
    )


class Verdicts:
    """A line without a word has the class -1."""

    def __init__(self, found: Segmentation, model: TextClassifier) -> None:
        seen, size = occurrences(found, model.ngrams), len(found.line_rows) - 1
        features = find(model.keys, seen.keys)
        seen = Occurrences(*(column[features >= 0] for column in seen._replace(keys=features)))
        self._found, self._names, self._rows = found, model.labels, seen.rows
        self._lines = found.by_row(np.arange(size)).take(seen.rows)
        if isinstance(model, NaiveBayes):
            self.scores, self._adds = _by_bayes(model, seen, self._lines, size)
        else:
            self.scores, self._adds = _by_chains(cast("HiddenChains", model), seen, found)
        self.classes = np.where(np.diff(found.line_rows) > 0, self.scores.argmax(axis=1), -1)

    def labels(self) -> list[str]:
        return np.array([*self._names, ""], object).take(self.classes).tolist()

    def reasons(self) -> list[list[tuple[str, float]]]:
        """For each line: its words, by what they and their n-grams add to its class over the runner-up."""
        best, second = np.argsort(-self.scores, axis=1, kind="stable")[:, :2].take(self._lines, axis=0).T
        by_row = np.bincount(self._rows, self._adds(best) - self._adds(second), len(self._found)).tolist()
        totals: list[dict[str, float]] = [{} for _ in self.classes]
        lines = self._found.by_row(np.arange(len(totals))).tolist()
        for line, word, lead in zip(lines, self._found.words(), by_row, strict=True):
            totals[line][word] = totals[line].get(word, 0) + lead
        return [sorted((p for p in each.items() if p[1] > 0), key=lambda pair: -pair[1]) for each in totals]
