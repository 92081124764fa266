"""A chunker's column `run`: where a word stands in the longest run of words that the bundled lists hold."""

from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I32, I64, Matrix
from segmenter.cutting.long_words import lookups
from segmenter.cutting.long_words.table import MOST_CHARACTERS, MOST_PARTS, LongTable, bundled_table
from segmenter.model.features.trie import Strings
from segmenter.native import item_kernel
from segmenter.native.intrinsics import wrapping_product
from segmenter.text.properties import PUNCTUATION, SPACE, properties_of

_ALONE, _FIRST, _INNER, _LAST, _PLACES = range(5)  # a value is  list · _PLACES + place


class _Words(NamedTuple):
    numbers: I32  # by position
    descriptions: Matrix[I64]  # by number


def described(words: Strings) -> I64:
    """(words, 2): each one's hash, and its size or 0 if it is in no run."""
    is_part = (words.lengths <= MOST_CHARACTERS) & ~words.any_of(
        properties_of(words.codes) & (PUNCTUATION | SPACE) != 0
    )
    return np.column_stack([lookups.hashes_of(words, bundled_table().folded), words.lengths * is_part])


@item_kernel
def _mark(table: LongTable, words: _Words, marks: I32) -> int:
    first = 0
    while first < len(words.numbers):
        whole = size = source = 0
        parts = 1
        for last in range(first, min(first + MOST_PARTS, len(words.numbers))):
            own = words.descriptions[words.numbers[last], 1]
            if not own or size + own > MOST_CHARACTERS:
                break
            whole = wrapping_product(whole, table.powers[own]) + words.descriptions[words.numbers[last], 0]
            whole, size = whole & lookups.MASK, size + own
            key = lookups.mixed(whole)
            if size > 2 or last == first:
                found = lookups.list_in(lookups.entry_of(table, key)) or lookups.title_of(table, key)
                if found:
                    parts, source = last - first + 1, found
        for at in range(first, first + parts):
            place = _ALONE if parts == 1 else _FIRST if at == first else _INNER + (at == first + parts - 1)
            marks[at] = source * _PLACES + place
        first += parts
    return 0


def run_column(numbers: I32, descriptions: I64) -> I32:
    """Runs are taken from the left. `descriptions` are by number, from `described`."""
    marks = np.empty(len(numbers), np.int32)
    _mark(bundled_table(), _Words(numbers, descriptions), marks)
    return marks
