"""Every cut of a stretch of text, as a chain that the general maths in `chain` can search and sum.

Its labels are B, M, E and S, unless the stretch holds a forbidden word. Tags cannot say "not this word",
which may still lie inside a longer one. So a word that begins where a forbidden one does runs on a *track*
of four labels of its own, on which its E can be penalised. Tracks are reused once they are free.
"""

import heapq
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from segmenter.base.arrays import F64, I32, I64, U8, Array
from segmenter.cutting.segmentation import Chart
from segmenter.cutting.settings import Settings
from segmenter.cutting.steps.bmes_confidences import confidences_by_start
from segmenter.model.chain.forward_backward import Lattice, forward_backward, new_lattice, span_probabilities
from segmenter.model.chain.nbest import best_paths
from segmenter.model.chain.viterbi import IMPOSSIBLE, Viterbi
from segmenter.text.gaps import ALLOWED, AUTHOR, BY_HMM, CUT, OPEN, B, E, M, S, gap_pairs, tags_of
from segmenter.text.properties import LINE_FEED

_LEAVING = 3  # on a track, the place of S goes to the M after which no forbidden word can end
_FORBIDDEN_COST = 1 << 20  # more than any score, but a word that can be neither split nor extended stays
_FORBIDDEN_LOG = 150.0  # the same, as a log-probability
_WINDOW = 1 << 13
_ROUNDS, _CONTEXT_WORDS = 20, 6


def windows(codes: Array, cuts: U8, start: int, end: int) -> Iterator[tuple[int, int]]:
    """Stretches of bounded size. Each ends after a line feed, or else after a word of one character."""
    while end - start > _WINDOW:
        stop = start + _WINDOW
        alone = (cuts[start:stop] & cuts[start + 1 : stop + 1]).nonzero()[0]
        ending = codes[start:stop].take(alone)
        choices = alone[ending == LINE_FEED], alone[ending == ord("。")], alone
        last = next((each[-1] for each in choices if len(each)), None)
        stop = start + int(last) + 1 if last is not None else stop + int(cuts[stop : end + 1].argmax())
        yield start, stop
        start = stop
    if end > start:
        yield start, end


def _tracks(watched: dict[int, int]) -> list[int]:
    """A track, counted from 1, for each start and length, in order of their starts."""
    busy: list[tuple[int, int]] = []
    tracks = []
    for start, length in watched.items():
        tracks.append(heapq.heappop(busy)[1] if busy and busy[0][0] <= start else len(busy) + 1)
        heapq.heappush(busy, (start + length, tracks[-1]))
    return tracks


