"""The best path for any label set, over integer scores."""

from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I16, I32, I64, Matrix
from segmenter.native import inlined, kernel, twin_of
from segmenter.native.intrinsics import highest_bit, pointer_to, select, shifted, trailing_zeros
from segmenter.native.vectors import bits, load, max_of_lanes, maximum, splat, store

IMPOSSIBLE = -(1 << 24)  # the score of a label or a transition that no path may use
_FLOOR = -(1 << 28)
_LANES = 16


class Trellis(NamedTuple):
    labels: range
    edge: int
    transitions: Matrix[I32]  # (L, L)
    leads: Matrix[I32]  # (L, L) the most that x can gain on the leader in one move, at [leader, x]
    best: Matrix[I32]  # (longest + 1, L) relative to each row's leader; row 0 is before the sequence
    reached: I32  # (L,)


def _advance(trellis: Trellis, before: I32, leader: int, scores: I32, best: I32) -> int:
    """best[y] = scores[y] + max over x of (before[x] + transitions[x, y]). Returns the new leader."""
    reached = (before[:, None] + trellis.transitions).max(axis=0) + scores
    best[:] = reached - reached.max()
    return len(best) - 1 - int(best[::-1].argmax())


def _predecessor(trellis: Trellis, before: I32, leader: int, label: int) -> int:
    """Found again on the way back, which is cheaper than storing one for every label."""
    arrivals = before + trellis.transitions[:, label]
    return leader if arrivals[leader] == arrivals.max() else int(arrivals.argmax())


def decode(trellis: Trellis, scores: I32, path: I16) -> None:
    """One sequence, as long as `path`. Going forward, that holds each position's leader."""
    leader = label = trellis.edge
    for t in range(len(path)):
        path[t] = leader = _advance(trellis, trellis.best[t], leader, scores[t], trellis.best[t + 1])
    for t in range(len(path) - 1, -1, -1):
        path[t] = label = _predecessor(trellis, trellis.best[t + 1], int(path[t]), label)


@inlined
def _rivals(before: I32, leads: I32, first: int) -> int:
    """A label that trails the leader by more than it can gain wins no successor, so it is skipped.

    That is exact, and leaves one or two of a large label set at most positions.
    """
    return bits(load(before, first, _LANES) + load(leads, first, _LANES) > 0)


@inlined
def advance_in_lanes(trellis: Trellis, before: I32, leader: int, scores: I32, best: I32) -> int:
    width = len(trellis.labels)
    transitions = pointer_to(trellis.transitions)
    reached = pointer_to(trellis.reached)
    leads, top = shifted(pointer_to(trellis.leads), leader * width), splat(_FLOOR, np.int32, _LANES)
    for y in range(0, width, _LANES):
        store(reached, y, load(transitions, leader * width + y, _LANES))
    for first in range(0, width, _LANES):
        rivals = _rivals(before, leads, first)
        while rivals:
            x, rivals = first + trailing_zeros(rivals), rivals & rivals - 1
            for y in range(0, width, _LANES):
                store(
                    reached,
                    y,
                    maximum(load(reached, y, _LANES), load(transitions, x * width + y, _LANES) + before[x]),
                )
    for y in range(0, width, _LANES):
        top = maximum(top, load(reached, y, _LANES) + load(scores, y, _LANES))
    most, winner = max_of_lanes(top), 0
    for y in range(0, width, _LANES):
        own = load(reached, y, _LANES) + load(scores, y, _LANES) - most
        store(best, y, own)
        leaders = bits(own == 0)
        winner = select(leaders != 0, y + highest_bit(leaders | 1), winner)
    return winner


@inlined
def predecessor_in_lanes(trellis: Trellis, before: I32, leader: int, label: int) -> int:
    width = len(trellis.labels)
    transitions = shifted(pointer_to(trellis.transitions), label)
    leads = shifted(pointer_to(trellis.leads), leader * width)
    arrival, winner = transitions[leader * width] + 0, leader
    for first in range(0, width, _LANES):
        rivals = _rivals(before, leads, first)
        while rivals:
            x, rivals = first + trailing_zeros(rivals), rivals & rivals - 1
            winner = select(before[x] + transitions[x * width] > arrival, x, winner)
            arrival = max(arrival, before[x] + transitions[x * width])
    return winner


@twin_of(decode)
def _decode_in_lanes(trellis: Trellis, scores: I32, path: I16) -> None:
    width, best, rows = len(trellis.labels), pointer_to(trellis.best), pointer_to(scores)
    leader = label = trellis.edge
    for t in range(len(path)):
        before = shifted(best, t * width)
        path[t] = leader = advance_in_lanes(
            trellis, before, leader, shifted(rows, t * width), shifted(before, width)
        )
    for t in range(len(path) - 1, -1, -1):
        path[t] = label = predecessor_in_lanes(trellis, shifted(best, (t + 1) * width), path[t] + 0, label)


@kernel
def decode_all(trellis: Trellis, scores: Matrix[I32], spans: Matrix[I64], path: I16) -> None:
    for index in range(len(spans)):
        decode(trellis, scores[spans[index, 0] :], path[spans[index, 0] : spans[index, 1]])


class Viterbi:
    """Labels are padded to whole vectors, with ones that no move leads to or from."""

    def __init__(self, transitions: I32, edge: int) -> None:
        self.width, self._edge = -(-len(transitions) // _LANES) * _LANES, edge
        self._transitions = np.full((self.width, self.width), _FLOOR, np.int32)
        self._transitions[: len(transitions), : len(transitions)] = transitions
        self._leads = np.zeros_like(self._transitions)
        for leads, row in zip(self._leads, transitions, strict=False):
            leads[: len(row)] = (transitions - row).max(axis=1)

    def trellis(self, longest: int) -> Trellis:
        best = np.empty((longest + 1, self.width), np.int32)
        best[0], best[0, self._edge] = _FLOOR, 0
        labels, reached = range(self.width), np.empty(self.width, np.int32)
        return Trellis(labels, self._edge, self._transitions, self._leads, best, reached)

    def __call__(self, scores: I32, spans: I64) -> I16:
        """The best labels of each (start, end) span of `scores`."""
        trellis = self.trellis(int((spans[:, 1] - spans[:, 0]).max(initial=0)))
        padded = np.zeros((len(scores), self.width), np.int32)
        path = np.full(len(scores), self._edge, np.int16)
        padded[:, : scores.shape[1]] = scores
        decode_all(trellis, padded, spans, path)
        return path
