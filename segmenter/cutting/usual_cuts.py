"""Cuts that hold unless the context says otherwise: a reviewer's answers, and what `--adapt` finds.

Where such a string is cut in another way, its *regret* is how much lower the model scores the usual cut.
That cut is dictated if the regret is within its strength. A word that runs across an end of the string is
the context speaking, so only a small regret overrules it.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from segmenter.base.arrays import F64, I64, U8, Array
from segmenter.cutting.segmentation import Chart
from segmenter.files.dictionaries.entries import Usual
from segmenter.model.features.trie import Trie, flatten
from segmenter.model.weights import Weights
from segmenter.text.folding import fold_for_matching, matching_keys
from segmenter.text.gaps import BY_USER, CUT, JOIN, tags_of

ACROSS_A_WORD = 6.0  # nats. `python -m benchmarks review` finds it again


def cuts_of(parts: Iterable[str]) -> list[int]:
    """1 for each gap that is cut, both ends included."""
    return [int(not offset) for part in parts for offset in range(len(part))] + [1]


def regrets(chart: Chart, weights: Weights, starts: I64, wanted: Array) -> F64:
    """In nats, for each start and its row of `wanted` gaps. The gaps around those stay as they are."""
    gaps = starts + np.arange(-2, wanted.shape[1] + 2)[:, None]
    own, other = chart.cuts.take(gaps), chart.cuts.take(gaps)
    other[2:-2] = wanted.T

    def score(tags: Array) -> Array:
        moves = weights.transitions[tags[:-1], tags[1:]].sum(axis=0)
        return chart.scores[gaps[:-1], tags].sum(axis=0, dtype=np.int64) + moves

    return (score(tags_of(own)) - score(tags_of(other))) / weights.scale


def regrets_of_splitting(chart: Chart, weights: Weights, starts: I64, length: int) -> F64:
    """For words of that length, in their best place."""
    splits = (np.isin(np.arange(length + 1), (0, at, length)) for at in range(1, length))
    return np.min([regrets(chart, weights, starts, split[None]) for split in splits], axis=0)


class UsualCuts:
    def __init__(self, entries: list[Usual]) -> None:
        """Of two for one string, the later counts."""
        by_key = dict(zip(matching_keys([each.text for each in entries]), entries, strict=True))
        self.tags = {key: each.tag for key, each in by_key.items() if each.tag}
        self._trie, nodes = Trie.build(*flatten(list(by_key)))
        self._entries = np.full(len(self._trie), -1)
        self._entries[nodes] = np.arange(len(by_key))
        self._strengths = np.array([each.strength for each in by_key.values()])
        self._is_no_word = np.array([not each.parts for each in by_key.values()])
        cuts = (cuts_of(each.parts or [each.text]) for each in by_key.values())
        self._masks = np.array([sum(cut << at for at, cut in enumerate(each)) for each in cuts], np.int64)

    def _matches(self, codes: Array) -> Iterator[tuple[int, I64, I64]]:
        """Longest first: a length, and the starts and entries of its strings."""
        for length, starts, nodes in reversed(list(self._trie.walk(fold_for_matching(codes)))):
            if (is_entry := (entries := self._entries.take(nodes)) >= 0).any():
                yield length, starts[is_entry], entries[is_entry]

    def constraints(self, codes: Array, chart: Chart, weights: Weights) -> tuple[U8, I64]:
        """The chart's gaps and forbidden words, with the usual cuts that hold. Rules and entries win."""
        gaps, forbidden = chart.gaps.copy(), [chart.forbidden]
        for length, starts, entries in self._matches(codes):
            places, strengths = starts[:, None] + np.arange(length + 1), self._strengths[entries]
            wanted, own = self._masks[entries, None] >> np.arange(length + 1) & 1, chart.cuts.take(places)
            is_no_word, kinds = self._is_no_word[entries], np.where(wanted, CUT, JOIN)
            if (is_banned := is_no_word & (own == wanted).all(axis=1)).any():
                lost = regrets_of_splitting(chart, weights, starts[is_banned], length)
                banned = starts[is_banned][lost <= strengths[is_banned]]
                forbidden.append(np.column_stack([banned, np.full(len(banned), length)]))
            limits = np.where(own[:, 0] & own[:, -1], strengths, strengths.clip(max=ACROSS_A_WORD))
            is_free = ~(gaps.take(places) & (CUT | JOIN) & ~kinds).any(axis=1)
            removed = chart.forbidden[chart.forbidden[:, 1] == length, 0]
            is_free &= ~np.isin(starts, removed) | wanted[:, 1:-1].any(axis=1)
            holds = (~is_no_word & is_free & (regrets(chart, weights, starts, wanted) <= limits)).nonzero()[0]
            holds = holds[np.diff(starts[holds], prepend=-length) >= length]  # of two that overlap, the first
            kinds[:, 1:-1] |= BY_USER
            gaps[places[holds]] = np.where(gaps[places[holds]], gaps[places[holds]], kinds[holds])
        return gaps, np.unique(np.concatenate(forbidden), axis=0) if forbidden[1:] else chart.forbidden
