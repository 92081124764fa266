"""The hidden-state CRF as a training problem. Its chains run over a text's characters."""

from collections.abc import Iterable, Sequence

import numpy as np

from segmenter.analysis.classes.naive_bayes import MOST_WEIGHTS, numbered_classes
from segmenter.analysis.classes.vectors import Occurrences, line_spans, occurrences
from segmenter.base.arrays import I64
from segmenter.base.errors import InputError
from segmenter.base.progress import OnProgress
from segmenter.cutting.segmentation import Segmentation
from segmenter.engines.hcrf.model import HiddenChains, class_loss
from segmenter.engines.hidden_states import check_states, with_hidden_start
from segmenter.training.data.numbering import Numbering
from segmenter.training.optimisers.problem import Problem
from segmenter.training.optimisers.running import optimise, report
from segmenter.training.options import Options

DEFAULTS = {"hidden": 3, "rate": 0.3}  # where it departs from the usual options


def _numbered(batches: Iterable[Segmentation], ngrams: int, most: int) -> tuple[Numbering, I64]:
    """The commonest features, and each text's span."""
    parts, spans, size = [], [], 0
    for found in batches:
        own = occurrences(found, ngrams)
        parts.append(own._replace(places=own.places + size))
        spans.append(line_spans(found) + size)
        size = int(spans[-1].max(initial=size))
    seen = Occurrences(*map(np.concatenate, zip(*parts, strict=True)))
    keys, numbers, counts = np.unique(seen.keys, return_inverse=True, return_counts=True)
    kept = np.zeros(len(keys), np.bool_)
    kept[np.argsort(-counts, kind="stable")[:most]] = True
    features = seen.by_place((kept.cumsum() * kept).take(numbers), ngrams, size)
    return Numbering((), [keys[kept]], [counts[kept]], features), np.concatenate(spans)


def fit(
    batches: Iterable[Segmentation],
    labels: Sequence[str],
    ngrams: int,
    options: Options,
    on_progress: OnProgress,
) -> HiddenChains:
    (names, classes), hidden = numbered_classes(labels), options.own.hidden
    check_states(len(names), hidden)
    owners = np.arange(len(names)).repeat(hidden)
    numbering, spans = _numbered(batches, ngrams, MOST_WEIGHTS // len(owners))
    lengths = spans[:, 1] - spans[:, 0]
    if not lengths.any():
        raise InputError("the texts have no words. Check the column of texts, and the stop words.")
    allowed, possible = classes.repeat(lengths)[:, None] == owners, owners[:, None] == owners
    spans = spans[lengths > 0]
    problem = Problem(numbering, allowed, spans, len(spans), possible, 0, loss=class_loss)
    for point in optimise(with_hidden_start(problem, options), options, on_progress):
        on_progress(report(point, options))
    used = np.abs(point.states[1:]).max(axis=1) >= options.least_weight
    return HiddenChains(
        labels=names,
        engine="hcrf",
        ngrams=ngrams,
        keys=numbering.keys[0][used],
        weights=point.states[np.append(True, used)].astype(np.float16).reshape(-1, len(names), hidden),
        moves=point.transitions[possible].reshape(-1, hidden, hidden),
    )
