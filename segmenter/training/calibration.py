"""Fitting the temperature. Training with a margin leaves a model too sure of itself."""

import math

import numpy as np

from segmenter.base.arrays import F64, I64, Bools
from segmenter.model.chain.forward_backward import forward_backward, new_lattice, span_probabilities

_LOWEST, _HIGHEST = 0.25, 8.0


def fit_temperature(scores: F64, transitions: F64, edge: int, path: I64, spans: I64, correct: Bools) -> float:
    """The temperature at which the `spans` of `path` are, on average, as sure as they are `correct`."""
    low, high = math.log(_LOWEST), math.log(_HIGHEST)
    accuracy = (correct.sum() + 1) / (len(correct) + 2)
    for _ in range(12):
        temperature = math.exp((low + high) / 2)
        lattice = new_lattice(len(scores), transitions / temperature, edge)
        forward_backward(lattice, scores / temperature)
        if np.mean(span_probabilities(lattice, path, spans[:, 0], spans[:, 1])) > accuracy:
            low = math.log(temperature)
        else:
            high = math.log(temperature)
    return round(temperature, 3)
