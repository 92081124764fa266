"""The best path that holds no forbidden word.

Tags cannot say "not this word", which may still lie inside a longer one. So a line whose best
path holds one is decoded again, a word at a time.
"""

from typing import NamedTuple

from segmenter.arrays import Ints
from segmenter.decoding.bmes import BARRED
from segmenter.jit import step
from segmenter.text.gaps import CUT, JOIN, B, E, M, S

FORBIDDEN_COST = 1 << 30  # below BARRED: a word that can be neither split nor extended has to stay
_LINE_FEED = 10


class Bans(NamedTuple):
    longest: Ints  # by position: the longest forbidden entry that starts there, or 0
    lengths: Ints  # by entry
    shorter: Ints  # by entry: its longest prefix that is forbidden too, or 0


@step
def ban_cost(bans: Bans, start: int, length: int) -> int:
    entry = bans.longest[start]
    while bans.lengths[entry] > length:
        entry = bans.shorter[entry]
    return FORBIDDEN_COST if bans.lengths[entry] == length else 0


@step
def _decode_by_words(
    scores: Ints,
    moves: Ints,
    gaps: Ints,
    bans: Bans,
    opened: Ints,
    origin: Ints,
    cuts: Ints,
    start: int,
    end: int,
) -> None:
    """opened[j] + inner is the best score of a path whose last word began at j and is still going.

    Beginnings within `window` of the end are tried one by one. Older ones begin no forbidden word,
    so only their best is kept. origin[i] is where the best word that ends in E at i began.
    """
    window = 2
    for i in range(start, end):
        window = max(window, bans.lengths[bans.longest[i]])
    e, s, inner = -BARRED, 0, 0
    oldest, older = start, -1
    for i in range(start, end):
        if gaps[i] & CUT:
            oldest, older = i, -1
        elif i - window >= oldest and (older < 0 or opened[i - window] > opened[older]):
            older = i - window
        best, origin[i] = max(e, s) - BARRED, i
        for candidate in range(max(oldest, i - window + 1) - 1, i):
            j = older if candidate < max(oldest, i - window + 1) else candidate
            if j >= 0:
                links = (
                    moves[4 * B + M] - moves[4 * M + M] + moves[4 * M + E] if j < i - 1 else moves[4 * B + E]
                )
                total = opened[j] + inner + links - ban_cost(bans, j, i + 1 - j)
                if total > best:
                    best, origin[i] = total, j
        no_cut = BARRED if gaps[i] & JOIN else 0
        # After a joined gap, e and s are barred already; only their difference matters for `cuts`.
        to_b, to_s = s + moves[4 * S + B] - e - moves[4 * E + B], s + moves[4 * S + S] - e - moves[4 * E + S]
        cuts[i] = (to_b > 0) + 2 * (to_s > 0)
        inner += scores[4 * i + M] + moves[4 * M + M]
        opened[i] = e + moves[4 * E + B] + max(to_b, 0) + scores[4 * i + B] - no_cut - inner
        s = e + moves[4 * E + S] + max(to_s, 0) + scores[4 * i + S] - no_cut - ban_cost(bans, i, 1)
        e = best + scores[4 * i + E]
    single, last = s + moves[4 * S + S] > e + moves[4 * E + S], end - 1
    while last >= start:
        first = last if single else origin[last]
        single = cuts[first] & (2 if single else 1) != 0
        for i in range(first, last + 1):
            cuts[i] = i == first
        last = first - 1


@step
def avoid_forbidden(
    codes: Ints,
    scores: Ints,
    moves: Ints,
    gaps: Ints,
    bans: Bans,
    opened: Ints,
    origin: Ints,
    cuts: Ints,
    start: int,
    end: int,
) -> None:
    """Mend `cuts` on each line that holds a forbidden word. `opened` and `origin` are scratch."""
    at = start
    while at < end:
        after = at + 1
        if bans.longest[at] and cuts[at]:
            while not cuts[after]:
                after += 1
            if ban_cost(bans, at, after - at):
                while codes[at - 1] != _LINE_FEED:
                    at -= 1
                while codes[after] != _LINE_FEED:
                    after += 1
                _decode_by_words(scores, moves, gaps, bans, opened, origin, cuts, at, after)
        at = after
