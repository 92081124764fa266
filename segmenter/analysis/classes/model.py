"""Document classifiers."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from segmenter.analysis.classes.vectors import Occurrences, Vectors, counted, weighted
from segmenter.base.arrays import F32, F64, I64, Array
from segmenter.base.storage import StrPath
from segmenter.cutting.segmentation import Segmentation
from segmenter.model.archive import Archive, write_archive
from segmenter.model.checks import require, require_array, require_sorted
from segmenter.model.file import FORMAT_VERSION

BAYES_ENGINES, VECTORS = ("complement", "multinomial", "bernoulli"), ("tfidf", "counts", "binary")
MOST_CLASSES, LONGEST_NGRAM = 1000, 6
# Each line's score for each class; and a function from a class for each occurrence to what it adds to that.
ClassScores = tuple[F64, Callable[[Array], Array]]


@dataclass(frozen=True, eq=False, kw_only=True)
class TextClassifier(ABC):
    labels: tuple[str, ...]
    engine: str
    ngrams: int  # the longest, in characters
    keys: I64  # sorted hashes of the features
    provenance: dict[str, Any] = field(default_factory=dict)
    checksum: str = ""
    path: str = ""
    task: str = "classify"

    @abstractmethod
    def scores(self, seen: Occurrences, tokens: Segmentation) -> ClassScores:
        """`seen.keys` are the numbers of this model's features."""

    @abstractmethod
    def own_parts(self) -> tuple[dict[str, Any], dict[str, Array]]:
        """The settings and arrays that a subclass adds, by their fields' names."""

    def save(self, path: StrPath) -> None:
        settings, arrays = self.own_parts()
        settings |= {
            name: getattr(self, name) for name in ("task", "labels", "engine", "ngrams", "provenance")
        }
        write_archive(path, {"format_version": FORMAT_VERSION, **settings}, {"keys": self.keys, **arrays})

    @classmethod
    def restored(cls, archive: Archive) -> "TextClassifier":
        fields: dict[str, Any] = archive.metadata | archive.arrays
        del fields["format_version"]
        fields |= {"labels": tuple(fields["labels"]), "provenance": dict(fields["provenance"])}
        model = cls(**fields, checksum=archive.checksum, path=archive.path)
        model.check()
        return model

    def description(self) -> dict[str, Any]:
        return {"labels": list(self.labels), "engines": [self.engine], "features": len(self.keys)}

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

    def scores(self, seen: Occurrences, tokens: Segmentation) -> ClassScores:
        lines = tokens.by_row(np.arange(len(tokens.line_rows) - 1)).take(seen.rows)
        counts = counted(lines, seen.keys)
        vectors = weighted(counts, self.vectors, self.idf)

        def adds(classes: Array) -> Array:
            entries = (counts.lines << 32 | counts.features).searchsorted(lines << 32 | seen.keys)
            return self.weights[seen.keys, classes] * (vectors.values / counts.values).take(entries)

        return self.scores_of(vectors, len(tokens.line_rows) - 1), adds

    def scores_of(self, vectors: Vectors, lines: int) -> F64:
        scores = np.tile(self.biases, (lines, 1))
        if len(firsts := np.diff(vectors.lines, prepend=-1).nonzero()[0]):
            terms = self.weights.take(vectors.features, axis=0) * vectors.values[:, None]
            scores[vectors.lines.take(firsts)] += np.add.reduceat(terms, firsts)
        return scores

    def own_parts(self) -> tuple[dict[str, Any], dict[str, Array]]:
        return {"vectors": self.vectors}, {"idf": self.idf, "weights": self.weights, "biases": self.biases}

    def check(self) -> None:
        super().check()
        require(self.engine in BAYES_ENGINES and self.vectors in VECTORS, "settings")
        require_array(self.idf, np.float32, self.keys.shape, "the IDF")
        require_array(self.weights, np.float32, (len(self.keys), len(self.labels)), "the weights")
        require_array(self.biases, np.float64, (len(self.labels),), "the biases")
