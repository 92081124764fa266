"""All that an optimiser knows of a model: features, allowed labels, and a loss."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import F32, F64, I32, I64, Bools
from segmenter.model.chain.forward_backward import Lattice, new_lattice
from segmenter.model.chain.losses import Loss, likelihood_loss
from segmenter.model.doubts import doubts_of
from segmenter.model.features.templates import Template
from segmenter.model.weights import Weights
from segmenter.training.data.numbering import Numbering

Advance = Callable[[int, float], object]  # told the pass under way, and the share of it that is done
_COMMON = 100  # occurrences, at which a feature starts with half the noise


class Point(NamedTuple):
    """Where an optimiser stands. Its next epoch may write over `states`."""

    passes: int
    states: F32  # (1 + features, labels)
    transitions: F64  # impossible ones weigh minus infinity
    loss: float  # for each position


class SecondStage(NamedTuple):
    """Of a segmenter. Only SGD trains one."""

    templates: tuple[Template, ...]
    characters: I32  # by position


@dataclass(frozen=True)
class Problem:
    numbering: Numbering
    allowed: Bools  # (positions, labels)
    spans: I64  # (sequences, 2), the labelled ones first
    labelled: int
    possible_transitions: Bools
    edge: int
    base: Weights | None = None  # to start from; its labels are the first of these
    model_labelled: int = 0  # how many of the last labelled sequences are a teacher's
    loss: Loss = likelihood_loss
    first_states: F32 | float = 0
    first_transitions: F64 | float = 0
    noise: float = 0  # of the first weights. Hidden states that started alike would stay alike
    new_sure_lead: float = 0  # unless there is a base, which keeps its own
    second_stage: SecondStage | None = None

    @property
    def lengths(self) -> I64:
        return self.spans[:, 1] - self.spans[:, 0]

    @property
    def sure_lead(self) -> float:
        """See `Weights`; here it is not yet rounded to their units."""
        return self.base.sure_lead / self.base.scale if self.base else self.new_sure_lead

    def lattice(self, transitions: F64) -> Lattice:
        return new_lattice(int(self.lengths.max()), transitions, self.edge)

    def start(self, states: F32, transitions: F64, seed: int) -> None:
        """From weights of zero. A rare feature gets little noise, since it could not unlearn it."""
        if self.noise:
            random, counts = np.random.default_rng(seed), np.concatenate([[0], *self.numbering.counts])
            rows = (counts > _COMMON // 10).nonzero()[0]
            spread = self.noise * counts[rows, None] / (counts[rows, None] + _COMMON)
            states[rows] = spread * random.normal(size=(len(rows), len(transitions)))
            transitions += self.noise * random.normal(size=transitions.shape) * self.possible_transitions
        states += self.first_states
        transitions += self.first_transitions * self.possible_transitions

    def counted_features(self, states: F32 | None) -> I32:
        """Less the second stage's, but where `states` leave a doubt. Without them, there is none."""
        features, later = self.numbering.features, self.second_stage
        if not later:
            return features
        is_first = np.array([template not in later.templates for template in self.numbering.templates])
        counted = features * is_first
        if states is not None:
            scores = sum(states.take(features[:, index], axis=0) for index in is_first.nonzero()[0])
            doubts = doubts_of(np.asarray(scores), later.characters, self.sure_lead)
            counted[doubts] = features[doubts]
        return counted

    def weights_at(self, point: Point, least: float) -> Weights:
        numbering = self.numbering
        rows = [point.states[start:end] for start, end in pairwise(numbering.bounds)]
        counts = numbering.counts_with(self.base)
        weights = Weights.quantise(
            numbering.templates, numbering.keys, rows, point.transitions, least, counts
        )
        later = self.second_stage.templates if self.second_stage else ()
        return replace(weights, second_stage=later, sure_lead=round(self.sure_lead * weights.scale))
