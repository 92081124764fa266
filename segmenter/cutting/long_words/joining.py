"""Choosing a text's long words. Both backends run these steps.

A run of short words *gains* its better score, as a name or as a term, or else what its list assures it.
In each clause, dynamic programming finds the runs that do not overlap and gain most in all.
"""

from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I32, I64, U8, U16, Ints
from segmenter.cutting.long_words import table as t
from segmenter.cutting.long_words.table import LongTable
from segmenter.jit import inlined, step
from segmenter.jit.intrinsics import wrapping_product
from segmenter.model.features.trie import Strings
from segmenter.text.gaps import AUTHOR, BY_USER

# Hashes are masked after each product, so that Python's integers and the machine's agree.
BASE, MASK = 0x2545F4914F6CDD1D, (1 << 62) - 1
POWERS = np.array([pow(BASE, n, MASK + 1) for n in range(64)])
LAST_CHARACTER = 0x1234567 << 32  # is added to the hash of one that stands in for a word
_MIXER = 0x1851F42D4C957F2D
# `work` has these arrays, by word of the clause. A choice is  | parts | reason, in 3 bits |.
_LONGEST_CLAUSE = 255
_HASHES, _ROWS, _TOTALS, _CHOICES, WORK_SIZE = range(0, 5 * 256, 256)


class ShortWords(NamedTuple):
    """By position, but for `bounds`. In a mask, bit n is of the n characters that start there."""

    codes: I32
    gaps: U8
    bounds: I32  # the start of each word or blank, and then the last one's end
    has_masks: int
    forbidden: I32  # masks
    candidates: I32  # masks, which get every run that gains, even if it loses to one that it overlaps


def hashes_of(words: Strings, folded: U16) -> I64:
    """The same as the steps below give, for words that a run can hold."""
    codes = np.where(words.codes < len(folded), folded.take(words.codes, mode="clip"), words.codes)
    to_go = np.repeat(words.starts + words.lengths - 1, words.lengths) - np.arange(len(codes))
    return np.add.reduceat(codes * POWERS.take(to_go, mode="clip"), words.starts) & MASK


@inlined
def mixed(hashes: Ints) -> Ints:
    return wrapping_product(hashes ^ hashes >> 31, _MIXER) & MASK


@inlined
def fingerprint(keys: Ints) -> Ints:
    return keys >> 12 & 0xFFFFFFF | 1


@inlined
def first_slot(keys: Ints, mask: int) -> Ints:
    return keys >> 40 & mask


@inlined
def title_word(keys: Ints, count: int) -> Ints:
    return (keys >> 38) * count >> 24


@inlined
def title_bits(keys: Ints) -> Ints:
    """Five of bits 0 to 62."""
    bits = 1 << (keys >> 8 & 63) | 1 << (keys >> 14 & 63) | 1 << (keys >> 20 & 63)
    return (bits | 1 << (keys >> 26 & 63) | 1 << (keys >> 32 & 63)) & 0x7FFFFFFFFFFFFFFF


@inlined
def _word_slot(table: LongTable, key: int) -> int:
    slot, wanted = first_slot(key, table.word_mask), fingerprint(key)
    while table.word_keys[slot] != wanted and table.word_keys[slot]:
        slot = slot + 1 & table.word_mask
    return int(slot)


@inlined
def list_of(table: LongTable, key: int) -> int:
    slot, wanted = first_slot(key, table.listed_mask), fingerprint(key)
    while table.listed[slot] >> t.LIST_BITS != wanted and table.listed[slot]:
        slot = slot + 1 & table.listed_mask
    return int(table.listed[slot] & (1 << t.LIST_BITS) - 1)


@inlined
def title_of(table: LongTable, key: int) -> int:
    """TITLE or UNLISTED."""
    bits = title_bits(key)
    return t.TITLE if table.titles[title_word(key, table.title_count)] & bits == bits else t.UNLISTED


@inlined
def _folded(table: LongTable, code: int) -> int:
    return table.folded[code] + 0 if code < 0x10000 else code + 0


@inlined
def _describe(table: LongTable, codes: I32, start: int, end: int) -> tuple[int, int]:
    """A word's hash, and where its row is. That of an empty slot is all zeros."""
    whole = 0
    for at in range(start, end):
        whole = wrapping_product(whole, BASE) + _folded(table, codes[at]) & MASK
    slot = _word_slot(table, mixed(whole))
    if not table.word_keys[slot]:
        slot = _word_slot(table, mixed(_folded(table, codes[end - 1]) + LAST_CHARACTER))
    return whole, slot * t.ROW


