"""Scoring a text and finding its best path, with numpy."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from segmenter.base.arrays import I32, I64, Array
from segmenter.cutting.lattice import word_lattice
from segmenter.cutting.passage import MARGIN
from segmenter.cutting.segmentation import Chart
from segmenter.cutting.settings import Settings
from segmenter.cutting.steps.bmes import best_cuts
from segmenter.cutting.steps.constraints import UNTIED, bonus_of, force_words, hint_values, split_of
from segmenter.cutting.steps.doubled_words import is_doubled_word, join_doubled_word, part_doubled_words
from segmenter.cutting.steps.fallback import defer_to_hmm
from segmenter.cutting.steps.stops import cut_beside_stops
from segmenter.cutting.user_words import UserWords
from segmenter.files.dictionaries.entries import FORBID, FORCE
from segmenter.model.features.extraction import Extractor, HintedWord
from segmenter.model.features.templates import Columns, find
from segmenter.model.model import Model
from segmenter.model.scorer import Sequences
from segmenter.text import properties as p
from segmenter.text.gaps import JOIN, TAGS, B, E, S, spell_tags
from segmenter.text.memo import CodeMemo
from segmenter.text.rules import forget_rules, ruled_gaps

_NO_SPANS = np.zeros((0, 2), np.int64)


class _Prepared:
    """What is worked out once for a model's weights."""

    def __init__(self, settings: Settings) -> None:
        model = settings.model
        self.extract = Extractor(model.lexicon, settings.weights.columns)
        folding, seen = model.folding, model.seen

        def describe(codes: Array) -> Array:
            flags, folded = p.properties_of(codes), folding(codes)
            return np.stack([flags | (flags & p.HAN != 0) * (find(seen, folded) < 0) * p.UNSEEN, folded], 1)

        self.flags_and_folded = CodeMemo(describe, 2)


_prepared: WeakKeyDictionary[Model, dict[str, _Prepared]] = WeakKeyDictionary()


class _UserMatches(NamedTuple):
    hints: dict[int, list[int]]  # the starts of each entry
    forbidden: I64


def _match_user_words(user: UserWords, codes: Array, gaps: list[int]) -> _UserMatches:
    """Force words into `gaps`, and collect the other matches."""
    dictionary, hints, forbidden = user.dictionary, dict[int, list[int]](), []
    longest, lengths, splits = [0] * len(codes), dict[int, int](), [0]
    for (start, length), entry in user.matches(codes).items():
        if (action := dictionary.actions[entry]) == FORBID:
            forbidden.append((start, length))
        elif action != FORCE:
            hints.setdefault(entry, []).append(start)
        elif length > lengths.get(start, 0) and not (gaps[start] | gaps[start + length]) & JOIN:
            longest[start] = lengths[start] = length
            if entry in dictionary.splits:
                longest[start] = -len(splits)
                splits += split_of(dictionary, entry)
    force_words(sorted(lengths), len(lengths), longest, splits, gaps, MARGIN)
    return _UserMatches(hints, np.array(sorted(forbidden)) if forbidden else _NO_SPANS)


def _hinted_words(settings: Settings, hints: dict[int, list[int]]) -> list[HintedWord]:
    """Hints that say the same share one."""
    assert settings.user
    grouped: dict[tuple[int, tuple[tuple[str, int], ...]], list[int]] = {}
    dictionary = settings.user.dictionary
    values = hint_values(dictionary, list(hints), settings.model)
    for (entry, starts), *row in zip(
        hints.items(), *(each.tolist() for each in values.values()), strict=True
    ):
        said = tuple((name, value) for name, value in zip(values, row, strict=True) if value >= 0)
        grouped.setdefault((len(dictionary.words[entry]), said), []).extend(starts)
    return [
        HintedWord(length, np.array(starts), dict(values)) for (length, values), starts in grouped.items()
    ]


