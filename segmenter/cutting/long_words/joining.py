"""Choosing a text's long words. Both backends run these steps.

A run of short words *gains* its better score, as a name or as a term, or else what its list assures it.
In each clause, dynamic programming finds the runs that do not overlap and gain most in all.

Some hundreds of words go through each pass together, so that their loads from the table overlap.
"""

from typing import NamedTuple

from segmenter.base.arrays import I32, I64, U8
from segmenter.cutting.long_words import table as t
from segmenter.cutting.long_words.lookups import (
    MASK,
    entry_of,
    fetch,
    fetch_slots,
    first_slot,
    list_in,
    mixed,
    title_of,
    title_word,
    word_hash,
    word_row,
)
from segmenter.cutting.long_words.table import LongTable
from segmenter.native import inlined, step
from segmenter.native.intrinsics import select, trailing_zeros, wrapping_product
from segmenter.text.gaps import AUTHOR, BY_USER

_LONGEST_CLAUSE, _STRETCH = 255, 380  # words
_ROOM = _STRETCH + 2
# `work` has these arrays of _ROOM. By word of a stretch:
#     _HASHES, _ROWS  its hash; and its key, until that has led to its row
#     _JOINS          1 if it is in one clause with the word before
#     _ENDED          bit n says that the n words up to it gain
#     _TOTALS         the best sum of gains before it
#     _CHOICES        | parts | reason |  of the run that it then ends
_HASHES, _ROWS, _JOINS, _ENDED, _TOTALS, _CHOICES = range(0, 6 * _ROOM, _ROOM)
# By run that still grows:
#     _FIRSTS, _RUN_HASHES, _ENTRIES  its first word, its hash, and its key until that has led to its entry
#     _NAMES, _TERMS                  what all its words but the last add to each score
#     _IS_KEPT                        whether it goes on to the next pass
# _HOPEFUL lists the runs that may gain.
_FIRSTS, _RUN_HASHES, _ENTRIES, _NAMES, _TERMS, _IS_KEPT, _HOPEFUL = range(6 * _ROOM, 13 * _ROOM, _ROOM)
_GAINS = 13 * _ROOM  # for each number of parts, and by word:  | gain | reason |  of the run that it ends
WORK_SIZE = _GAINS + (t.MOST_PARTS + 1) * _ROOM
_LIST_SHAPES = 2 * (t.MOST_PARTS + 1) * (t.MOST_CHARACTERS + 1)  # from one list's to the next
_REASON_BITS = 3


class ShortWords(NamedTuple):
    """Indexed by position, and `bounds` by word. Bit n of a mask stands for the n characters from there."""

    codes: I32
    gaps: U8
    bounds: I32  # the start of each word or blank, and then the last one's end
    has_masks: int
    forbidden: I32  # masks
    candidates: I32  # masks, which get every run that gains, even if it loses to one that it overlaps


@inlined
def _describe(table: LongTable, words: ShortWords, first: int, count: int, work: I64) -> int:
    """Fill in a stretch of words. Returns where its last clause starts."""
    codes, bounds = words.codes, words.bounds
    for k in range(count):
        work[_HASHES + k] = word_hash(table, codes, bounds[first + k] + 0, bounds[first + k + 1] + 0)
        work[_ROWS + k] = key = mixed(work[_HASHES + k])
        slot = first_slot(key, table.word_mask)
        fetch_slots(table.word_keys, slot)
        fetch(table.word_rows, slot * t.ROW)
    for k in range(count):
        work[_ROWS + k] = word_row(table, work[_ROWS + k], codes[bounds[first + k + 1] - 1] + 0)
    clause = was_part = 0
    for k in range(count):
        is_part = int(table.word_rows[work[_ROWS + k] + t.IS_PART] != 0)
        is_free = (words.gaps[bounds[first + k]] & AUTHOR != BY_USER) & (k - clause < _LONGEST_CLAUSE)
        work[_JOINS + k], work[_ENDED + k] = was_part & is_part & is_free, 0
        clause, was_part = select(work[_JOINS + k] != 0, clause, k), is_part
    return clause


@inlined
def _start_runs(table: LongTable, count: int, work: I64) -> int:
    """One of each word that the next joins. Returns how many there are."""
    rows, runs = table.word_rows, 0
    for k in range(count):
        work[_FIRSTS + runs] = k
        runs += work[_JOINS + k + 1]
    for run in range(runs):
        k = work[_FIRSTS + run]
        own, before, has_before = work[_ROWS + k], work[_ROWS + max(k - 1, 0)], work[_JOINS + k]
        work[_RUN_HASHES + run] = work[_HASHES + k]
        work[_NAMES + run] = rows[own + t.NAME + t.FIRST] + rows[before + t.NAME + t.BEFORE] * has_before
        work[_TERMS + run] = rows[own + t.TERM + t.FIRST] + rows[before + t.TERM + t.BEFORE] * has_before
    return runs


@inlined
def _scores(table: LongTable, run: int, last: int, work: I64) -> tuple[int, int]:
    """What the words in and beside a run add, as a name and as a term."""
    rows, own, has_after = table.word_rows, work[_ROWS + last], work[_JOINS + last + 1]
    after = work[_ROWS + last + has_after]
    name = rows[own + t.NAME + t.LAST] + rows[after + t.NAME + t.AFTER] * has_after
    term = rows[own + t.TERM + t.LAST] + rows[after + t.TERM + t.AFTER] * has_after
    return work[_NAMES + run] + name, work[_TERMS + run] + term


@inlined
def _with_shape(
    table: LongTable, source: int, parts: int, size: int, name: int, term: int
) -> tuple[int, int]:
    at = source * _LIST_SHAPES + 2 * (parts * (t.MOST_CHARACTERS + 1) + min(size, t.MOST_CHARACTERS))
    return name + table.shapes[at], term + table.shapes[at + 1]