@inlined
def _gain(table: LongTable, key: int, parts: int, size: int, name: int, term: int) -> tuple[int, int]:
    """A run's gain, and the reason. `name` and `term` are what its words add."""
    source, stride = list_of(table, key), 2 * (t.MOST_PARTS + 1) * (t.MOST_CHARACTERS + 1)
    at, shapes = 2 * (parts * (t.MOST_CHARACTERS + 1) + size), table.shapes
    could_be_title = max(name + shapes[t.TITLE * stride + at], term + shapes[t.TITLE * stride + at + 1]) > 0
    if source == t.UNLISTED and could_be_title:  # the filter is large, so it is asked only where it matters
        source = title_of(table, key)
    name, term = name + shapes[source * stride + at], term + shapes[source * stride + at + 1]
    gain = max(max(name, term), table.least_gains[source] * size)
    return gain, source if source else t.LIKE_A_NAME if name > term else t.LIKE_A_TERM


@inlined
def _choose(table: LongTable, words: ShortWords, first: int, count: int, work: I64) -> None:
    """For each of a clause's words: the best total up to it, and the run that it then ends."""
    rows, bounds, work[_TOTALS] = table.word_rows, words.bounds, 0
    for last in range(count):
        best, choice, whole, own = work[_TOTALS + last], 1 << 3, work[_HASHES + last], work[_ROWS + last]
        name, term = rows[own + t.NAME + t.LAST] + 0, rows[own + t.TERM + t.LAST] + 0
        end = bounds[first + last + 1]
        if last + 1 < count:
            name += rows[work[_ROWS + last + 1] + t.NAME + t.AFTER]
            term += rows[work[_ROWS + last + 1] + t.TERM + t.AFTER]
        for word in range(last - 1, max(last - t.MOST_PARTS, -1), -1):
            start, own = bounds[first + word], work[_ROWS + word]
            if end - start > t.MOST_CHARACTERS:
                break
            power = table.powers[end - bounds[first + word + 1]]
            whole = wrapping_product(work[_HASHES + word], power) + whole & MASK
            as_name, as_term = name + rows[own + t.NAME + t.FIRST], term + rows[own + t.TERM + t.FIRST]
            if word:
                as_name += rows[work[_ROWS + word - 1] + t.NAME + t.BEFORE]
                as_term += rows[work[_ROWS + word - 1] + t.TERM + t.BEFORE]
            gain, reason = _gain(table, mixed(whole), last - word + 1, end - start, as_name, as_term)
            if gain > 0 and not (words.has_masks and words.forbidden[start] >> end - start & 1):
                total = work[_TOTALS + word] + gain
                if total >= best:
                    best, choice = total, last - word + 1 << 3 | reason
                if words.has_masks:
                    words.candidates[start] |= 1 << end - start
            name, term = name + rows[own + t.NAME + t.INNER], term + rows[own + t.TERM + t.INNER]
        work[_TOTALS + last + 1], work[_CHOICES + last] = best, choice


@step
def join_long_words(table: LongTable, words: ShortWords, count: int, cuts: U8, work: I64) -> int:
    """Clear the `cuts` inside each long word, and make the one at its start 1 + twice its reason.

    There are `count` words and blanks. No cut of the user's is cleared.
    """
    codes, gaps, bounds, first = words.codes, words.gaps, words.bounds, 0
    while first < count:
        size = skipped = 0
        while first + size < count and size < _LONGEST_CLAUSE:
            start, end = bounds[first + size], bounds[first + size + 1]
            if size and gaps[start] & AUTHOR == BY_USER:
                break
            whole, row = _describe(table, codes, start, end)
            if not table.word_rows[row + t.IS_PART]:
                skipped = 1
                break
            work[_HASHES + size], work[_ROWS + size], size = whole, row, size + 1
        _choose(table, words, first, size, work)
        left = size
        while left:
            parts, reason = work[_CHOICES + left - 1] >> 3, work[_CHOICES + left - 1] & 7
            left -= parts
            for inner in range(1, parts):
                cuts[bounds[first + left + inner]] = 0
            cuts[bounds[first + left]] = 1 + 2 * reason
        first += size + skipped
    return 0
