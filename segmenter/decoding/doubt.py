"""Probabilities and alternatives, under all that constrains the best cut."""

from collections.abc import Callable

import numpy as np

from segmenter.arrays import F64, I64, Array
from segmenter.chain.forward_backward import Lattice, new_lattice, span_probabilities
from segmenter.chain.nbest import best_paths
from segmenter.decoding.forbidding import ban_cost
from segmenter.decoding.plain import MARGIN, Analysis
from segmenter.decoding.setup import Setup
from segmenter.jit import Tiered
from segmenter.text.gaps import B, E, M, S, allowed_tags, tags_of

_FORBIDDEN = -150.0  # as good as impossible, but a word that cannot be avoided keeps a path


def _counting_labels(longest_ban: int) -> tuple[I64, I64]:
    """Each label's tag, and how many characters of the word it has seen.

    M and E come once for each length up to one past `longest_ban`. That makes "not this word"
    a label that is not allowed at a position. With no bans these are just B, M, E and S.
    """
    lengths = range(2, max(longest_ban + 1, 2) + 1)
    labels = [(B, 1), *((M, n) for n in lengths), *((E, n) for n in lengths), (S, 1)]
    return np.array([tag for tag, _ in labels]), np.array([length for _, length in labels])


class Doubt:
    """The distribution over the cuts of one text."""

    def __init__(
        self, analysis: Analysis, setup: Setup, run: Tiered[Callable[[Lattice, F64], float]]
    ) -> None:
        self._analysis, bans = analysis, analysis.bans
        weights, inner = setup.weights, slice(MARGIN, -MARGIN + 1)  # one blank, so that it is never empty
        temperature = setup.model.temperature if setup.uses_crf else 1.0
        self._tags, self._lengths = tags, lengths = _counting_labels(
            max(bans.lengths[entry] for entry in bans.longest) if bans else 0
        )
        allowed = allowed_tags(analysis.gaps[MARGIN : -MARGIN + 2])
        self._scores = np.where(allowed, analysis.scores[inner] / (weights.scale * temperature), -np.inf)[
            :, tags
        ]
        for start in np.flatnonzero(bans.longest).tolist() if bans else ():
            for label in np.flatnonzero(tags >= E).tolist():
                if bans and ban_cost(bans, start, lengths[label]):
                    self._scores[start - MARGIN + lengths[label] - 1, label] += _FORBIDDEN
        counts_on = (lengths == 1) | (lengths == np.minimum(lengths[:, None] + 1, lengths.max()))
        self._moves = np.where(
            counts_on, weights.real_transitions()[np.ix_(tags, tags)] / temperature, -np.inf
        )
        self._lattice = new_lattice(len(self._scores), self._moves, len(tags) - 1)
        self._log_z = run.given(len(self._scores))(self._lattice, self._scores)

    def _labels_of(self, cuts: Array) -> I64:
        cuts = cuts[MARGIN : -MARGIN + 2].astype(np.int64)
        at = np.arange(len(cuts) - 1)
        seen = np.minimum(at - np.maximum.accumulate(at * cuts[:-1]) + 1, self._lengths.max())
        label_of = np.zeros((4, self._lengths.max() + 1), np.int64)
        label_of[self._tags, self._lengths] = np.arange(len(self._tags))
        return label_of[tags_of(cuts), seen]

    def tag_probabilities(self) -> F64:
        """(characters, 4), from position MARGIN of the analysis."""
        return (self._lattice.alpha * self._lattice.beta)[:-1] @ np.eye(4)[self._tags]

    def confidences(self) -> list[float]:
        """The probability of each word of the best cut."""
        starts, ends = (self._analysis.spans() - MARGIN).T
        return span_probabilities(self._lattice, self._labels_of(self._analysis.cuts), starts, ends).tolist()

    def best(self, n: int) -> list[tuple[list[str], float]]:
        """The first is the best cut itself, even where others tie with it."""
        edge, first = len(self._tags) - 1, self._labels_of(self._analysis.cuts)
        paths = best_paths(self._scores, self._moves, edge, n)
        others = [(path, score) for path, score in paths if (path != first).any()][: n - 1]
        results = []
        for path, score in [(first, paths[0][1]), *others]:
            if self._analysis.bans and score < paths[0][1] + _FORBIDDEN / 2:
                break
            cuts = self._analysis.cuts.copy()
            cuts[MARGIN : -MARGIN + 1] = self._lengths[path] == 1
            results.append((self._analysis.words(cuts), min(float(np.exp(score - self._log_z)), 1.0)))
        return results
