"""One pass of AdaGrad over the sequences of a corpus: the trainer's compiled inner loop."""

import math
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import F32, F64, I32, I64, Bools, Cube, Matrix
from segmenter.model.chain.forward_backward import Lattice
from segmenter.model.chain.losses import Gradient, Loss, entropy_loss
from segmenter.native import inlined, kernel, step
from segmenter.native.vectors import Vector, load, maximum, minimum, splat, sqrt, store, where
from segmenter.training.optimisers.sgd_memory import LANES, Scratch, add_up_scores, drop_out, padded

WEIGHT, SQUARES = 0, 1
_NEGLIGIBLE = 2e-3  # a position whose gradient is smaller is not worth its memory traffic


class Examples(NamedTuple):
    features: Matrix[I32]  # (positions, templates) rows of the weight table; row 0 is "no feature"
    allowed: Matrix[Bools]  # (positions, labels)
    spans: Matrix[I64]  # (sequences, 2) start and end


class Parameters(NamedTuple):
    states: Cube[F32]  # (features, 2, labels) a weight and its sum of squared gradients share a cache line
    transitions: Cube[F64]  # (2, labels, labels) likewise; impossible transitions weigh minus infinity


class Rates(NamedTuple):
    rate: float
    margin: float
    dropout: float
    entropy: float


@inlined
def adagrad(weight: Vector, squares: Vector, gradient: Vector, rate: float) -> tuple[Vector, Vector]:
    """The step. Returns the new weight, and the new sum of squared gradients."""
    squares = squares + gradient * gradient
    return weight - rate * gradient / sqrt(squares), squares


@inlined
def _update_states(
    states: F32, gradient: F64, length: int, labels: int, rate: float, scratch: Scratch
) -> None:
    """A step for each feature that was kept, four labels at a time."""
    width = padded(labels)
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
                weights, squares = adagrad(load(states, at, 4), load(states, at + width, 4), change, rate)
                store(states, at, weights)
                store(states, at + width, squares)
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
    rates: Rates,
    lattice: Lattice,
    gradient: Gradient,
    scratch: Scratch,
) -> float:
    """A step on the loss of each sequence in `order`. Returns the summed loss."""
    labels, loss = len(lattice.labels), 0.0
    for index in order:
        start, end = examples.spans[index, 0], examples.spans[index, 1]
        drop_out(examples.features[start:end], parameters.states, labels, rates.dropout, scratch)
        add_up_scores(parameters.states, end - start, labels, rates.dropout, scratch)
        loss += loss_of(lattice, scratch.scores, examples.allowed[start:end], rates.margin, gradient)
        _update_states(parameters.states, gradient.states, end - start, labels, rates.rate, scratch)
        _update_transitions(parameters.transitions, gradient.transitions, rates.rate, lattice)
    return loss


@kernel
def learn_unlabelled(
    examples: Examples,
    order: I64,
    parameters: Parameters,
    rates: Rates,
    lattice: Lattice,
    gradient: Gradient,
    scratch: Scratch,
) -> float:
    """A step on the entropy of each sequence."""
    labels, loss = len(lattice.labels), 0.0
    for index in order:
        start, end = examples.spans[index, 0], examples.spans[index, 1]
        drop_out(examples.features[start:end], parameters.states, labels, 0.0, scratch)
        add_up_scores(parameters.states, end - start, labels, 0.0, scratch)
        loss += entropy_loss(lattice, scratch.scores, end - start, rates.entropy, gradient)
        _update_states(parameters.states, gradient.states, end - start, labels, rates.rate, scratch)
        _update_transitions(parameters.transitions, gradient.transitions, rates.rate, lattice)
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
