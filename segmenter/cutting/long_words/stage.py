"""From a Segmentation of short words to one of long words."""

from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I32, U8, Array
from segmenter.cutting.long_words.joining import WORK_SIZE, ShortWords, join_long_words
from segmenter.cutting.long_words.table import MOST_CHARACTERS, bundled_table
from segmenter.cutting.segmentation import Chart, Chunks, Segmentation
from segmenter.jit import Tier

_WORK = 15  # microseconds a character, when interpreted


class Joined(NamedTuple):
    """By position, as `join_long_words` leaves them."""

    cuts: U8
    candidates: I32

    def reasons(self, starts: Array) -> Array:
        """For words that start there: a key of REASONS, or 0 for a short word."""
        return self.cuts.take(starts) >> 1

    def candidate_spans(self) -> tuple[Array, Array]:
        starts = self.candidates.nonzero()[0]
        rows, lengths = (self.candidates[starts, None] >> np.arange(MOST_CHARACTERS + 1) & 1).nonzero()
        return starts[rows], starts[rows] + lengths


def joined(codes: I32, chart: Chart, cuts: U8, tier: Tier, first: int = 0) -> Joined:
    """Of some `cuts` of the text from position `first` on."""
    bounds, (forbidden, candidates) = cuts.nonzero()[0].astype(np.int32), np.zeros((2, len(cuts)), np.int32)
    starts, lengths = chart.forbidden[
        slice(*chart.forbidden[:, 0].searchsorted([first, first + len(cuts)]))
    ].T
    np.bitwise_or.at(forbidden, starts - first, np.where(lengths <= MOST_CHARACTERS, 1 << lengths, 0))
    tier.spend(_WORK * len(cuts))
    words, cuts = ShortWords(codes[first:], chart.gaps[first:], bounds, 1, forbidden, candidates), cuts.copy()
    work = np.empty(WORK_SIZE, np.int64)
    tier.run_on_items(join_long_words, bundled_table(), words, len(bounds) - 1, cuts, work)
    return Joined(cuts, candidates)


def joined_in(short: Segmentation, tier: Tier) -> Joined:
    assert short.chart
    return joined(short.passage.codes, short.chart, short.chart.cuts, tier)


def with_long_words(short: Segmentation, tier: Tier) -> Segmentation:
    """It keeps the chart, which is of the short words, and the chunks that start and end where words do."""
    is_first = np.append(joined_in(short, tier).cuts.take(short.starts) != 0, True)
    firsts, chunks = is_first.nonzero()[0], short.chunks
    if chunks:
        kept = is_first[chunks.firsts] & is_first[chunks.ends]
        types = chunks.types._replace(numbers=chunks.types.numbers[kept])
        chunks = Chunks(
            firsts.searchsorted(chunks.firsts[kept]), firsts.searchsorted(chunks.ends[kept]), types
        )
    starts, ends = short.starts.take(firsts[:-1]), short.ends.take(firsts[1:] - 1)
    line_rows = firsts.searchsorted(short.line_rows).astype(np.int32)
    return Segmentation(short.passage, starts, ends, line_rows, short.chart, chunks=chunks)
