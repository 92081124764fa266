"""Terms for search indexes: the known words inside and across the words of the best cut."""

import numpy as np

from segmenter.base.arrays import I32, I64, U8, Array, Matrix, spread
from segmenter.cutting.kernel.workspace import LANES
from segmenter.cutting.long_words.stage import joined_in
from segmenter.cutting.passage import MARGIN
from segmenter.cutting.segmentation import Segmentation
from segmenter.cutting.settings import Settings
from segmenter.files.dictionaries.entries import FORBID
from segmenter.model.features.lexicon import NO_WORD
from segmenter.model.features.trie import Strings
from segmenter.native import inlined, item_kernel
from segmenter.search.listing import Terms, Words, add_inner, as_tokens, room_for, words_of
from segmenter.search.parts import distinct_rows, parts_of
from segmenter.search.rivals import rival_lengths
from segmenter.text.gaps import CUT, JOIN
from segmenter.text.properties import (
    DIGIT,
    HAN,
    LETTER,
    LINE_FEED,
    PUNCTUATION,
    SPACE,
    properties_of,
)
from segmenter.text.rules import RULED, mark_text

_SPAN = 1 << 32  # a span as one number: start · _SPAN + end


@item_kernel
def _apply_rules(codes: I32, flags: I32, gaps: U8, seen: int) -> int:
    mark_text(codes, flags, gaps, MARGIN, len(codes) - MARGIN, seen)
    return 0


def known_words(codes: Array, settings: Settings) -> tuple[I64, I64]:
    """The starts and ends, sorted, of words of two or more characters that cut into nothing kept whole."""
    lexicon, user, folded = settings.model.lexicon, settings.user, settings.model.folding(codes)
    found = [np.zeros(0, np.int64)]
    # The model's words hold any digit or letter in place of another, so they say nothing about those.
    for length, starts, nodes in lexicon.trie.walk(np.where(folded < 128, 0, folded)):
        if length > 1:
            found.append(starts[lexicon.kinds.take(nodes) != NO_WORD] * (_SPAN + 1) + length)
    spans = np.concatenate(found)
    if user and (matches := user.matches(codes)):
        own = np.array([start * (_SPAN + 1) + length for start, length in matches])
        wanted = [length > 1 and user.dictionary.actions[e] != FORBID for (_, length), e in matches.items()]
        spans = np.append(spans[~np.isin(spans, own)], own[wanted])
    starts, ends = np.divmod(np.sort(spans), _SPAN)
    flags = properties_of(codes)
    if not ((flags[starts] | flags[ends - 1] | flags[ends] | flags[starts - 1]) & RULED).any():
        return starts, ends
    gaps = (flags | np.roll(flags, 1)).astype(np.uint8) & SPACE * CUT
    padded = np.pad(flags, (0, LANES))  # the rules read flags in whole vectors
    _apply_rules(codes, padded, gaps, int(np.bitwise_or.reduce(flags)))
    joined = gaps & JOIN != 0
    free = ~joined[starts] & ~joined[ends]
    return starts[free], ends[free]


def _inner_spans(words: Strings, settings: Settings) -> tuple[I64, I32]:
    """How many words lie inside each, and their offsets: shorter ones first, as jieba gives them."""
    flags = properties_of(words.codes)
    may_hold = words.any_of(
        flags & SPACE == 0 if settings.user else flags & (LETTER | DIGIT | PUNCTUATION | SPACE) == 0
    )
    long = (may_hold & (words.lengths > 2)).nonzero()[0]
    # Most long words are all Han, and need no rules. So those that may are looked at on their own.
    ruled, holders, spans = words.any_of(flags & RULED)[long] != 0, [], []
    for group in (long[ruled], long[~ruled]):
        chosen = words.taken(group)
        firsts = MARGIN + chosen.starts + np.arange(len(chosen))
        codes = np.full(len(chosen.codes) + len(chosen) + 2 * MARGIN, LINE_FEED, np.int32)
        codes[spread(firsts, firsts + chosen.lengths)] = chosen.codes
        starts, ends = known_words(codes, settings)
        within = firsts.searchsorted(starts, "right") - 1
        inner = ends - starts < chosen.lengths[within]
        holders.append(group[within[inner]])
        spans.append(np.stack([starts, ends], axis=1)[inner] - firsts[within[inner], None])
    rows = np.vstack([np.column_stack([np.concatenate(holders), np.concatenate(spans)]), parts_of(words)])
    owners, starts, ends = rows.T
    # A part may be a known word too.
    owners, sizes, starts = distinct_rows(np.column_stack([owners, ends - starts, starts])).T
    offsets = np.column_stack([starts, starts + sizes]).astype(np.int32)
    return np.bincount(owners, minlength=len(words)), offsets