class WordLattice:
    _edge = S

    def __init__(self, chart: Chart, start: int, end: int, settings: Settings) -> None:
        self._settings, self._chart, self._start = settings, chart, start
        self._gaps, self.cuts = chart.gaps[start : end + 1].copy(), chart.cuts[start : end + 1]
        self._gaps[[0, -1]] = CUT
        self._scores = chart.scores[start:end]
        forbidden = chart.forbidden[slice(*chart.forbidden[:, 0].searchsorted([start, end]))] - [start, 0]
        self._forbidden = forbidden[forbidden.sum(axis=1) <= end - start]
        self._watched = {at: length for at, length in self._forbidden.tolist() if length > 1}
        self._track_of = dict(zip(self._watched, _tracks(self._watched), strict=True))
        self._size = 4 + 4 * max(self._track_of.values(), default=0)
        self._tags = np.array([B, M, E, S] + [B, M, E, M] * (self._size // 4 - 1))

    @property
    def _transitions(self) -> I32:
        if self._size == 4:
            return self._settings.weights.transitions
        labels = np.arange(self._size)
        track, leaves = labels // 4, (labels % 4 == _LEAVING) & (labels > S)
        goes_on = np.isin(self._tags, (M, E))
        possible = ~goes_on | (track == np.where(leaves, 0, track)[:, None])
        return np.where(
            possible, self._settings.weights.transitions[np.ix_(self._tags, self._tags)], IMPOSSIBLE
        )

    def _label_scores(self, scores: Array, gaps: U8, impossible: float, forbidden: float) -> Array:
        base = np.where(ALLOWED, 0, impossible).astype(scores.dtype).take(gap_pairs(gaps), axis=0)
        base += scores
        if not len(self._forbidden):
            return base
        labelled = np.full((len(base), self._size), impossible, base.dtype)
        labelled[:, :4] = base
        for at, length in self._watched.items():
            first, last = 4 * self._track_of[at], at + length - 1
            labelled[at, first + B], labelled[at, B] = base[at, B], impossible
            labelled[at + 1 : last, first + M] = base[at + 1 : last, M]
            labelled[at + 1 : last + 1, first + E] = base[at + 1 : last + 1, E]
            labelled[last, first + _LEAVING] = base[last, M]
        for at, length in self._forbidden.tolist():
            labelled[at + length - 1, 4 * self._track_of[at] + E if length > 1 else S] -= forbidden
        return labelled

    def _labels_of(self, cuts: Array) -> I64:
        labels = tags_of(cuts)
        for at, length in self._watched.items():
            if labels[at] == B:
                ahead = cuts[at + 1 : at + length + 1]
                size = int(ahead.argmax()) + 1 if ahead.any() else length
                labels[at : at + size] += 4 * self._track_of[at]
                labels[at + size - 1] += 0 if ahead.any() else _LEAVING - M
        return labels

    def _cuts_of(self, labels: Array) -> U8:
        return np.append(((self._tags == B) | (self._tags == S)).take(labels), True).view(np.uint8)

    def _best(self, scores: Array, gaps: U8) -> tuple[U8, I32]:
        labelled = self._label_scores(scores.astype(np.int32), gaps, IMPOSSIBLE, _FORBIDDEN_COST)
        path = Viterbi(self._transitions, self._edge)(labelled, np.array([[0, len(scores)]]))
        return self._cuts_of(path), labelled

    def best_cuts(self) -> U8:
        """The best cut that holds no forbidden word."""
        return self._best(self._scores, self._gaps)[0]

    def _total(self, labelled: Array, cuts: Array) -> int:
        path = self._labels_of(cuts)
        transitions = self._transitions[np.append(self._edge, path), np.append(path, self._edge)]
        return int(labelled[np.arange(len(path)), path].sum() + transitions.sum())

    def favour_needed(self, guessed: I64) -> int:
        """How much the chosen side of each of these gaps must gain for the chosen cut to be the best."""
        gaps, scores, total = self._gaps.copy(), self._scores.astype(np.int32), 0
        gaps[guessed] = OPEN
        for _ in range(_ROUNDS):
            rival, labelled = self._best(scores, gaps)
            lead = self._total(labelled, rival) - self._total(labelled, self.cuts)
            if lead <= 0 or not (differing := np.count_nonzero(rival[guessed] != self.cuts[guessed])):
                break
            total += (more := -(-lead // int(differing)))
            self._favour(scores, guessed, more)
        return total

    def _favour(self, scores: Array, gaps: I64, amount: int) -> None:
        scores[gaps[:, None], np.where(self.cuts[gaps, None] != 0, [B, S], [M, E])] += amount

    @cached_property
    def _reopened(self) -> tuple[Array, U8]:
        """The HMM's gaps are guesses, not facts. They get just enough favour for its cut to stay the best."""
        guessed = (self._gaps & AUTHOR == BY_HMM).nonzero()[0]
        if not len(guessed):
            return self._scores, self._gaps
        gaps, scores, bounds = self._gaps.copy(), self._scores.astype(np.int32), self.cuts.nonzero()[0]
        gaps[guessed] = OPEN
        for run in np.split(guessed, (np.diff(guessed) > 1).nonzero()[0] + 1):
            near = bounds.searchsorted(run[[0, -1]]) + np.array([-_CONTEXT_WORDS, _CONTEXT_WORDS])
            first, last = bounds.take(near, mode="clip").tolist()
            around = type(self)(self._chart, self._start + first, self._start + last, self._settings)
            self._favour(scores, run, around.favour_needed(run - first))
        return scores, gaps

    @cached_property
    def _log_transitions(self) -> F64:
        return np.where(self._transitions == IMPOSSIBLE, -np.inf, self._transitions / self._settings.nat)

    @cached_property
    def _log_potentials(self) -> tuple[F64, F64]:
        scores, gaps = self._reopened
        by_label = self._label_scores(scores / self._settings.nat, gaps, -np.inf, _FORBIDDEN_LOG)
        return by_label, self._log_transitions

    @cached_property
    def _sums(self) -> tuple[Lattice, float]:
        scores, transitions = self._log_potentials
        lattice = new_lattice(len(scores), transitions, self._edge)
        return lattice, forward_backward(lattice, scores)

    def tag_probabilities(self) -> F64:
        lattice, _ = self._sums
        return (lattice.alpha * lattice.beta) @ np.eye(4)[self._tags]

    def confidences(self, starts: Array, ends: Array) -> F64:
        """The probability of some words of the chosen cut."""
        if len(self._forbidden):
            return span_probabilities(self._sums[0], self._labels_of(self.cuts), starts, ends)
        weights = self._log_transitions, self._settings.nat
        return confidences_by_start(*self._reopened, self.cuts, *weights).take(starts).clip(max=1)

    def alternatives(self, n: int) -> tuple[list[U8], list[float]]:
        """Cuts and their probabilities. The first is the chosen cut itself, even where others tie with it."""
        paths, first = best_paths(*self._log_potentials, self._edge, n), self._labels_of(self.cuts)
        top = paths[0][1]
        others = [(path, score) for path, score in paths if (path != first).any()][: n - 1]
        ranked = [
            (first, top),
            *(pair for pair in others if pair[1] > top - _FORBIDDEN_LOG / 2 or not len(self._forbidden)),
        ]
        return [self._cuts_of(path) for path, _ in ranked], [
            min(float(np.exp(s - self._sums[1])), 1.0) for _, s in ranked
        ]


def word_lattice(chart: Chart, start: int, end: int, settings: Settings) -> WordLattice:
    return ((settings.scorer and settings.scorer.lattice) or WordLattice)(chart, start, end, settings)
