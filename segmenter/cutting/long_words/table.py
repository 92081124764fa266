"""What is known of long words and of their parts. `recipes.tables.long_words` makes the file."""

from functools import cache
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I8, I32, I64, U16
from segmenter.model.bundled import read_bundled

FILE_NAME = "long-words.table"
MOST_PARTS, MOST_CHARACTERS = 8, 16

# Why a run is joined: the most trusted list that holds it, or else how it looks.
UNLISTED, TITLE, TERM_LIST, PLACE_LIST, DICTIONARY, VOCABULARY, LIKE_A_NAME, LIKE_A_TERM = range(8)
LISTS, LIST_BITS = 6, 3
BEGINNING = 6  # in place of a list: the run is in none, but begins a string that is
REASONS = {
    TITLE: "the title of an encyclopedia's article",
    TERM_LIST: "a listed term",
    PLACE_LIST: "a listed place",
    DICTIONARY: "a dictionary's word",
    VOCABULARY: "in the bundled vocabulary",
    LIKE_A_NAME: "formed like a name",
    LIKE_A_TERM: "formed like a term",
}

# A run has a score as a name and one as a term. A word's row says what it adds to each, by where it stands:
#     | as a name: first, inner, last, before, after | as a term: likewise | may it be a part? | unused |
FIRST, INNER, LAST, BEFORE, AFTER, ROLES = range(6)
NAME, TERM, IS_PART, ROW = 0, ROLES, 2 * ROLES, 12
# What the run itself adds is in `shapes`:    [list][parts][characters][as a name, as a term]
SHAPES = LISTS, MOST_PARTS + 1, MOST_CHARACTERS + 1, 2


class LongTable(NamedTuple):
    """The hash tables probe linearly, and hold a fingerprint of each key; 0 is an empty slot."""

    folded: U16  # by code point: without width, case or traditional forms
    powers: I64  # of the hash's base
    word_keys: I32  # a hash table of short words; and of last characters, which stand in for other words
    word_rows: I8  # by its slots
    word_mask: int
    listed: I32  # a hash table of runs:  | fingerprint | list, in LIST_BITS |
    listed_mask: int
    titles: I64  # a Bloom filter, in which each title has some bits of one int64
    title_count: int
    shapes: I8
    least_gains: I8  # by list: for each character of such a run, whatever its scores
    hopeless: int  # a run whose words score no more than this grows no further, unless toward a listed one


@cache
def bundled_table() -> LongTable:
    archive = read_bundled(FILE_NAME)
    return LongTable(**archive.metadata | archive.arrays)


def empty_table() -> LongTable:
    """For the kernel to hold when it joins nothing."""
    u16, i8 = np.zeros(1, np.uint16), np.zeros(1, np.int8)
    i32, i64 = np.zeros(1, np.int32), np.zeros(1, np.int64)
    return LongTable(u16, i64, i32, i8, 0, i32, 0, i64, 0, i8, i8, 0)
