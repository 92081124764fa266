"""A CRF whose transitions have features, as CRF++'s B templates give (Lafferty et al., 2001):

    score(y) = Σ_i  Σ_k μ_k s_k(y_i, X, i)  +  Σ_k λ_k t_k(y_{i-1}, y_i, X, i)

Each tag can follow only two: one of B and S, and one of M and E. So a *pair* is a tag and a bit, which says
that the tag before it starts a word. There are eight, numbered 4 · bit + tag.

The general maths knows only scores of labels and fixed transitions, so both halves of this file restate the
model in those terms. Training gives each move a position of its own, and decoding gives each label the bit.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from segmenter.base.arrays import F64, I32, I64, U8, Array
from segmenter.base.progress import OnProgress
from segmenter.cutting.lattice import WordLattice
from segmenter.model.archive import Archive
from segmenter.model.chain.forward_backward import span_probabilities
from segmenter.model.chain.viterbi import IMPOSSIBLE
from segmenter.model.checks import check_weights, require
from segmenter.model.features.templates import Template
from segmenter.model.model import Model
from segmenter.model.scorer import Scorer, Sequences
from segmenter.model.stored_weights import restored_weights, stored_weights
from segmenter.model.weights import MAX_TRANSITION, Weights
from segmenter.text.gaps import B, E, M, S
from segmenter.training.fitting import fit
from segmenter.training.optimisers.problem import Problem
from segmenter.training.options import Options
from segmenter.training.prepared import Prepared

BEFORE, AFTER = np.array([E, M, M, E, S, B, B, S]), np.tile([B, M, E, S], 2)  # the two tags of each pair
_PAIRS = 4 + np.arange(8)  # their labels in training, after the four tags


class MovesAsPositions:
    """A `training.fitting.Variant`. The chain runs pair, tag, pair … tag, pair, over twelve labels."""

    def __init__(self, of_tags: tuple[Template, ...], of_pairs: tuple[Template, ...]) -> None:
        self._of_tags, self._of_pairs = of_tags, of_pairs

    def problem_for(self, problem: Problem, options: Options, on_progress: OnProgress) -> Problem:
        """Character i gets the positions 2i, for the move to it, and 2i + 1."""
        numbering, tags = problem.numbering, problem.allowed
        has_weights = [
            [each in own for each in numbering.templates] for own in (self._of_pairs, self._of_tags)
        ]
        features = numbering.features[:, None] * np.array(has_weights)
        features[problem.spans[:, 1], 0] = 0  # the move out of a sentence has only its plain weight
        allowed, possible = np.zeros((len(tags), 2, 12), np.bool_), np.zeros((12, 12), np.bool_)
        allowed[1:, 0, _PAIRS], allowed[:, 1, :4] = tags[:-1, BEFORE] & tags[1:, AFTER], tags
        possible[BEFORE, _PAIRS] = possible[_PAIRS, AFTER] = True
        return replace(
            problem,
            numbering=replace(numbering, features=features.reshape(2 * len(tags), -1)),
            allowed=allowed.reshape(-1, 12),
            spans=2 * problem.spans + np.arange(2),
            possible_transitions=possible,
        )

    def with_weights(self, model: Model, weights: Weights, options: Options) -> Model:
        moves = weights.transitions[BEFORE, _PAIRS] + weights.transitions[_PAIRS, AFTER]
        transitions = np.full((4, 4), IMPOSSIBLE, np.int32)
        transitions[BEFORE, AFTER] = moves.clip(-MAX_TRANSITION, MAX_TRANSITION)
        pairs = _part(weights, slice(4, 12), np.zeros((8, 8), np.int32))
        return replace(model, crf=_part(weights, slice(4), transitions), scorer=PairScorer(pairs))


def _part(weights: Weights, labels: slice, transitions: I32) -> Weights:
    """Some labels' weights, without the features that have none."""
    used = [rows[:, labels].any(axis=1) for rows in weights.rows]

    def kept(arrays: Iterable[Array]) -> tuple[Array, ...]:
        return tuple(each[own] for each, own in zip(arrays, used, strict=True))

    keys, rows, support = (
        kept(weights.keys),
        kept(rows[:, labels] for rows in weights.rows),
        kept(weights.support),
    )
    return Weights(weights.templates, keys, rows, transitions, weights.scale, support)


def fit_with_transition_features(prepared: Prepared, options: Options, on_progress: OnProgress) -> Model:
    variant = MovesAsPositions(prepared.tag_templates, prepared.data.templates.of_transitions)
    # A wrong gap now makes five labels wrong, where it made two.
    return fit(prepared, replace(options, margin=options.margin * 2 / 5), on_progress, variant)


class PairLattice(WordLattice):
    """WordLattice's label l becomes 2l + bit. One more label, which no position may take, is the edge."""

    @property
    def _edge(self) -> int:  # type: ignore[override]
        return 2 * self._size

    @property
    def _transitions(self) -> I32:
        labels, bits = np.append(np.arange(self._edge) // 2, S), np.arange(self._edge + 1) % 2
        agrees = np.isin(self._tags[labels], (B, S))[:, None] == bits
        agrees[:, self._edge] = True
        return np.where(agrees, super()._transitions[np.ix_(labels, labels)], IMPOSSIBLE)

    def _label_scores(self, scores: Array, gaps: U8, impossible: float, forbidden: float) -> Array:
        assert self._chart.pairs is not None
        pairs: Array = self._chart.pairs[self._start :][: len(scores), :, self._tags].swapaxes(1, 2)
        pairs = pairs / self._settings.nat if scores.dtype.kind == "f" else pairs
        both = super()._label_scores(scores, gaps, impossible, forbidden)[:, :, None] + pairs
        return np.pad(both.reshape(len(scores), -1), ((0, 0), (0, 1)), constant_values=impossible)

    def _labels_of(self, cuts: Array) -> I64:
        return 2 * super()._labels_of(cuts) + np.append(True, cuts[:-2] != 0)

    def _cuts_of(self, labels: Array) -> U8:
        return super()._cuts_of(labels // 2)

    def tag_probabilities(self) -> F64:
        lattice, _ = self._sums
        return (lattice.alpha * lattice.beta)[:, :-1] @ np.eye(4)[self._tags.repeat(2)]

    def confidences(self, starts: Array, ends: Array) -> F64:
        """A word may follow either bit."""
        path = self._labels_of(self.cuts)
        other = path.copy()
        other[starts] ^= 1
        own, other_bit = (span_probabilities(self._sums[0], each, starts, ends) for each in (path, other))
        return (own + other_bit).clip(max=1)


class PairScorer(Scorer):
    engine, lattice = "crf", PairLattice
    pairs: Weights

    def __init__(self, pairs: Weights) -> None:
        self.pairs = pairs

    def scores(self, chain: Weights, own: I32, sequences: Sequences) -> I32:
        return own

    def stored(self) -> tuple[dict[str, Any], dict[str, Array]]:
        return stored_weights(self.pairs, "pairs")


def restored(archive: Archive, model: Model) -> Scorer:
    pairs = restored_weights(archive.metadata["scorer"], archive.arrays, "pairs", 8)
    check_weights(pairs, model.COLUMN_NAMES, np.ones((8, 8), np.bool_))
    require(model.task == "segment" and pairs.templates == model.weights().templates, "templates")
    return PairScorer(pairs)
