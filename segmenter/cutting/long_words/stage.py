"""From a Segmentation of short words to one of long words."""

from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I32, I64, U8, Array
from segmenter.cutting.long_words.joining import WORK_SIZE, ShortWords, join_long_words
from segmenter.cutting.long_words.table import (
    DICTIONARY,
    MOST_CHARACTERS,
    PLACE_LIST,
    VOCABULARY,
    LongTable,
    bundled_table,
)
from segmenter.cutting.segmentation import Chart, Chunks, Segmentation
from segmenter.cutting.settings import Settings
from segmenter.cutting.user_words import UserWords
from segmenter.native import item_kernel
from segmenter.text.gaps import BY_USER, CUT

_SURE_REASONS = DICTIONARY, PLACE_LIST, VOCABULARY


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


@item_kernel
def _join_long_words(table: LongTable, words: ShortWords, count: int, cuts: U8, work: I64) -> int:
    return join_long_words(table, words, count, cuts, work)


def _joined(codes: I32, gaps: U8, chart: Chart, cuts: U8, first: int) -> Joined:
    bounds, (forbidden, candidates) = cuts.nonzero()[0].astype(np.int32), np.zeros((2, len(cuts)), np.int32)
    starts, lengths = chart.forbidden[
        slice(*chart.forbidden[:, 0].searchsorted([first, first + len(cuts)]))
    ].T
    np.bitwise_or.at(forbidden, starts - first, np.where(lengths <= MOST_CHARACTERS, 1 << lengths, 0))
    words, cuts = ShortWords(codes, gaps, bounds, 1, forbidden, candidates), cuts.copy()
    work = np.empty(WORK_SIZE, np.int64)
    _join_long_words(bundled_table(), words, len(bounds) - 1, cuts, work)
    return Joined(cuts, candidates)


def _swallowed_hints(codes: I32, cuts: U8, found: Joined, user: UserWords) -> list[int]:
    """Both ends of each firm hint inside a long word, unless a dictionary vouches for that word."""
    bounds, reasons = cuts.nonzero()[0], found.reasons(found.cuts.nonzero()[0])
    is_doubtful = ~np.isin(reasons, (0, *_SURE_REASONS))
    parts = is_doubtful[np.cumsum(found.cuts[bounds[:-1]] != 0) - 1].nonzero()[0]
    entries = user.entries_at(codes, bounds[parts], bounds[parts + 1])
    firm = parts[
        np.array([entry >= 0 and user.dictionary.is_firm_hint(entry) for entry in entries], np.bool_)
    ]
    return [*bounds[firm].tolist(), *bounds[firm + 1].tolist()]


def joined(codes: I32, chart: Chart, cuts: U8, settings: Settings, first: int = 0) -> Joined:
    """Of some `cuts` of the text from position `first` on."""
    codes, gaps, user = codes[first:], chart.gaps[first : first + len(cuts)].copy(), settings.user
    while True:
        found = _joined(codes, gaps, chart, cuts, first)
        if not (user and user.has_firm_hints and (ends := _swallowed_hints(codes, cuts, found, user))):
            return found
        gaps[ends] = CUT | BY_USER


def joined_in(short: Segmentation, settings: Settings) -> Joined:
    assert short.chart
    return joined(short.passage.codes, short.chart, short.chart.cuts, settings)


def with_long_words(short: Segmentation, settings: Settings) -> Segmentation:
    """It keeps the chart, which is of the short words, and the chunks that start and end where words do."""
    found = joined_in(short, settings)
    is_first = np.append(found.cuts.take(short.starts) != 0, True)
    firsts, chunks = is_first.nonzero()[0], short.chunks
    if chunks:
        kept = is_first[chunks.firsts] & is_first[chunks.ends]
        types = chunks.types._replace(numbers=chunks.types.numbers[kept])
        chunks = Chunks(
            firsts.searchsorted(chunks.firsts[kept]), firsts.searchsorted(chunks.ends[kept]), types
        )
    starts, ends = short.starts.take(firsts[:-1]), short.ends.take(firsts[1:] - 1)
    line_rows = firsts.searchsorted(short.line_rows).astype(np.int32)
    return Segmentation(
        short.passage, starts, ends, line_rows, short.chart, chunks=chunks, reasons=found.reasons(starts)
    )
