"""Hashing words and runs, and finding them in a LongTable. Both backends run these steps."""

import numpy as np

from segmenter.base.arrays import I32, I64, U16, Ints
from segmenter.cutting.long_words import table as t
from segmenter.cutting.long_words.table import LongTable
from segmenter.model.features.trie import Strings
from segmenter.native import inlined, step, twin_of
from segmenter.native.intrinsics import (
    address_of,
    pointer_to,
    prefetch,
    select,
    trailing_zeros,
    wrapping_product,
)
from segmenter.native.vectors import bits, load

# Hashes are masked after each product, so that Python's integers and the machine's agree.
BASE, MASK = 0x2545F4914F6CDD1D, (1 << 62) - 1
POWERS = np.array([pow(BASE, n, MASK + 1) for n in range(64)])
LAST_CHARACTER = 0x1234567 << 32  # is added to the hash of one that stands in for a word
_MIXER = 0x1851F42D4C957F2D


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


def fetch(array: Ints, index: int) -> None:
    """Start loading an item that will be read soon. Interpreted, there is nothing to gain."""


@twin_of(fetch)
def _prefetch_item(array: Ints, index: int) -> None:
    prefetch(address_of(pointer_to(array), index))


@inlined
def fetch_slots(entries: I32, slot: int) -> None:
    """Those that `probe` will read, which may lie in two cache lines."""
    fetch(entries, slot)
    fetch(entries, slot + 7)


@step
def _probe_in_turn(entries: I32, mask: int, key: int, shift: int) -> int:
    slot, wanted = first_slot(key, mask), fingerprint(key)
    while entries[slot] >> shift != wanted and entries[slot]:
        slot = slot + 1 & mask
    return int(slot)


def probe(entries: I32, mask: int, key: int, shift: int) -> int:
    """The slot that holds the key's fingerprint above `shift` bits, or else an empty one."""
    return _probe_in_turn(entries, mask, key, shift)


@twin_of(probe)
def _probe_in_lanes(entries: I32, mask: int, key: int, shift: int) -> int:
    """Eight slots nearly always settle it, with no branch to mispredict."""
    slot = first_slot(key, mask)
    if slot + 7 <= mask:
        held = load(entries, slot, 8)
        found = bits((held >> shift == fingerprint(key)) | (held == 0))
        if found:
            return slot + trailing_zeros(found)
    return _probe_in_turn(entries, mask, key, shift)


@inlined
def entry_of(table: LongTable, key: int) -> int:
    """A list, UNLISTED or BEGINNING."""
    return table.listed[probe(table.listed, table.listed_mask, key, t.LIST_BITS + 0)] & (1 << t.LIST_BITS) - 1


@inlined
def list_in(entry: int) -> int:
    return select(entry == t.BEGINNING, t.UNLISTED, entry)


@inlined
def title_of(table: LongTable, key: int) -> int:
    """TITLE or UNLISTED."""
    wanted = title_bits(key)
    return select(table.titles[title_word(key, table.title_count)] & wanted == wanted, t.TITLE, t.UNLISTED)


@inlined
def _folded(table: LongTable, code: int) -> int:
    return table.folded[code] + 0 if code < 0x10000 else code + 0


@inlined
def word_hash(table: LongTable, codes: I32, start: int, end: int) -> int:
    """Most words have one character or two, which no processor can predict, so those take no branch."""
    first = _folded(table, codes[start])
    both = wrapping_product(first, BASE) + _folded(table, codes[min(start + 1, end - 1)]) & MASK
    whole, at = select(end - start > 1, both, first), start + 2
    while at < end:
        whole, at = wrapping_product(whole, BASE) + _folded(table, codes[at]) & MASK, at + 1
    return whole


@inlined
def word_row(table: LongTable, key: int, last_code: int) -> int:
    """Where the row of the word with this key is. That of an empty slot is all zeros."""
    slot = probe(table.word_keys, table.word_mask, key, 0)
    if not table.word_keys[slot]:
        slot = probe(table.word_keys, table.word_mask, mixed(_folded(table, last_code) + LAST_CHARACTER), 0)
    return slot * t.ROW
