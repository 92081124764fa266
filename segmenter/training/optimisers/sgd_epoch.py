"""One pass of AdaGrad over the sequences of a corpus: the trainer's compiled inner loop."""

import math
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import F32, F64, I32, I64, Bools, Cube, Matrix
from segmenter.model.chain.forward_backward import Lattice
from segmenter.model.chain.losses import Gradient, Loss, entropy_loss
from segmenter.native import inlined, kernel, step
from segmenter.native.intrinsics import prefetch
from segmenter.native.vectors import load, maximum, minimum, splat, sqrt, store, where

WEIGHT, SQUARES = 0, 1
LANES = 4  # a row of weights is padded to whole vectors
_NEGLIGIBLE = 2e-3  # a position whose gradient is smaller is not worth its memory traffic


class Examples(NamedTuple):
    features: Matrix[I32]  # (positions, templates) rows of the weight table; row 0 is "no feature"
    allowed: Matrix[Bools]  # (positions, labels)
    spans: Matrix[I64]  # (sequences, 2) start and end


class Parameters(NamedTuple):
    states: Cube[F32]  # (features, 2, labels) a weight and its sum of squared gradients share a cache line
    transitions: Cube[F64]  # (2, labels, labels) likewise; impossible transitions weigh minus infinity


class Settings(NamedTuple):
    rate: float
    margin: float
    dropout: float
    entropy: float


class Scratch(NamedTuple):
    kept: Matrix[I32]  # (longest sequence, templates) the features that dropout left
    scores: Matrix[F64]  # (longest sequence, labels)
    change: F32  # (labels,)
    random: I64  # (1,) the state of a linear congruential generator


@inlined
def _score(features: I32, states: F32, labels: int, dropout: float, scratch: Scratch) -> None:
    threshold, state, width = int(dropout * 65536), scratch.random[0], -(-labels // LANES) * LANES
    for t in range(len(features)):
        for k in range(features.shape[1]):
            state = state * 6364136223846793005 + 1442695040888963407
            row = features[t, k] if (state >> 40) & 0xFFFF >= threshold else 0
            scratch.kept[t, k] = row
            prefetch(states.ctypes.data + int(row) * width * 8)
    scratch.random[0] = state
    for t in range(len(features)):
        for y in range(0, width, LANES):
            total = splat(0, np.float32, 4)
            for k in range(features.shape[1]):
                total += load(states, int(scratch.kept[t, k]) * 2 * width + y, 4)
            store(scratch.change, y, total)
        for y in range(labels):
            scratch.scores[t, y] = scratch.change[y] / (1.0 - dropout)


@inlined
def _update_states(
    states: F32, gradient: F64, length: int, labels: int, rate: float, scratch: Scratch
) -> None:
    width = -(-labels // LANES) * LANES
    for t in range(length):
        size = 0.0
        for y in range(labels):
            scratch.change[y] = gradient[t, y]
            size += abs(gradient[t, y])
        if size < _NEGLIGIBLE:
            continue
        for y in range(0, width, LANES):
            change = load(scratch.change, y, 4)
            for k in range(scratch.kept.shape[1]):
                at = int(scratch.kept[t, k]) * 2 * width + y
                squares = load(states, at + width, 4) + change * change
                store(states, at + width, squares)
                store(states, at, load(states, at, 4) - rate * change / sqrt(squares))
    for y in range(labels):
        states[0, WEIGHT, y] = 0


@step
def _update_transitions(transitions: F64, gradient: F64, rate: float, lattice: Lattice) -> None:
    for x in range(len(lattice.labels)):
        for y in range(len(lattice.labels)):
            if abs(gradient[x, y]) > 1e-6:
                transitions[SQUARES, x, y] += gradient[x, y] ** 2
                transitions[WEIGHT, x, y] -= rate * gradient[x, y] / math.sqrt(transitions[SQUARES, x, y])
                lattice.factors[x, y] = lattice.factors_into[y, x] = math.exp(transitions[WEIGHT, x, y])


@kernel
def learn_labelled(
    loss_of: Loss,
    examples: Examples,
    order: I64,
    parameters: Parameters,
    settings: Settings,
    lattice: Lattice,
    gradient: Gradient,
    scratch: Scratch,
) -> float:
    """A step on the loss of each sequence in `order`. Returns the summed loss."""
    labels, loss = len(lattice.labels), 0.0
    for index in order:
        start, end = examples.spans[index, 0], examples.spans[index, 1]
        _score(examples.features[start:end], parameters.states, labels, settings.dropout, scratch)
        loss += loss_of(lattice, scratch.scores, examples.allowed[start:end], settings.margin, gradient)
        _update_states(parameters.states, gradient.states, end - start, labels, settings.rate, scratch)
        _update_transitions(parameters.transitions, gradient.transitions, settings.rate, lattice)
    return loss


@kernel
def learn_unlabelled(
    examples: Examples,
    order: I64,
    parameters: Parameters,
    settings: Settings,
    lattice: Lattice,
    gradient: Gradient,
    scratch: Scratch,
) -> float:
    """A step on the entropy of each sequence."""
    labels, loss = len(lattice.labels), 0.0
    for index in order:
        start, end = examples.spans[index, 0], examples.spans[index, 1]
        _score(examples.features[start:end], parameters.states, labels, 0.0, scratch)
        loss += entropy_loss(lattice, scratch.scores, end - start, settings.entropy, gradient)
        _update_states(parameters.states, gradient.states, end - start, labels, settings.rate, scratch)
        _update_transitions(parameters.transitions, gradient.transitions, settings.rate, lattice)
    return loss


@kernel
def regularise(
    states: Cube[F32],
    origin: Matrix[F32],
    average: Matrix[F32],
    share: float,
    rate: float,
    l1: float,
    l2: float,
) -> None:
    """The proximal step for l1·|w| + l2·w²/2, which takes small weights to exactly zero. Then the average."""
    width = average.shape[1]
    for row in range(len(states)):
        for y in range(0, width, LANES):
            at, own = row * 2 * width + y, row * width + y
            centre = load(origin, own, 4) if len(origin) else splat(0, np.float32, 4)
            away, steps = load(states, at, 4) - centre, rate / sqrt(load(states, at + width, 4))
            weights = centre + (away - minimum(maximum(away, steps * -l1), steps * l1)) / (1 + steps * l2)
            store(states, at, weights)
            mean = load(average, own, 4)
            store(average, own, where(weights != 0, mean + share * (weights - mean), weights))
