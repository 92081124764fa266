"""Hidden Markov models, counted and smoothed, in the same form as a CRF's weights.

The first template is the symbol. The others describe it, and their product stands in for symbols
that were never seen. A seen symbol's row takes that product out again, so the rows always add up
to log P(symbol | label), up to a constant at each position.
"""

from collections.abc import Sequence

import numpy as np

from segmenter.base.arrays import F64, I64, Array, Bools
from segmenter.model.features.templates import Template
from segmenter.model.weights import Weights

_RARE = 3  # symbols seen this often or less show what unseen ones are like
_PRIOR_WEIGHT = 2.0
_LOWEST = -16.0  # log-probability below the best label; int8 has no room for more


def _tally(keys: I64, labels: I64, label_count: int) -> tuple[I64, Array, F64]:
    distinct, numbers = np.unique(keys, return_inverse=True)
    counts = np.bincount(numbers * label_count + labels, minlength=len(distinct) * label_count)
    return distinct, numbers, counts.reshape(-1, label_count).astype(np.float64)


def _normalised(counts: F64) -> F64:
    return counts / counts.sum(axis=-1, keepdims=True)


def _centred(rows: F64) -> F64:
    rows = np.maximum(rows - rows.max(axis=1, keepdims=True), _LOWEST)
    return rows - rows.min(axis=1, keepdims=True) / 2


def count_hmm(
    templates: Sequence[Template],
    keys: list[I64],
    labels: I64,
    label_pairs: I64,
    possible_transitions: Bools,
    smoothing: float,
) -> Weights:
    """`keys` holds each template's key for every observation; `label_pairs` is (n, 2) pairs of labels."""
    size = len(possible_transitions)
    symbols, numbers, counts = _tally(keys[0], labels, size)
    prior = _normalised(counts.sum(axis=0) + 0.5)
    rare = counts.sum(axis=1)[numbers] <= _RARE
    rare_prior = _normalised(np.bincount(labels[rare], minlength=size) + prior)
    example = np.zeros(len(symbols), np.int64)
    example[numbers] = np.arange(len(numbers))

    all_keys, all_rows, guessed = [symbols], [], np.zeros_like(counts)
    for index, described in enumerate(keys[1:], 1):
        distinct, found = np.unique(described, return_inverse=True)
        tally = np.bincount(found[rare] * size + labels[rare], minlength=len(distinct) * size).reshape(
            -1, size
        )
        posterior = _normalised(tally + _PRIOR_WEIGHT * rare_prior)
        # The last describes every symbol, so it alone carries the prior of unseen ones.
        all_rows.append(_centred(np.log(posterior / (prior if index == len(keys) - 1 else rare_prior))))
        all_keys.append(distinct)
        guessed += all_rows[-1][found[example]]
    posterior = _normalised(counts + smoothing * _normalised(np.exp(guessed) * prior))
    emissions = np.log(posterior / prior)
    emissions = np.maximum(emissions - emissions.max(axis=1, keepdims=True), _LOWEST) - guessed
    emissions -= (emissions.max(axis=1, keepdims=True) + emissions.min(axis=1, keepdims=True)) / 2

    pair_counts = np.bincount(label_pairs[:, 0] * size + label_pairs[:, 1], minlength=size * size).reshape(
        size, size
    )
    with np.errstate(divide="ignore"):
        transitions = np.log(_normalised((pair_counts + prior) * possible_transitions))
    return Weights.quantise(templates, all_keys, [emissions, *all_rows], transitions)
