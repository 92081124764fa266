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
from segmenter.base.progress import OnProgress
from segmenter.engines.hidden_states import check_states, with_hidden_start
from segmenter.model.archive import Archive
from segmenter.model.chain.forward_backward import marginals
from segmenter.model.chain.viterbi import IMPOSSIBLE
from segmenter.model.checks import MAX_LABELS, check_weights, require
from segmenter.model.model import Model
from segmenter.model.scorer import Scorer, Sequences
from segmenter.model.stored_weights import restored_weights, stored_weights
from segmenter.model.weights import Weights
from segmenter.training.optimisers.problem import Problem
from segmenter.training.optimisers.running import optimise
from segmenter.training.options import Options

_LEAST = 1e-30


def hidden_transitions(transitions: Array, hidden: int) -> Array:
    """The states of label y are those from y · hidden on."""
    return transitions.repeat(hidden, axis=0).repeat(hidden, axis=1)


class LatentScorer(Scorer):
    engine = "ldcrf"

    def __init__(self, weights: Weights, hidden: int, edge: int) -> None:
        self.weights, self._hidden, self._edge = weights, hidden, edge * hidden

    def chain(self) -> Weights:
        """Over the labels. It only says which moves are legal."""
        possible = self.weights.transitions[:: self._hidden, :: self._hidden] != IMPOSSIBLE
        return Weights.of_transitions(self.weights.templates, np.where(possible, 0, -np.inf))

    def scores(self, chain: Weights, own: I32, sequences: Sequences) -> I32:
        scores, transitions = self.weights.scores(sequences.columns), self.weights.real_transitions()
        states, _ = marginals(scores / self.weights.scale, transitions, self._edge, sequences.spans)
        labels = states.reshape(*own.shape, self._hidden).sum(axis=2)
        return np.rint(np.log(np.fmax(labels, _LEAST)) * chain.scale).astype(np.int32)

    def stored(self) -> tuple[dict[str, Any], dict[str, Array]]:
        settings, arrays = stored_weights(self.weights, "hidden")
        return settings | {"hidden": self._hidden}, arrays

    def by_label(self, chain: Weights) -> Weights:
        """The mean over each label's states."""
        shape = -1, len(chain.transitions), self._hidden
        rows = tuple(np.rint(each.reshape(shape).mean(axis=2)).astype(np.int8) for each in self.weights.rows)
        transitions = self.weights.transitions.reshape(shape[1:] * 2).max(axis=(1, 3))
        return replace(self.weights, rows=rows, transitions=transitions)


def restored(archive: Archive, model: Model) -> Scorer:
    settings, arrays = archive.metadata["scorer"], archive.arrays
    hidden, chain = settings["hidden"], model.weights("crf")
    require(isinstance(hidden, int) and 0 < hidden * len(model.labels) <= MAX_LABELS, "hidden states")
    weights = restored_weights(settings, arrays, "hidden", hidden * len(model.labels))
    check_weights(weights, model.COLUMN_NAMES, hidden_transitions(chain.transitions != IMPOSSIBLE, hidden))
    require(weights.templates == chain.templates, "templates")
    return LatentScorer(weights, hidden, model.edge)


def problem_for(problem: Problem, options: Options, on_progress: OnProgress) -> Problem:
    """It starts from a CRF. From zero, one state of each label would take all of that label's weight."""
    hidden, possible = options.own.hidden, problem.possible_transitions
    check_states(len(possible), hidden)
    *_, crf = optimise(problem, replace(options, epochs=-(-options.epochs // 3)), on_progress)
    wider = replace(
        problem,
        allowed=problem.allowed.repeat(hidden, axis=1),
        possible_transitions=hidden_transitions(possible, hidden),
        first_states=crf.states.repeat(hidden, axis=1),
        first_transitions=hidden_transitions(np.where(possible, crf.transitions, 0), hidden),
        edge=problem.edge * hidden,
    )
    return with_hidden_start(wider, options)


def with_weights(model: Model, weights: Weights, options: Options) -> Model:
    scorer = LatentScorer(weights, options.own.hidden, model.edge)
    return replace(model, crf=scorer.chain(), scorer=scorer)
