"""A chunker's column `run`: where a word stands in the longest run of words that the bundled lists hold."""

from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I32, I64, Matrix
from segmenter.cutting.long_words import lookups
from segmenter.cutting.long_words.table import (
    BEGINNING,
    LISTS,
    MOST_CHARACTERS,
    MOST_PARTS,
    UNLISTED,
    LongTable,
    bundled_table,
)
from segmenter.model.features.trie import Strings
from segmenter.native import inlined, item_kernel
from segmenter.native.intrinsics import select, wrapping_product
from segmenter.text.properties import PUNCTUATION, SPACE, properties_of

_ALONE, _FIRST, _INNER, _LAST, _PLACES = range(5)  # a value is  list · _PLACES + place
_STRIP = 128  # positions whose cache misses are overlapped


class _Words(NamedTuple):
    numbers: I32  # by position
    descriptions: Matrix[I64]  # by number


def described(words: Strings) -> I64:
    """(words, 2): each one's hash, and its size or 0 if it is in no run."""
    is_part = (words.lengths <= MOST_CHARACTERS) & ~words.any_of(
        properties_of(words.codes) & (PUNCTUATION | SPACE) != 0
    )
    return np.column_stack([lookups.hashes_of(words, bundled_table().folded), words.lengths * is_part])


class _Runs(NamedTuple):
    """Those that still grow, of one strip."""

    firsts: I64
    hashes: I64
    sizes: I64
    entries: I64  # in `LongTable.listed`. After UNLISTED, a longer run can only be a title


@inlined
def _grow(table: LongTable, words: _Words, runs: _Runs, count: int, parts: int) -> int:
    """Take each run to its `parts`-th word, and start fetching it. Returns how many are left."""
    left = 0
    for k in range(count):
        last = runs.firsts[k] + parts - 1
        number = words.numbers[min(last, len(words.numbers) - 1)]
        own = words.descriptions[number, 1] * (last < len(words.numbers))
        whole = wrapping_product(runs.hashes[k], table.powers[own]) + words.descriptions[number, 0]
        size = runs.sizes[k] + own
        runs.firsts[left], runs.hashes[left], runs.sizes[left] = runs.firsts[k], whole & lookups.MASK, size
        runs.entries[left] = runs.entries[k]
        left += (own > 0) & (size <= MOST_CHARACTERS)
    for k in range(left):
        key = lookups.mixed(runs.hashes[k])
        lookups.fetch_slots(table.listed, lookups.first_slot(key, table.listed_mask) * (runs.entries[k] > 0))
        lookups.fetch(table.titles, lookups.title_word(key, table.title_count))
    return left


@item_kernel
def _find_longest(table: LongTable, words: _Words, runs: _Runs, longest: I32) -> int:
    """By position:  parts · LISTS + list  of the longest listed run from there."""
    for first in range(0, len(longest), _STRIP):
        count = min(_STRIP, len(longest) - first)
        for k in range(count):
            runs.firsts[k], runs.hashes[k], runs.sizes[k], runs.entries[k] = first + k, 0, 0, BEGINNING
            longest[first + k] = LISTS
        for parts in range(1, MOST_PARTS + 1):
            count = _grow(table, words, runs, count, parts)
            for k in range(count):
                key = lookups.mixed(runs.hashes[k])
                entry = lookups.entry_of(table, key) if runs.entries[k] else UNLISTED
                found = max(lookups.list_in(entry), lookups.title_of(table, key))
                runs.entries[k], at = (
                    entry + (runs.sizes[k] == 1),
                    runs.firsts[k],
                )  # one character begins many
                counts = (found > 0) & ((runs.sizes[k] > 2) | (parts == 1))
                longest[at] = select(counts, parts * LISTS + found, longest[at] + 0)
    return 0


@item_kernel
def _mark(marks: I32) -> int:
    """Replace what `_find_longest` gives by the column."""
    first = 0
    while first < len(marks):
        parts, source = divmod(marks[first], LISTS)
        for at in range(first, first + parts):
            place = _ALONE if parts == 1 else _FIRST if at == first else _INNER + (at == first + parts - 1)
            marks[at] = source * _PLACES + place
        first += parts
    return 0


def run_column(numbers: I32, descriptions: I64) -> I32:
    """Runs are taken from the left. `descriptions` are by number, from `described`."""
    marks, runs = np.empty(len(numbers), np.int32), _Runs(*np.empty((4, _STRIP), np.int64))
    _find_longest(bundled_table(), _Words(numbers, descriptions), runs, marks)
    _mark(marks)
    return marks
