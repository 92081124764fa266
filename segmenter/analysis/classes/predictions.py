"""The class of each line, and the words that decided."""

import numpy as np

from segmenter.analysis.classes.model import TextClassifier
from segmenter.analysis.classes.vectors import Occurrences, occurrences
from segmenter.cutting.segmentation import Segmentation
from segmenter.model.features.templates import find


class Predictions:
    """A line without a word has the class -1."""

    def __init__(self, tokens: Segmentation, model: TextClassifier) -> None:
        seen, size = occurrences(tokens, model.ngrams), len(tokens.line_rows) - 1
        features = find(model.keys, seen.keys)
        seen = Occurrences(*(column[features >= 0] for column in seen._replace(keys=features)))
        self._tokens, self._names, self._rows = tokens, model.labels, seen.rows
        self._lines = tokens.by_row(np.arange(size)).take(seen.rows)
        self.scores, self._adds = model.scores(seen, tokens)
        self.classes = np.where(np.diff(tokens.line_rows) > 0, self.scores.argmax(axis=1), -1)

    def labels(self) -> list[str]:
        return np.array([*self._names, ""], object).take(self.classes).tolist()

    def reasons(self) -> list[list[tuple[str, float]]]:
        """For each line: its words, by what they and their n-grams add to its class over the runner-up."""
        best, second = np.argsort(-self.scores, axis=1, kind="stable")[:, :2].take(self._lines, axis=0).T
        by_row = np.bincount(self._rows, self._adds(best) - self._adds(second), len(self._tokens)).tolist()
        totals: list[dict[str, float]] = [{} for _ in self.classes]
        lines = self._tokens.by_row(np.arange(len(totals))).tolist()
        for line, word, lead in zip(lines, self._tokens.words(), by_row, strict=True):
            totals[line][word] = totals[line].get(word, 0) + lead
        return [sorted((p for p in each.items() if p[1] > 0), key=lambda pair: -pair[1]) for each in totals]
