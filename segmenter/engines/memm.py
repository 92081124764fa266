"""The maximum-entropy Markov model (McCallum, Freitag and Pereira, 2000).

    P(y | x) = Π_t exp(s[t, y_t] + T[y_{t-1}, y_t]) / Z_t(y_{t-1}),    Z_t(x) = Σ_y exp(s[t, y] + T[x, y])

Z_t depends on the previous label alone. So this is a chain whose score for x at t − 1 is less by log Z_t(x),
and that has no score for its closing move.
"""

import math
from dataclasses import replace

import numpy as np

from segmenter.base.arrays import F64, I32, Bools
from segmenter.base.progress import OnProgress
from segmenter.model.archive import Archive
from segmenter.model.chain.forward_backward import Lattice
from segmenter.model.chain.losses import Gradient, clear, subtract_allowed_paths
from segmenter.model.model import Model
from segmenter.model.scorer import Scorer, Sequences
from segmenter.model.weights import Weights
from segmenter.native import inlined, step
from segmenter.native.intrinsics import exponential
from segmenter.training.optimisers.problem import Problem
from segmenter.training.options import Options

_FLOOR = -200.0


@inlined
def _normaliser(lattice: Lattice, potentials: F64, t: int, previous: int) -> float:
    total = 0.0
    for y in range(len(lattice.labels)):
        total += lattice.factors[previous, y] * potentials[t, y]
    return total


@step
def local_loss(lattice: Lattice, scores: F64, allowed: Bools, margin: float, gradient: Gradient) -> float:
    """−log Σ(allowed paths) P(y | x), where each Z_t counts `margin` more for a wrong label."""
    length, labels, edge = len(allowed), len(lattice.labels), lattice.edge
    adjusted, potentials, loss = gradient.scratch[0], gradient.scratch[1], 0.0
    clear(gradient, length, labels)
    for t in range(length):
        top = -math.inf
        for y in range(labels):
            potentials[t, y] = scores[t, y] + (0.0 if allowed[t, y] else margin)
            top = max(top, potentials[t, y])
        for y in range(labels):
            potentials[t, y] = exponential(max(potentials[t, y] - top, _FLOOR))
        loss += top
    for t in range(length):
        for x in range(labels):
            if allowed[t, x]:
                z = _normaliser(lattice, potentials, t + 1, x) if t + 1 < length else lattice.factors[x, edge]
                adjusted[t, x] = scores[t, x] - math.log(z) if z else -math.inf
    loss += math.log(_normaliser(lattice, potentials, 0, edge))
    loss -= subtract_allowed_paths(lattice, adjusted, allowed, gradient)

    # The gradient now holds −P(x at t | allowed). Each such x expects its successor as Z_t says.
    for x in range(labels):
        gradient.transitions[x, edge] -= gradient.states[length - 1, x]
    for t in range(length - 1, -1, -1):
        for x in range(labels):
            share = -gradient.states[t - 1, x] if t else 1.0 * (x == edge)
            if share:
                share /= _normaliser(lattice, potentials, t, x)
                for y in range(labels):
                    expected = share * lattice.factors[x, y] * potentials[t, y]
                    gradient.states[t, y] += expected
                    gradient.transitions[x, y] += expected
    return loss


class LocalScorer(Scorer):
    engine = "memm"

    def __init__(self, edge: int) -> None:
        self._edge = edge

    def scores(self, chain: Weights, own: I32, sequences: Sequences) -> I32:
        scores, transitions = own / chain.scale, chain.real_transitions()
        potentials = np.exp(np.maximum(scores - scores.max(axis=1, keepdims=True), _FLOOR))
        log_z = np.roll(np.log(np.maximum(potentials @ np.exp(transitions).T, 1e-300)), -1, axis=0)
        log_z[sequences.spans[:, 1] - 1] = np.nan_to_num(transitions[:, self._edge], neginf=0)
        return own - np.rint((log_z - log_z.mean(axis=1, keepdims=True)) * chain.scale).astype(np.int32)


def restored(archive: Archive, model: Model) -> Scorer:
    return LocalScorer(model.edge)


def problem_for(problem: Problem, options: Options, on_progress: OnProgress) -> Problem:
    return replace(problem, loss=local_loss)


def with_weights(model: Model, weights: Weights, options: Options) -> Model:
    return replace(model, crf=weights, scorer=LocalScorer(model.edge))
