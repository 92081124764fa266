"""The latent-dynamic CRF (Morency, Quattoni and Darrell, 2007).

Each label y owns N hidden states H(y), and the chain runs over those:

    P(y | x) = Σ_{h: every h_t in H(y_t)} exp(score(h)) / Z

That is the CRF's loss for partial labels, so training needs only a wider lattice. The likeliest y is NP-hard
to find, so decoding takes the legal path with the greatest product of marginals:

    P(y_t | x) = Σ_{h in H(y_t)} P(h_t = h | x)
"""

from dataclasses import replace
from typing import Any

import numpy as np

from segmenter.base.arrays import I32, Array
from segmenter.model.chain.forward_backward import marginals
from segmenter.model.chain.viterbi import IMPOSSIBLE
from segmenter.model.checks import MAX_LABELS, check_weights, require
from segmenter.model.model import Model
from segmenter.model.scorer import Scorer, Sequences
from segmenter.model.stored_weights import restored_weights, stored_weights
from segmenter.model.weights import Weights

_LEAST = 1e-30


def hidden_moves(moves: Array, hidden: int) -> Array:
    """The states of label y are those from y · hidden on."""
    return moves.repeat(hidden, axis=0).repeat(hidden, axis=1)


class LatentScorer(Scorer):
    engine = "ldcrf"

    def __init__(self, weights: Weights, hidden: int, edge: int) -> None:
        self.weights, self._hidden, self._edge = weights, hidden, edge * hidden

    def chain(self) -> Weights:
        """Over the labels. It only says which moves are legal."""
        possible = self.weights.transitions[:: self._hidden, :: self._hidden] != IMPOSSIBLE
        return Weights.of_moves(self.weights.templates, np.where(possible, 0, -np.inf))

    def scores(self, chain: Weights, own: I32, sequences: Sequences) -> I32:
        scores, moves = self.weights.scores(sequences.columns), self.weights.real_transitions()
        states, _ = marginals(scores / self.weights.scale, moves, self._edge, sequences.spans)
        labels = states.reshape(*own.shape, self._hidden).sum(axis=2)
        return np.rint(np.log(np.fmax(labels, _LEAST)) * chain.scale).astype(np.int32)

    def stored(self) -> tuple[dict[str, Any], dict[str, Array]]:
        settings, arrays = stored_weights(self.weights, "hidden")
        return settings | {"hidden": self._hidden}, arrays

    def by_label(self, chain: Weights) -> Weights:
        """The mean over each label's states."""
        shape = -1, len(chain.transitions), self._hidden
        rows = tuple(np.rint(each.reshape(shape).mean(axis=2)).astype(np.int8) for each in self.weights.rows)
        moves = self.weights.transitions.reshape(shape[1:] * 2).max(axis=(1, 3))
        return replace(self.weights, rows=rows, transitions=moves)


def restored(settings: dict[str, Any], arrays: dict[str, Array], model: Model) -> Scorer:
    hidden, chain = settings["hidden"], model.weights("crf")
    require(isinstance(hidden, int) and 0 < hidden * len(model.labels) <= MAX_LABELS, "hidden states")
    weights = restored_weights(settings, arrays, "hidden", hidden * len(model.labels))
    check_weights(weights, model.task, hidden_moves(chain.transitions != IMPOSSIBLE, hidden))
    require(weights.templates == chain.templates, "templates")
    return LatentScorer(weights, hidden, model.edge)
