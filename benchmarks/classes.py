"""Choosing the classifier's defaults by cross-validation on the CSL titles, and scoring them."""

from itertools import product

import numpy as np

import segmenter
from benchmarks.common import table, train
from segmenter.analysis.classes.labelled_texts import LabelledColumns, read_labelled_texts
from segmenter.analysis.classes.naive_bayes import BayesOptions, count_features, fit
from segmenter.analysis.classes.vectors import Vectors, weighted
from segmenter.cutting.pipeline import BARE
from segmenter.files.corpora.catalog import locate
from segmenter.model.features.templates import find

FOLDS = 5
KINDS = [("bernoulli", "binary"), *product(("multinomial", "complement"), ("counts", "binary", "tfidf"))]
SMOOTHINGS = (0.01, 0.03, 0.1, 0.2, 0.5, 1.0)


def fold_accuracy(keys, counts, labels, fold, options):
    is_held = np.arange(len(labels)) % FOLDS == fold
    lines, features, values = (column[~is_held[counts.lines]] for column in counts)
    model = fit(
        keys, Vectors((~is_held).cumsum()[lines] - 1, features, values), labels[~is_held].tolist(), options
    )
    known = find(model.keys, keys)[counts.features]
    held = Vectors(
        *(column[is_held[counts.lines] & (known >= 0)] for column in counts._replace(features=known))
    )
    scores = model.scores_of(weighted(held, model.vectors, model.idf), len(labels))
    return np.mean((np.array(model.labels)[scores.argmax(axis=1)] == labels)[is_held])


def rows():
    texts, labels = zip(*read_labelled_texts(locate("csl", "train"), LabelledColumns(), None), strict=True)
    cutter, labels, best = segmenter.Segmenter(), np.array(labels), {}
    for ngrams in (0, 2, 3):
        keys, counts = count_features(map(cutter._pipeline().numbered, cutter._run(texts, BARE)), ngrams)
        for kind, smoothing in product(KINDS, SMOOTHINGS):
            options = BayesOptions(*kind, ngrams, smoothing)
            mean = np.mean([fold_accuracy(keys, counts, labels, fold, options) for fold in range(FOLDS)])
            best[kind, ngrams] = max(best.get((kind, ngrams), ()), (100 * mean, smoothing))
    for kind in KINDS:
        yield ", ".join(kind), *(f"{best[kind, ngrams][0]:.1f}" for ngrams in (0, 2, 3))
    print("\nThe best smoothings:", {key: smoothing for key, (_, smoothing) in best.items()})


def main():
    table("Cross-validation: accuracy", ["", "Words", "… and n-grams to 2", "… to 3"], rows())
    (result,) = segmenter.evaluate("csl", train("csl", task="classify"), task="classify")
    print(f"\nThe defaults on the dev titles: {100 * result['accuracy']:.1f}")
