"""Training losses of one sequence, with their gradients by scores and by transitions."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import F64, Bools, Cube, Matrix
from segmenter.model.chain.forward_backward import Lattice, add_expectations, backward, forward
from segmenter.native import inlined, step


class Gradient(NamedTuple):
    states: Matrix[F64]  # (n, L)
    transitions: Matrix[F64]  # (L, L)
    scratch: Cube[F64]  # (2, n, L)


# Of a lattice, scores, allowed labels and a margin. It fills the Gradient, and must be a step.
Loss = Callable[[Lattice, F64, Bools, float, Gradient], float]


def new_gradient(length: int, labels: int) -> Gradient:
    return Gradient(np.zeros((length, labels)), np.zeros((labels, labels)), np.zeros((2, length, labels)))


@inlined
def clear(gradient: Gradient, length: int, labels: int) -> None:
    for t in range(length):
        for y in range(labels):
            gradient.states[t, y] = 0.0
    for x in range(labels):
        for y in range(labels):
            gradient.transitions[x, y] = 0.0


@step
def _expect(lattice: Lattice, scores: F64, length: int, sign: float, gradient: Gradient) -> float:
    log_z = forward(lattice, scores, length)
    backward(lattice, length)
    add_expectations(lattice, length, sign, gradient.states, gradient.transitions)
    return log_z


@inlined
def _subtract_only_path(lattice: Lattice, scores: F64, allowed: Bools, gradient: Gradient) -> float:
    """What `_expect` gives for a sequence with one allowed label at each position, but cheaply."""
    total, previous = 0.0, lattice.edge
    for t in range(len(allowed) + 1):
        label = lattice.edge
        if t < len(allowed):
            for y in range(len(lattice.labels)):
                label = y if allowed[t, y] else label
            gradient.states[t, label] -= 1.0
            total += scores[t, label]
        gradient.transitions[previous, label] -= 1.0
        total += math.log(lattice.factors[previous, label])
        previous = label
    return total


@step
def subtract_allowed_paths(lattice: Lattice, scores: F64, allowed: Bools, gradient: Gradient) -> float:
    """log Σ(allowed paths) exp(score), whose gradient is subtracted. `scores` may be the first scratch."""
    length, labels, masked, choices = len(allowed), len(lattice.labels), gradient.scratch[0], 0
    for t in range(length):
        for y in range(labels):
            choices += 1 if allowed[t, y] else 0
    if choices == length:
        return _subtract_only_path(lattice, scores, allowed, gradient)
    for t in range(length):
        for y in range(labels):
            masked[t, y] = scores[t, y] if allowed[t, y] else -math.inf
    return _expect(lattice, masked, length, -1.0, gradient)


@step
def likelihood_loss(
    lattice: Lattice, scores: F64, allowed: Bools, margin: float, gradient: Gradient
) -> float:
    """log Σ(all paths) exp(score + margin · errors) − log Σ(allowed paths) exp(score).

    With one allowed path and no margin this is the negative conditional log-likelihood.
    With several it is the marginal likelihood of partial labels.
    """
    length, labels, adjusted = len(allowed), len(lattice.labels), gradient.scratch[0]
    clear(gradient, length, labels)
    for t in range(length):
        for y in range(labels):
            adjusted[t, y] = scores[t, y] + (0.0 if allowed[t, y] else margin)
    log_z = _expect(lattice, adjusted, length, 1.0, gradient)
    return log_z - subtract_allowed_paths(lattice, scores, allowed, gradient)


@inlined
def _log(probability: float) -> float:
    return math.log(max(probability, 1e-300))


@step
def entropy_loss(lattice: Lattice, scores: F64, length: int, weight: float, gradient: Gradient) -> float:
    """weight · H, where H = −Σ(paths) p log p.

    ∂H/∂(score of an event) = P(event) · (E[−log p | event] − H). The expectation splits into
    −log P(event), the entropy `before` the event, and the entropy `after` it.
    """
    labels, alpha, beta = len(lattice.labels), lattice.alpha, lattice.beta
    before, after = gradient.scratch[0], gradient.scratch[1]
    _expect(lattice, scores, length, 0.0, gradient)
    clear(gradient, length, labels)
    for t in range(length):
        back = length - 1 - t
        for y in range(labels):
            before[t, y] = after[back, y] = 0.0
            for x in range(labels if t > 0 else 0):
                came = (
                    alpha[t - 1, x]
                    * lattice.factors[x, y]
                    * lattice.potentials[t, y]
                    / max(alpha[t, y], 1e-300)
                )
                before[t, y] += came * (before[t - 1, x] - _log(came))
                ahead = lattice.potentials[back + 1, x] * beta[back + 1, x]
                goes = lattice.factors[y, x] * ahead / max(beta[back, y], 1e-300)
                after[back, y] += goes * (after[back + 1, x] - _log(goes))
    entropy = 0.0
    for y in range(labels):
        entropy += alpha[0, y] * beta[0, y] * (after[0, y] - _log(alpha[0, y] * beta[0, y]))
    for t in range(length):
        for y in range(labels):
            p = alpha[t, y] * beta[t, y]
            gradient.states[t, y] = weight * p * (before[t, y] + after[t, y] - _log(p) - entropy)
            for x in range(labels if t > 0 else 0):
                p = alpha[t - 1, x] * lattice.factors[x, y] * lattice.potentials[t, y] * beta[t, y]
                gradient.transitions[x, y] += (
                    weight * p * (before[t - 1, x] + after[t, y] - _log(p) - entropy)
                )
    for y in range(labels):
        gradient.transitions[lattice.edge, y] += gradient.states[0, y]
        gradient.transitions[y, lattice.edge] += gradient.states[length - 1, y]
    return weight * entropy
