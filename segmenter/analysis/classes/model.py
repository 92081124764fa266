"""Document classifiers."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from segmenter.base.arrays import F32, F64, I64, Array
from segmenter.model.checks import require, require_array, require_sorted

BAYES_ENGINES, VECTORS = ("complement", "multinomial", "bernoulli"), ("tfidf", "counts", "binary")
MOST_CLASSES, LONGEST_NGRAM = 1000, 6


@dataclass(frozen=True, eq=False, kw_only=True)
class TextClassifier:
    labels: tuple[str, ...]
    engine: str
    ngrams: int  # the longest, in characters
    keys: I64  # sorted hashes of the features
    provenance: dict[str, Any] = field(default_factory=dict)
    checksum: str = ""
    path: str = ""
    task: str = "classify"

    def own_parts(self) -> tuple[dict[str, Any], dict[str, Array]]:
        """The settings and arrays that a subclass adds, by their fields' names."""
        return {}, {}

    def check(self) -> None:
        """Raises ValueError."""
        require(len(self.labels) > 1 and all(isinstance(label, str) for label in self.labels), "labels")
        require(isinstance(self.ngrams, int) and 0 <= self.ngrams <= LONGEST_NGRAM, "n-grams")
        require_sorted(self.keys, np.int64, "feature keys")


@dataclass(frozen=True, eq=False, kw_only=True)
class NaiveBayes(TextClassifier):
    """Every kind is linear: a class's score is its bias plus weights · the document's vector."""

    vectors: str
    idf: F32
    weights: F32  # (features, classes)
    biases: F64

    def own_parts(self) -> tuple[dict[str, Any], dict[str, Array]]:
        return {"vectors": self.vectors}, {"idf": self.idf, "weights": self.weights, "biases": self.biases}

    def check(self) -> None:
        super().check()
        require(self.engine in BAYES_ENGINES and self.vectors in VECTORS, "settings")
        require_array(self.idf, np.float32, self.keys.shape, "the IDF")
        require_array(self.weights, np.float32, (len(self.keys), len(self.labels)), "the weights")
        require_array(self.biases, np.float64, (len(self.labels),), "the biases")
