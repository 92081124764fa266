"""Naive Bayes for documents. `python -m benchmarks classes` finds the defaults again."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from segmenter.analysis.classes.model import BAYES_ENGINES, LONGEST_NGRAM, MOST_CLASSES, VECTORS, NaiveBayes
from segmenter.analysis.classes.vectors import Vectors, counted, occurrences, weighted
from segmenter.base.arrays import F64, I64, Array
from segmenter.base.errors import InputError, OptionError, require_choice
from segmenter.cutting.segmentation import Segmentation

MOST_WEIGHTS = 20_000_000  # beyond this the rarest features are left out


@dataclass(frozen=True)
class BayesOptions:
    engine: str = "complement"
    vectors: str = "counts"
    ngrams: int = 2
    smoothing: float = 0.5

    def __post_init__(self) -> None:
        require_choice("--engine", self.engine, (*BAYES_ENGINES, "hcrf"))
        require_choice("--vectors", self.vectors, VECTORS)
        if not (0 <= self.ngrams <= LONGEST_NGRAM and 0 < self.smoothing < math.inf):
            raise OptionError(f"--ngrams must be from 0 to {LONGEST_NGRAM}, and --smoothing above 0.")


def count_features(batches: Iterable[Segmentation], ngrams: int) -> tuple[I64, Vectors]:
    """The sorted keys of all features, and each line's counts of them."""
    keys, parts, lines = [], [], 0
    for tokens in batches:
        rows, own, _, _ = occurrences(tokens, ngrams)
        distinct, features = np.unique(own, return_inverse=True)
        size = len(tokens.line_rows) - 1
        parts.append(counted(tokens.by_row(lines + np.arange(size)).take(rows), features))
        keys.append(distinct)
        lines += size
    everything = np.unique(np.concatenate(keys))
    parts = [
        p._replace(features=everything.searchsorted(k).take(p.features))
        for p, k in zip(parts, keys, strict=True)
    ]
    return everything, Vectors(*map(np.concatenate, zip(*parts, strict=True)))


def _weights(sums: F64, sizes: Array, options: BayesOptions) -> tuple[F64, F64]:
    """From each feature's sum in each class, and each class's number of documents."""
    priors = np.log(sizes / sizes.sum())
    if options.engine == "bernoulli":
        present = (sums + options.smoothing) / (sizes + 2 * options.smoothing)
        return np.log(present / (1 - present)), priors + np.log1p(-present).sum(axis=0)
    if options.engine == "complement":  # Rennie and others, 2003: against all the other classes
        others = sums.sum(axis=1, keepdims=True) - sums + options.smoothing
        return -np.log(others / others.sum(axis=0)), 1e-9 * priors  # the prior only breaks ties
    return np.log((sums + options.smoothing) / (sums + options.smoothing).sum(axis=0)), priors


def numbered_classes(labels: Sequence[str]) -> tuple[tuple[str, ...], I64]:
    names = tuple(sorted(set(labels)))
    if not 1 < len(names) <= MOST_CLASSES:
        raise InputError(
            f"the texts have {len(names):,} label(s), not 2 to {MOST_CLASSES:,}. Check the labels."
        )
    return names, np.array([*map({name: at for at, name in enumerate(names)}.__getitem__, labels)])


def fit(keys: I64, counts: Vectors, labels: Sequence[str], options: BayesOptions) -> NaiveBayes:
    names, classes = numbered_classes(labels)
    holding, kept = np.bincount(counts.features, minlength=len(keys)), np.zeros(len(keys), np.bool_)
    kept[np.argsort(-holding, kind="stable")[: MOST_WEIGHTS // len(names)]] = True
    kept &= holding > 0
    lines, features, values = (column[kept.take(counts.features)] for column in counts)
    idf = (1 + np.log((1 + len(labels)) / (1 + holding[kept]))).astype(np.float32)
    kind = "binary" if options.engine == "bernoulli" else options.vectors
    vectors = weighted(Vectors(lines, (kept.cumsum() - 1).take(features), values), kind, idf)
    cells = vectors.features * len(names) + classes.take(vectors.lines)
    sums = np.bincount(cells, vectors.values, len(idf) * len(names)).reshape(-1, len(names))
    weights, biases = _weights(sums.astype(np.float64), np.bincount(classes), options)
    return NaiveBayes(
        labels=names,
        engine=options.engine,
        ngrams=options.ngrams,
        keys=keys[kept],
        vectors=kind,
        idf=idf,
        weights=weights.astype(np.float32),
        biases=biases,
    )
