"""The words that nearly won. A query has no context, so it is often cut into these instead."""

import numpy as np

from segmenter.base.arrays import I32, I64, U8, spread
from segmenter.cutting.segmentation import Segmentation
from segmenter.cutting.settings import Settings
from segmenter.cutting.steps.bmes import best_cuts
from segmenter.model.features.lexicon import NO_WORD
from segmenter.model.features.trie import Strings
from segmenter.model.model import Model
from segmenter.native import inlined, item_kernel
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


@inlined
def _word_start(cuts: U8, at: int) -> int:
    while not cuts[at]:
        at -= 1
    return at


@item_kernel
def _note_new_words(cuts: U8, rival: U8, changed: I64, lengths: U8, longer: U8) -> int:
    """Those on both sides of each gap that has changed.

    If one starts inside a token and leaves it, `longer` gets it together with that token's beginning.
    """
    end = 0
    for gap in changed:
        for at in range(gap - 1, gap + 1):
            if at < end:
                continue
            start, end = _word_start(rival, at), at + 1
            while not rival[end]:
                end += 1
            lengths[start] = min(end - start, _LONGEST)
            first, last = _word_start(cuts, start), _word_start(cuts, end - 1)
            if first < start < last and end - first <= _LONGEST:
                longer[first] = end - first
    return 0


def _keep_known(lengths: U8, codes: I32, model: Model) -> None:
    starts = (lengths != 0).nonzero()[0]
    sizes = lengths[starts].astype(np.int64)
    words = Strings(model.folding(codes.take(spread(starts, starts + sizes))), sizes)
    lengths[starts[model.lexicon.look_up("kinds", words) == NO_WORD]] = 0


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
        changes = (rival[1:-1] != cuts[1 : len(rival) - 1]).nonzero()[0] + 1
        _note_new_words(cuts, rival, changes, own, lengths[-1])
        so_far += more
    _keep_known(lengths[-1], tokens.passage.codes, settings.model)  # such as 乒乓球拍, beside 球拍
    for own in lengths:
        own[forbidden[own[forbidden[:, 0]] == forbidden[:, 1], 0]] = 0
    return lengths