def _reward_hints(settings: Settings, hints: dict[int, list[int]], scores: I32, flags: list[int]) -> None:
    """A stop inside a hint may join its word."""
    assert settings.user
    bonuses: dict[int, int] = {}
    for entry, starts in hints.items():
        hint = settings.user.dictionary[entry]
        bonus = bonus_of(hint.strength, settings.weights.scale)
        for offset, tag in enumerate(map(TAGS.index, spell_tags(hint.word))):
            for cell in (4 * (start + offset) + tag for start in starts):
                bonuses[cell] = max(bonuses.get(cell, 0), bonus)
    scores.ravel()[list(bonuses)] += np.array(list(bonuses.values()), np.int32)
    for cell, bonus in bonuses.items():
        flags[cell // 4] &= ~(p.STOP * bool(bonus))


def _fall_back(settings: Settings, flags: Array, columns: Columns, gaps: list[int], cuts: list[int]) -> None:
    in_no_word = columns["starts_kind"] | columns["spans_kind"] | columns["ends_kind"] == 0
    unseen = flags & p.UNSEEN * in_no_word
    if (unseen[1:] & unseen[:-1]).any():
        hmm = settings.model.hmm
        scores, transitions = hmm.scores(columns).ravel().tolist(), hmm.transitions.ravel().tolist()
        defer_to_hmm(unseen.tolist(), scores, transitions, gaps, cuts, MARGIN, len(flags) - MARGIN)


def _join_doubled_words(folded: Array, flags: Array, columns: Columns, gaps: list[int]) -> None:
    repeats = folded[1:] == folded[:-1]
    matches = columns["starts_kind"], columns["spans_kind"], columns["ends_kind"]
    places = (repeats[:-2] & repeats[2:] & (flags[:-3] & p.HAN != 0)).nonzero()[0].tolist()
    for at in places:
        part_doubled_words(folded, columns["starts_kind"], gaps, at)
    for at in places:
        if is_doubled_word(folded, flags, *matches, at):
            join_doubled_word(gaps, at)


def _bytes(values: list[int]) -> Array:
    return np.frombuffer(bytearray(values), np.uint8)


def chart_of(codes: Array, settings: Settings) -> tuple[Chart, dict[str, Array]]:
    """The best path through a padded text, forbidden words aside; and the text's columns."""
    weights, start, end = settings.weights, MARGIN, len(codes) - MARGIN
    by_engine = _prepared.get(settings.model) or _prepared.setdefault(settings.model, {})
    prepared = by_engine.get(settings.engine) or by_engine.setdefault(settings.engine, _Prepared(settings))
    flags, folded = prepared.flags_and_folded(codes).T
    gaps, marked, seen = ruled_gaps(codes, flags, MARGIN)
    hints, forbidden = _match_user_words(settings.user, codes, gaps) if settings.user else ({}, _NO_SPANS)
    if not settings.rules:
        forget_rules(marked, gaps, start, end)

    columns = prepared.extract(folded, hinted=_hinted_words(settings, hints) if hints else ())
    if settings.joins_doubled_words:
        _join_doubled_words(folded, flags, columns, gaps)
    scores, cuts = weights.scores(columns), [1] * len(codes)
    if settings.scorer:
        scores = np.ascontiguousarray(
            settings.scorer.scores(weights, scores, Sequences.of_text(columns, codes)), np.int32
        )
    if hints:
        _reward_hints(settings, hints, scores, marked)
    if seen & p.MARK:
        tied = [at for at in (flags & p.MARK).nonzero()[0].tolist() if marked[at] & p.TIED]
        scores[tied, B] = scores[tied, E] = UNTIED
        if settings.model.joins_dotted_names:
            scores[[at for at in tied if marked[at] & p.IN_NAME], S] = UNTIED
    if seen & p.UNSEEN and settings.falls_back:
        _fall_back(settings, flags, columns, gaps, cuts)
    pairs = settings.scorer.pair_scores(columns) if settings.scorer else None
    chart = Chart(scores, _bytes(gaps), _bytes(cuts), _NO_SPANS, pairs)
    while True:
        if chart.pairs is None:
            best_cuts(scores.ravel().tolist(), weights.transitions.ravel().tolist(), gaps, cuts, start, end)
        else:
            lattice = word_lattice(chart._replace(gaps=_bytes(gaps)), start, end, settings)
            cuts[start : end + 1] = lattice.best_cuts().tolist()
        if not cut_beside_stops(marked, gaps, cuts, start, end):
            return chart._replace(gaps=_bytes(gaps), cuts=_bytes(cuts), forbidden=forbidden), columns
