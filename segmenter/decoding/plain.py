"""The plain path: numpy and a little Python. It needs no warm-up, and is the kernel's oracle."""

from dataclasses import dataclass

import numpy as np

from segmenter.arrays import I32, I64, U8, Array
from segmenter.decoding.bmes import best_cuts
from segmenter.decoding.dictionary import FORBID, FORCE, HINT
from segmenter.decoding.fallback import STRANGE, defer_to_hmm
from segmenter.decoding.forbidding import Bans, avoid_forbidden
from segmenter.decoding.setup import Setup
from segmenter.decoding.user_words import HINT_KIND, UserWords, force_words
from segmenter.features.characters import character_columns
from segmenter.features.lexicon import note_matches
from segmenter.features.templates import MAX_REACH, find
from segmenter.text.folding import fold_for_matching
from segmenter.text.gaps import CUT, JOIN, OPEN, B, E, M, S
from segmenter.text.properties import HAN, SPACE, properties_of, to_codes
from segmenter.text.rules import forget_rules, mark_text

MARGIN = MAX_REACH + 2  # line feeds around a text, so that no step needs to check bounds


@dataclass(frozen=True)
class Analysis:
    """Everything known of one text. Arrays are indexed like `padded`."""

    padded: str
    flags: I32
    columns: dict[str, Array]
    scores: I32  # (positions, 4)
    gaps: U8
    cuts: U8
    bans: Bans | None

    def spans(self, cuts: Array | None = None) -> I64:
        """(words, 2): where each word starts and ends."""
        bounds = np.flatnonzero(self.cuts if cuts is None else cuts)
        return np.stack([bounds[:-1], bounds[1:]], axis=1)[self.flags[bounds[:-1]] & SPACE == 0]

    def words(self, cuts: Array | None = None) -> list[str]:
        return [self.padded[start:end] for start, end in self.spans(cuts).tolist()]


def ruled_gaps(codes: Array, flags: I32) -> list[int]:
    """What whitespace and the rules decide, for a text with MARGIN line feeds at each end."""
    blank = flags & SPACE != 0
    gaps = np.where(blank | np.roll(blank, 1), CUT, OPEN).tolist()
    seen = int(np.bitwise_or.reduce(flags))
    mark_text(codes.tolist(), flags.tolist(), gaps, MARGIN, len(codes) - MARGIN, seen)
    return gaps


def _match_user_words(
    user: UserWords, codes: Array, gaps: list[int], word_columns: dict[str, Array], favoured: Array
) -> Bans:
    """Force words into `gaps`, and add hints to `word_columns` and `favoured`."""
    forced, forbidden = np.zeros((2, len(codes)), np.int32)
    joined = np.array(gaps) & JOIN != 0
    for length, starts, nodes in user.trie.walk(fold_for_matching(codes)):
        actions = user.actions[nodes + 1]
        fits = (actions == FORCE) & ~joined[starts] & ~joined[starts + length]
        forced[starts[fits]] = nodes[fits] + 1
        forbidden[starts[actions == FORBID]] = nodes[actions == FORBID] + 1
        if len(hinted := starts[actions == HINT]):
            for offset, tag in enumerate([S] if length == 1 else [B, *[M] * (length - 2), E]):
                favoured[hinted + offset, tag] = 1
            if length > 1:
                note_matches(word_columns, length, hinted, HINT_KIND)
    lengths = user.lengths.data
    force_words(
        forced.tolist(), lengths, user.split_at.data, user.splits.data, gaps, MARGIN, len(codes) - MARGIN
    )
    return Bans(forbidden.tolist(), lengths, user.shorter.data)


def _fall_back(setup: Setup, flags: I32, columns: dict[str, Array], gaps: list[int], cuts: list[int]) -> None:
    in_no_word = columns["starts"] | columns["spans"] | columns["ends"] == 0
    strange = (flags & HAN != 0) & in_no_word & (find(setup.model.seen, columns["char"]) < 0)
    if (strange[1:] & strange[:-1]).any():
        hmm = setup.model.hmm
        scores, moves = hmm.scores(columns).ravel().tolist(), hmm.transitions.ravel().tolist()
        defer_to_hmm((strange * STRANGE).tolist(), scores, moves, gaps, cuts, MARGIN, len(flags) - MARGIN)


def analyse(text: str, setup: Setup) -> Analysis:
    model, weights, user = setup.model, setup.weights, setup.user
    padded = "\n" * MARGIN + text.replace("\n", "\n" * weights.reach) + "\n" * MARGIN
    codes = to_codes(padded)
    start, end = MARGIN, len(codes) - MARGIN
    flags, folded = properties_of(codes), model.folding(codes)

    gaps = ruled_gaps(codes, flags)
    word_columns, favoured = model.lexicon.columns(folded), np.zeros((len(codes), 4), np.int32)
    bans = _match_user_words(user, codes, gaps, word_columns, favoured) if user else None
    if not setup.rules:
        forget_rules(gaps, start, end)

    columns = character_columns(folded, word_columns)
    scores = weights.scores(columns) + favoured * (user.bonus(weights.scale) if user else 0)
    flat_scores, moves, cuts = scores.ravel().tolist(), weights.transitions.ravel().tolist(), [1] * len(codes)
    if setup.falls_back:
        _fall_back(setup, flags, columns, gaps, cuts)
    best_cuts(flat_scores, moves, gaps, cuts, start, end)
    if bans and any(bans.longest):
        avoid_forbidden(
            codes.tolist(), flat_scores, moves, gaps, bans, [0] * end, [0] * end, cuts, start, end
        )
    else:
        bans = None
    return Analysis(padded, flags, columns, scores, np.array(gaps, np.uint8), np.array(cuts, np.uint8), bans)


def words_by_line(text: str, setup: Setup) -> list[list[str]]:
    analysis = analyse(text, setup)
    line_ends = MARGIN + np.cumsum([len(line) + setup.weights.reach for line in text.split("\n")])
    bounds, words = np.searchsorted(analysis.spans()[:, 0], line_ends).tolist(), analysis.words()
    return [words[start:end] for start, end in zip([0, *bounds], bounds, strict=False)]
