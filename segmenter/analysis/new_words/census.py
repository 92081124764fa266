"""Counting the Han strings that recur in a text, and how a model cut them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import F64, I64, Array
from segmenter.cutting.passage import encoded
from segmenter.cutting.pipeline import Pipeline, batches
from segmenter.text.gaps import B, E, M, tags_of
from segmenter.text.properties import HAN, properties_of

MARGIN = 8  # blanks around the text, so that a string's context can always be read
_HAN_BITS = 18
_LEAST_ALIGNED, _MOST_REGRET = 0.2, 40


class Tally(NamedTuple):
    """A row for each string of one length."""

    length: int
    first: I64  # where it stands
    counts: I64
    aligned: F64  # the share of its occurrences with a cut at both ends
    whole: F64  # … that were one word
    scattered: F64  # … that were single characters
    regret: F64  # in nats: how much less the model scores it as one word than as it was cut, on average
    left_entropy: F64  # in bits: of its neighbours
    right_entropy: F64
    cohesion: F64  # in bits: the least pointwise mutual information between two parts of it
    bond: F64  # cohesion, scaled to 1 for parts that never occur apart
    of_prefix: F64  # its count over that of the string without its last character
    of_suffix: F64

    def where(self, kept: Array) -> "Tally":
        return Tally._make([self.length, *(column[kept] for column in self[1:])])


def numbered_pairs(numbers: I64, characters: Array) -> tuple[I64, I64, I64]:
    """Numbers for the different pairs of the two; and for each new number, its first index and its count.

    One sort of packed integers does this several times as fast as `np.unique`.
    """
    bits = len(numbers).bit_length()
    packed = np.sort((numbers << _HAN_BITS | characters) << bits | np.arange(len(numbers)))
    order, is_new = packed & (1 << bits) - 1, np.diff(packed >> bits, prepend=-1) != 0
    fresh, firsts = np.empty(len(numbers), np.int64), is_new.nonzero()[0]
    fresh[order] = np.cumsum(is_new) - 1
    return fresh, order[firsts], np.diff(firsts, append=len(numbers))


class Census:
    def __init__(self, lines: Sequence[str], pipeline: Pipeline) -> None:
        blanks = np.full(MARGIN, ord(" "), np.int32)
        codes, cuts, scores = [blanks], [np.ones(MARGIN, np.bool_)], [np.zeros((MARGIN, 4), np.int16)]
        for batch in batches(lines):
            tokens = pipeline.segment(encoded("\n".join(batch) + "\n"), keep_chart=True)
            assert tokens.chart
            scores.append(tokens.chart.scores.astype(np.int16))
            codes.append(tokens.passage.codes.copy())
            cuts.append(np.zeros(len(codes[-1]), np.bool_))
            cuts[-1][tokens.starts] = cuts[-1][tokens.ends] = True
        self.codes, self.cuts = np.concatenate([*codes, blanks]), np.concatenate([*cuts, cuts[0]])
        self._scores, self._weights = np.concatenate([*scores, scores[0]]), pipeline.settings.weights
        tags = tags_of(np.append(self.cuts, True))
        self._own_scores = self._scores.ravel().take(4 * np.arange(len(tags)) + tags)
        self._own_transitions = self._weights.transitions.ravel().take(4 * tags[:-1] + tags[1:])
        self.folded = pipeline.settings.model.folding(self.codes)
        self._cuts_so_far = np.cumsum(self.cuts, dtype=np.int32)
        self._is_han = (properties_of(self.folded) & HAN != 0) & (self.folded < 1 << _HAN_BITS)
        self.size = int(self._is_han.sum())
        self.character_counts = np.bincount(self.folded).astype(np.int32)
        self._counts_at = {1: self.character_counts.take(self.folded)}  # by length

    def tallies(self, longest: int, least_count: int) -> Iterator[Tally]:
        """Strings that the model mostly cuts across are left out."""
        starts = self._is_han.nonzero()[0]
        numbers = self.folded.take(starts).astype(np.int64)
        for length in range(2, longest + 1):
            shorter = self._counts_at[length - 1]  # a string recurs only if both of these do
            recurs = np.minimum(shorter.take(starts), shorter.take(starts + 1)) >= least_count
            grows = (self._is_han.take(starts + length - 1) & recurs).nonzero()[0]
            starts = starts.take(grows)
            numbers, first, counts = numbered_pairs(
                numbers.take(grows), self.folded.take(starts + length - 1)
            )
            self._counts_at[length] = np.zeros(len(self.folded), np.int32)
            self._counts_at[length][starts] = counts.take(numbers)
            yield self._tally(length, starts, numbers, starts.take(first), counts, least_count)

    def _entropy(self, numbers: I64, neighbours_at: I64, counts: I64) -> F64:
        """Each neighbour that is not Han counts as a different one, since it marks a boundary."""
        han = self._is_han.take(neighbours_at).nonzero()[0]
        pairs = np.sort(numbers.take(han) << _HAN_BITS | self.folded.take(neighbours_at.take(han)))
        firsts = np.diff(pairs, prepend=-1).nonzero()[0]
        sizes = np.diff(firsts, append=len(pairs))
        repeats = np.bincount(pairs.take(firsts) >> _HAN_BITS, sizes * np.log2(sizes), len(counts))
        return np.maximum(np.log2(counts) - repeats / counts, 0)

    def _regrets(self, starts: I64, length: int) -> F64:
        tags = [B, *[M] * (length - 2), E]
        scores = self._scores.ravel()
        transitions = self._weights.transitions
        lost = np.full(len(starts), -transitions[tags[:-1], tags[1:]].sum())
        for offset, tag in enumerate(tags):
            at = starts + offset
            lost += self._own_scores.take(at) - scores.take(4 * at + tag)
            lost += self._own_transitions.take(at - 1) if offset else 0
        return np.clip(lost / self._weights.scale, 0, _MOST_REGRET)

    def _tally(self, length: int, starts: I64, numbers: I64, first: I64, counts: I64, least: int) -> Tally:
        """`numbers` says which string stands at each of `starts`."""
        bounded = self.cuts.take(starts) & self.cuts.take(starts + length)
        pieces = (self._cuts_so_far.take(starts + length) - self._cuts_so_far.take(starts)) * bounded
        ways = np.bincount(numbers * (length + 1) + pieces, minlength=len(counts) * (length + 1))
        shares = ways.reshape(-1, length + 1) / counts[:, None]
        chosen = (counts >= least) & (1 - shares[:, 0] >= _LEAST_ALIGNED)
        kept = chosen.take(numbers).nonzero()[0]
        starts, numbers = starts.take(kept), (np.cumsum(chosen) - 1).take(numbers.take(kept))
        first, counts, shares, of = first[chosen], counts[chosen], shares[chosen], self._counts_at
        by_chance = [of[k][first] / self.size * of[length - k][first + k] for k in range(1, length)]
        cohesion = np.log2(counts / np.max(by_chance, axis=0))
        return Tally(
            length,
            first,
            counts,
            1 - shares[:, 0],
            shares[:, 1],
            shares[:, length],
            np.bincount(numbers, self._regrets(starts, length), len(counts)) / counts,
            self._entropy(numbers, starts - 1, counts),
            self._entropy(numbers, starts + length, counts),
            cohesion,
            cohesion / np.log2((self.size + 1) / counts),
            counts / of[length - 1][first],
            counts / of[length - 1][first + 1],
        )