@inlined
def _is_new(words: Words, row: int, rivals: U8, cut: int, at: int) -> bool:
    """Whether no earlier cut has this rival, and the word of `row` does not hold it."""
    is_new, length, number = True, rivals[cut, at], words.numbers[row]
    for earlier in range(cut):
        is_new &= rivals[earlier, at] != length
    for inner in range(words.bounds[number, 0], words.bounds[number, 1]):
        start, end = words.offsets[inner, 0], words.offsets[inner, 1]
        is_new &= (start != at - words.starts[row]) | (end - start != length)
    return is_new


@item_kernel
def _list_terms(words: Words, rivals: Matrix[U8], contested: I64, terms: Terms) -> int:
    """`contested` has the positions with a rival, and then one past all."""
    count = waiting = 0
    for row in range(len(words.starts)):
        start, end, terms.firsts[row] = words.starts[row], words.ends[row], count
        while contested[waiting] < end:
            at, waiting = contested[waiting], waiting + 1
            for cut in range(len(rivals) if at >= start else 0):
                if rivals[cut, at] and _is_new(words, row, rivals, cut, at):
                    terms.starts[count], terms.ends[count], count = at, at + rivals[cut, at], count + 1
        count = add_inner(words, row, terms, count)
        terms.starts[count], terms.ends[count], count = start, end, count + 1
    terms.firsts[len(words.starts)] = count
    return count


def with_search_terms(tokens: Segmentation, settings: Settings) -> Segmentation:
    """Each token, after the Han rivals that start in it and the known words inside it."""
    codes, rivals = tokens.passage.codes, rival_lengths(tokens, settings)
    words = words_of(tokens, "inner words", lambda words: _inner_spans(words, settings))
    contested = (np.bitwise_or.reduce(rivals) != 0).nonzero()[0]
    contested = contested[properties_of(codes.take(contested)) & HAN != 0]
    terms = room_for(words, len(tokens) + len(rivals) * len(contested))
    _list_terms(words, rivals, np.append(contested, len(codes)), terms)
    return as_tokens(terms, tokens)


def as_all_words(tokens: Segmentation, settings: Settings) -> Segmentation:
    """Every known word, and each token of the best cut that they leave uncovered."""
    passage, (starts, ends) = tokens.passage, known_words(tokens.passage.codes, settings)
    bare = np.ones(len(passage.codes) + 1, np.int64)
    bare[1 + spread(starts, ends)] = 0
    bare_so_far = np.cumsum(bare)
    uncovered = bare_so_far[tokens.ends] > bare_so_far[tokens.starts]
    starts, ends = np.append(starts, tokens.starts[uncovered]), np.append(ends, tokens.ends[uncovered])
    order = np.lexsort((ends, starts))
    line_rows = np.append(0, starts[order].searchsorted(passage.line_ends)).astype(np.int32)
    return Segmentation(passage, starts[order].astype(np.int32), ends[order].astype(np.int32), line_rows)


def with_long_terms(
    terms: Segmentation, short: Segmentation, settings: Settings, by_start: bool
) -> Segmentation:
    """Each run that could be a long word too, since a query may hold a part of a longer one.

    It goes by its start, or else after all that it holds.
    """
    starts, ends = joined_in(short, settings).candidate_spans()
    spans = terms.starts.astype(np.int64) * _SPAN + terms.ends
    is_new = ~np.isin(starts * _SPAN + ends, spans)
    starts, ends = starts[is_new], ends[is_new]
    line_rows = terms.line_rows + np.append(0, starts.searchsorted(terms.passage.line_ends))
    if by_start:
        places = spans.searchsorted(starts * _SPAN + ends)
    else:
        order = np.lexsort((-starts, ends))
        starts, ends = starts[order], ends[order]
        places = np.maximum.accumulate(terms.starts).searchsorted(ends)
    all_spans = np.insert(terms.starts, places, starts), np.insert(terms.ends, places, ends)
    return Segmentation(terms.passage, *all_spans, line_rows.astype(np.int32))
