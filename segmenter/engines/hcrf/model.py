"""The hidden-state CRF (Quattoni and others, 2007): one class for a whole sequence.

Each class c has a chain of its own over N hidden states, and scores the sum over its paths:

    P(c | x) = Z_c / Σ_c' Z_c',    Z_c = Σ_h exp(Σ_t s[t, c, h_t] + T[c, h_{t-1}, h_t])

The states of class c are those from c · N on, and the first of them is its chain's edge.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from segmenter.analysis.classes.model import ClassScores, TextClassifier
from segmenter.analysis.classes.vectors import Occurrences, line_spans
from segmenter.base.arrays import F64, I32, I64, Array, Bools
from segmenter.cutting.segmentation import Segmentation
from segmenter.model.chain.forward_backward import Lattice, add_expectations, backward, forward, marginals
from segmenter.model.chain.losses import Gradient, clear
from segmenter.model.checks import require, require_array
from segmenter.native import inlined, step

_LARGEST_TRANSITION = 100


@inlined
def _chain_of(lattice: Lattice, first: int, end: int) -> Lattice:
    return Lattice(
        lattice.factors[0, first:end],  # type: ignore[arg-type]  # compiled code has no other way to a length
        0,
        lattice.factors[first:end, first:end],
        lattice.factors_into[first:end, first:end],
        lattice.potentials[:, first:end],
        lattice.alpha[:, first:end],
        lattice.beta[:, first:end],
    )


@step
def class_loss(lattice: Lattice, scores: F64, allowed: Bools, margin: float, gradient: Gradient) -> float:
    """−log P(c | x) for the class whose states are allowed. Each other class counts `margin` more."""
    length, states, log_zs, hidden = len(allowed), len(lattice.labels), gradient.scratch[0, 0], 0
    clear(gradient, length, states)
    for state in range(states):
        hidden += 1 if allowed[0, state] else 0
    top, total, wanted = -math.inf, 0.0, 0.0
    for first in range(0, states, hidden):
        log_z = forward(_chain_of(lattice, first, first + hidden), scores[:, first : first + hidden], length)
        wanted = log_z if allowed[0, first] else wanted
        log_zs[first] = log_z + (0.0 if allowed[0, first] else margin)
        top = max(top, log_zs[first])
    for first in range(0, states, hidden):
        total += math.exp(log_zs[first] - top)
    for first in range(0, states, hidden):
        end, excess = first + hidden, math.exp(log_zs[first] - top) / total - allowed[0, first]
        chain = _chain_of(lattice, first, end)
        backward(chain, length)
        add_expectations(
            chain, length, excess, gradient.states[:, first:end], gradient.transitions[first:end, first:end]
        )
    return top + math.log(total) - wanted


@dataclass(frozen=True, eq=False, kw_only=True)
class HiddenChains(TextClassifier):
    weights: Array  # (1 + features, classes, hidden), in half precision; row 0 is for no feature
    moves: F64  # (classes, hidden, hidden) transitions, under the name that stored models have

    def read(self, features: I32, spans: I64) -> tuple[F64, F64]:
        """From each position's rows: P(h at t | c, x) as (positions, classes, hidden), and each log Z_c."""
        states = np.empty((len(features), *self.weights.shape[1:]))
        log_zs = np.empty((len(spans), len(self.labels)))
        for at, transitions in enumerate(self.moves):
            scores = self.weights[:, at][features].sum(axis=1, dtype=np.float64)
            states[:, at], log_zs[:, at] = marginals(scores, transitions, 0, spans)
        return states, log_zs

    def scores(self, seen: Occurrences, tokens: Segmentation) -> ClassScores:
        spans, rows = line_spans(tokens), seen.keys + 1
        states, log_zs = self.read(seen.by_place(rows, self.ngrams, spans.max(initial=0)), spans)
        return log_zs, lambda classes: (states[seen.places, classes] * self.weights[rows, classes]).sum(
            axis=1
        )

    def own_parts(self) -> tuple[dict[str, Any], dict[str, Array]]:
        return {}, {"weights": self.weights, "moves": self.moves}

    def check(self) -> None:
        super().check()
        classes, hidden = len(self.labels), self.moves.shape[-1]
        require_array(self.weights, np.float16, (1 + len(self.keys), classes, hidden), "the weights")
        require_array(self.moves, np.float64, (classes, hidden, hidden), "transitions")
        require(
            hidden and np.isfinite(self.weights).all() and (abs(self.moves) < _LARGEST_TRANSITION).all(),
            "weights",
        )
