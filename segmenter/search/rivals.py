"""The words that nearly won. A query has no context, so it is often cut into these instead."""

import numpy as np

from segmenter.base.arrays import I32, I64, U8, spread
from segmenter.cutting.segmentation import Segmentation
from segmenter.cutting.settings import Settings
from segmenter.cutting.steps.bmes import best_cuts
from segmenter.model.features.lexicon import NO_WORD
from segmenter.model.features.trie import Strings
from segmenter.native import item_kernel
from segmenter.text.gaps import B, S

# Nats for each gap that is decided the other way, in each further cut. See `python -m benchmarks search`.
FAVOURS: tuple[float, ...] = (1.0, 2.5)
_MOST_FAVOUR, _LONGEST = 4000, 255


@item_kernel
def _cut_again(scores: I32, transitions: I32, gaps: U8, cuts: U8, more: int, rival: U8) -> int:
    """Penalise the first cut's choices by `more`."""
    size = len(rival) - 1
    for i in range(size):
        change = more - 2 * more * cuts[i]
        scores[4 * i + B] += change
        scores[4 * i + S] += change
    best_cuts(scores, transitions, gaps, rival, 0, size)
    return 0


@item_kernel
def _note_new_words(rival: U8, changed: I64, lengths: U8) -> int:
    """Those on both sides of each gap that has changed."""
    end = 0
    for gap in changed:
        for at in range(gap - 1, gap + 1):
            if at >= end:
                start, end = at, at + 1
                while not rival[start]:
                    start -= 1
                while not rival[end]:
                    end += 1
                lengths[start] = min(end - start, _LONGEST)
    return 0


def _note_longer_words(tokens: Segmentation, settings: Settings, lengths: U8) -> None:
    """In the last row: known words from a token's start to the end of a rival that leaves it, as 乒乓球拍."""
    cuts, starts = np.divmod(np.flatnonzero(lengths != 0), lengths.shape[1])
    ends, rows = (
        starts + lengths[cuts, starts],
        tokens.starts.searchsorted(starts.astype(np.int32), "right") - 1,
    )
    leaves = (tokens.starts[rows] < starts) & (starts < tokens.ends[rows]) & (tokens.ends[rows] < ends)
    starts, ends = tokens.starts[rows[leaves]], ends[leaves]
    words = Strings(settings.model.folding(tokens.passage.codes.take(spread(starts, ends))), ends - starts)
    is_known = (settings.model.lexicon.look_up("kinds", words) != NO_WORD) & (words.lengths <= _LONGEST)
    lengths[-1, starts[is_known]] = words.lengths[is_known]


def rival_lengths(tokens: Segmentation, settings: Settings) -> U8:
    """(rows, positions): the length of a new word that starts there, or 0. Constraints hold."""
    if not tokens.chart:  # the words came cut
        return np.zeros((1, len(tokens.passage.codes)), np.uint8)
    scores, gaps, cuts, forbidden, _ = tokens.chart
    lengths, rival = np.zeros((len(FAVOURS) + 1, len(scores)), np.uint8), np.ones(len(scores), np.uint8)
    changed, transitions, so_far = scores.astype(np.int32).ravel(), settings.weights.transitions.ravel(), 0
    for favour, own in zip(FAVOURS, lengths[:-1], strict=True):
        more = min(round(favour * settings.nat), _MOST_FAVOUR) - so_far
        _cut_again(changed, transitions, gaps, cuts, more, rival)
        _note_new_words(rival, (rival[1:-1] != cuts[1 : len(rival) - 1]).nonzero()[0] + 1, own)
        so_far += more
    _note_longer_words(tokens, settings, lengths)
    for own in lengths:
        own[forbidden[own[forbidden[:, 0]] == forbidden[:, 1], 0]] = 0
    return lengths
