"""The partition function and marginals, in probability space with rescaling at each position."""

import math
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import F64, I64, Array, Matrix
from segmenter.native import inlined, kernel
from segmenter.native.intrinsics import exponential

FLOOR = -200.0  # a possible label keeps a potential above zero, so some path always survives


class Lattice(NamedTuple):
    """Scratch space for a sequence of up to n positions and L labels."""

    labels: range  # only its length is read
    edge: int
    factors: Matrix[F64]  # (L, L) exp(transitions)
    factors_into: Matrix[F64]  # (L, L) the transpose, so that both passes add whole rows
    potentials: Matrix[F64]  # (n, L) exp(scores), divided by the forward pass's scale
    alpha: Matrix[F64]  # (n, L) each row sums to 1
    beta: Matrix[F64]  # (n, L) scaled so that alpha * beta is the marginal


def new_lattice(length: int, transitions: Array, edge: int) -> Lattice:
    factors = np.exp(transitions, dtype=np.float64)
    rows = [np.empty((length, len(factors))) for _ in range(3)]
    return Lattice(range(len(factors)), edge, factors, factors.T.copy(), *rows)


@inlined
def forward(lattice: Lattice, scores: F64, length: int) -> float:
    """alpha[t, y] ∝ exp(scores[t, y]) · Σx alpha[t-1, x] · factors[x, y]. Returns log Z."""
    labels, alpha, potentials = len(lattice.labels), lattice.alpha, lattice.potentials
    log_z, pending = 0.0, 1.0
    for t in range(length):
        top = scores[t, 0]
        for y in range(labels):
            top = max(top, scores[t, y])
            alpha[t, y] = lattice.factors[lattice.edge, y] if t == 0 else 0.0
        if t > 0:
            for x in range(labels):
                before = alpha[t - 1, x]
                for y in range(labels):
                    alpha[t, y] += before * lattice.factors[x, y]
        total = 0.0
        for y in range(labels):
            potentials[t, y] = exponential(max(scores[t, y] - top, FLOOR)) * (scores[t, y] > -math.inf)
            alpha[t, y] *= potentials[t, y]
            total += alpha[t, y]
        rescale = 1.0 / total
        for y in range(labels):
            alpha[t, y] *= rescale
            potentials[t, y] *= rescale
        log_z += top
        pending *= total
        if not 1e-60 < pending < 1e60:  # one logarithm serves many positions
            log_z += math.log(pending)
            pending = 1.0
    closing = 0.0
    for x in range(labels):
        closing += alpha[length - 1, x] * lattice.factors[x, lattice.edge]
    for x in range(labels):
        lattice.beta[length - 1, x] = lattice.factors[x, lattice.edge] / closing
    return log_z + math.log(pending * closing)


@inlined
def backward(lattice: Lattice, length: int) -> None:
    """beta[t, x] = Σy factors[x, y] · potentials[t+1, y] · beta[t+1, y]. Follows `forward`."""
    labels, beta = len(lattice.labels), lattice.beta
    for t in range(length - 2, -1, -1):
        for x in range(labels):
            beta[t, x] = 0.0
        for y in range(labels):
            ahead = lattice.potentials[t + 1, y] * beta[t + 1, y]
            for x in range(labels):
                beta[t, x] += lattice.factors_into[y, x] * ahead


@inlined
def add_expectations(lattice: Lattice, length: int, sign: float, states: F64, transitions: F64) -> None:
    """states[t, y] += sign · P(y at t);  transitions[x, y] += sign · expected count of x → y."""
    labels, alpha, beta = len(lattice.labels), lattice.alpha, lattice.beta
    for y in range(labels):
        transitions[lattice.edge, y] += sign * alpha[0, y] * beta[0, y]
        transitions[y, lattice.edge] += sign * alpha[length - 1, y] * beta[length - 1, y]
    for t in range(length):
        for y in range(labels):
            states[t, y] += sign * alpha[t, y] * beta[t, y]
    for t in range(1, length):
        for x in range(labels):
            before = sign * alpha[t - 1, x]
            for y in range(labels):
                transitions[x, y] += before * lattice.factors[x, y] * lattice.potentials[t, y] * beta[t, y]


@kernel
def forward_backward(lattice: Lattice, scores: Matrix[F64]) -> float:
    """Fill the lattice for a whole sequence. Returns log Z."""
    log_z = forward(lattice, scores, len(scores))
    backward(lattice, len(scores))
    return log_z


@kernel
def _fill_marginals(
    lattice: Lattice, scores: Matrix[F64], spans: Matrix[I64], found: Matrix[F64], log_zs: F64
) -> None:
    for span in range(len(spans)):
        start, length = spans[span, 0], spans[span, 1] - spans[span, 0]
        if length:
            log_zs[span] = forward(lattice, scores[start:], length)
            backward(lattice, length)
        for t in range(length):
            for y in range(len(lattice.labels)):
                found[start + t, y] = lattice.alpha[t, y] * lattice.beta[t, y]


def marginals(scores: Array, transitions: Array, edge: int, spans: I64) -> tuple[F64, F64]:
    """P(y at t) within each (start, end) span, and each span's log Z."""
    longest = int((spans[:, 1] - spans[:, 0]).max(initial=0))
    lattice = new_lattice(longest, transitions, edge)
    found, log_zs = np.zeros(scores.shape), np.zeros(len(spans))
    _fill_marginals(lattice, np.ascontiguousarray(scores, np.float64), spans, found, log_zs)
    return found, log_zs


@kernel
def _multiply_along(lattice: Lattice, path: I64, starts: I64, ends: I64, probabilities: F64) -> None:
    for span in range(len(starts)):
        first, last = starts[span], ends[span] - 1
        product = lattice.alpha[first, path[first]]
        for t in range(first + 1, last + 1):
            product *= lattice.factors[path[t - 1], path[t]] * lattice.potentials[t, path[t]]
        probabilities[span] = min(product * lattice.beta[last, path[last]], 1.0)


def span_probabilities(lattice: Lattice, path: Array, starts: Array, ends: Array) -> F64:
    """For each span, the probability that the labels in it are those of `path`.

    P = alpha[start] · Π factors · potentials · beta[end - 1], taken along the path.
    """
    probabilities = np.empty(len(starts))
    _multiply_along(
        lattice, *(np.ascontiguousarray(a, np.int64) for a in (path, starts, ends)), probabilities
    )
    return probabilities