@inlined
def _extend_runs(table: LongTable, bounds: I32, first: int, runs: int, parts: int, work: I64) -> int:
    """Take each run to its `parts`-th word. List those that are listed, or would gain if they were titles."""
    for run in range(runs):
        last = work[_FIRSTS + run] + parts - 1
        power = table.powers[min(bounds[first + last + 1] - bounds[first + last], t.MOST_CHARACTERS)]
        whole = wrapping_product(work[_RUN_HASHES + run], power) + work[_HASHES + last] & MASK
        work[_RUN_HASHES + run], work[_ENTRIES + run] = whole, mixed(whole)
        fetch_slots(table.listed, first_slot(mixed(whole), table.listed_mask))
    for run in range(runs):
        word, entry = work[_FIRSTS + run], entry_of(table, work[_ENTRIES + run])
        size = bounds[first + word + parts] - bounds[first + word]
        name, term = _scores(table, run, word + parts - 1, work)
        name, term = _with_shape(table, t.TITLE, parts, size, name, term)
        may_gain = (list_in(entry) != t.UNLISTED) | (max(name, term) > 0)
        work[_ENTRIES + run], work[_IS_KEPT + run] = entry, may_gain & (size <= t.MOST_CHARACTERS)
    hopeful = 0
    for run in range(runs):
        work[_HOPEFUL + hopeful] = run
        hopeful += work[_IS_KEPT + run]
    return hopeful


@inlined
def _note_gains(table: LongTable, words: ShortWords, first: int, hopeful: int, parts: int, work: I64) -> None:
    for k in range(hopeful):
        fetch(table.titles, title_word(mixed(work[_RUN_HASHES + work[_HOPEFUL + k]]), table.title_count))
    for k in range(hopeful):
        run = work[_HOPEFUL + k]
        word, source = work[_FIRSTS + run], list_in(work[_ENTRIES + run])
        start, last = words.bounds[first + word], word + parts - 1
        size = words.bounds[first + last + 1] - start
        source = select(source == t.UNLISTED, title_of(table, mixed(work[_RUN_HASHES + run])), source)
        name, term = _scores(table, run, last, work)
        name, term = _with_shape(table, source, parts, size, name, term)
        gain = max(max(name, term), table.least_gains[source] * size)
        reason = select(source != t.UNLISTED, source, select(name > term, t.LIKE_A_NAME, t.LIKE_A_TERM))
        gains = int(gain > 0)
        if words.has_masks:
            gains &= ~words.forbidden[start] >> size
            words.candidates[start] |= gains << size
        work[_GAINS + parts * _ROOM + last] = gain << _REASON_BITS | reason
        work[_ENDED + last] |= gains << parts


@inlined
def _keep_growing(table: LongTable, runs: int, parts: int, work: I64) -> int:
    """Drop the runs that end their clause, or are hopeless. Returns how many are left."""
    rows, left = table.word_rows, 0
    for run in range(runs):
        last = work[_FIRSTS + run] + parts - 1
        name = work[_NAMES + run] = work[_NAMES + run] + rows[work[_ROWS + last] + t.NAME + t.INNER]
        term = work[_TERMS + run] = work[_TERMS + run] + rows[work[_ROWS + last] + t.TERM + t.INNER]
        has_hope = (work[_ENTRIES + run] != t.UNLISTED) | (max(name, term) > table.hopeless)
        work[_IS_KEPT + run] = work[_JOINS + last + 1] & has_hope
    for run in range(runs):
        work[_FIRSTS + left], work[_RUN_HASHES + left] = work[_FIRSTS + run], work[_RUN_HASHES + run]
        work[_NAMES + left], work[_TERMS + left] = work[_NAMES + run], work[_TERMS + run]
        left += work[_IS_KEPT + run]
    return left


@inlined
def _choose(count: int, work: I64) -> None:
    """Of runs that do as well, the longer wins."""
    best = work[_TOTALS] = 0
    for last in range(count):
        choice, ended = 1 << _REASON_BITS, work[_ENDED + last]
        while ended:
            parts, ended = trailing_zeros(ended), ended & ended - 1
            gain, reason = divmod(work[_GAINS + parts * _ROOM + last], 1 << _REASON_BITS)
            total = work[_TOTALS + last + 1 - parts] + gain
            best, choice = max(best, total), select(total >= best, parts << _REASON_BITS | reason, choice)
        work[_TOTALS + last + 1], work[_CHOICES + last] = best, choice


@step
def join_long_words(table: LongTable, words: ShortWords, count: int, cuts: U8, work: I64) -> int:
    """Clear the `cuts` inside each long word, and make the one at its start 1 + twice its reason.

    There are `count` words and blanks. No cut of the user's is cleared.
    """
    bounds, first = words.bounds, 0
    while first < count:
        size = min(_STRETCH, count - first)
        last_clause = _describe(table, words, first, size, work)
        size = size if first + size == count else last_clause  # which may go on
        work[_JOINS + size] = 0
        runs = _start_runs(table, size, work)
        for parts in range(2, t.MOST_PARTS + 1):
            _note_gains(
                table, words, first, _extend_runs(table, bounds, first, runs, parts, work), parts, work
            )
            runs = _keep_growing(table, runs, parts, work)
        _choose(size, work)
        left = size
        while left:
            parts, reason = divmod(work[_CHOICES + left - 1], 1 << _REASON_BITS)
            if parts == 1:  # so that the next word's load does not wait for this one's
                left -= 1
                continue
            left -= parts
            for inner in range(1, parts):
                cuts[bounds[first + left + inner]] = 0
            cuts[bounds[first + left]] = 1 + 2 * reason
        first += size
    return 0
