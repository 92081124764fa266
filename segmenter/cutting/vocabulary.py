"""Numbering the different words of a text, so that whatever depends on a word alone is worked out once."""

import math
from collections.abc import Callable, Hashable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I32, I64, U8, Array, aligned_zeros, spread
from segmenter.cutting.passage import Passage, decoded
from segmenter.model.features.trie import Strings
from segmenter.native import inlined, is_loaded, kernel
from segmenter.native.intrinsics import address_of, load_word, pointer_to, prefetch, select, shifted
from segmenter.text.properties import to_codes

_MOST_WORDS = 1 << 18
_FIRST_SLOTS = 1 << 12
_FEWEST_FOR_KERNEL = 64  # rows; for fewer, Python's dict is quicker than the call
_INLINE = 12  # bytes that a slot holds; of a longer word it holds a hash
_NUMBER_BITS, _STRIP = 28, 256
_NUMBER_MASK = (1 << _NUMBER_BITS) - 1


@inlined
def _key(source: U8, at: int, size: int) -> tuple[int, int]:
    low = load_word(source, at) & ~(-256 << 8 * (min(size, 8) - 1))
    high = load_word(source, at + 8) & ~(-1 << 8 * max(min(size, _INLINE) - 8, 0))
    for i in range(_INLINE, size):
        low = low * 0x5851F42D4C957F2D + source[at + i]
    return low, high << 32 | min(size, 15) << _NUMBER_BITS


@inlined
def _home(low: int, high: int, table: I64) -> int:
    return (low * 0x2545F4914F6CDD1D + high) * 0x5851F42D4C957F2D >> 34 & len(table) - 2


@inlined
def _is_stored(source: U8, at: int, size: int, pool: U8, bounds: I64, number: int) -> bool:
    same = bounds[number + 1] - bounds[number] == size
    for i in range(size if same else 0):
        same &= pool[bounds[number] + i] == source[at + i]
    return same


class _Words(NamedTuple):
    data: U8
    offsets: I32  # in `data`, by position
    starts: I32
    ends: I32


@inlined
def _place(words: _Words, row: int) -> tuple[int, int]:
    at = words.offsets[np.uint32(words.starts[row])] + 0
    return at, words.offsets[np.uint32(words.ends[row])] - at


@kernel
def _size_of(words: _Words) -> int:
    size = 0
    for row in range(len(words.starts)):
        size += _place(words, row)[1]
    return size


@inlined
def _number_at_home(words: _Words, first: int, count: int, table: I64, keys: I64, numbers: I32) -> None:
    """Most words are short and in their first slot. This finds those with no branch. The rest get -1."""
    source, slots = pointer_to(words.data), pointer_to(table)
    for k in range(count):
        at, size = _place(words, first + k)
        low, high = _key(source, at, min(size, _INLINE))
        keys[2 * k], keys[2 * k + 1] = low, select(size > _INLINE, -1, high)
        prefetch(address_of(slots, _home(low, high, table)))
    for k in range(count):
        low, high = keys[2 * k], keys[2 * k + 1]
        slot = shifted(slots, _home(low, high, table))
        matches = (slot[0] == low) & (slot[1] & ~_NUMBER_MASK == high)
        numbers[first + k] = select(matches, slot[1] & _NUMBER_MASK, 0) - 1


@kernel
def _number_words(
    words: _Words, table: I64, pool: U8, bounds: I64, known: int, keys: I64, numbers: I32
) -> int:
    """Linear probing. Stops when the table is half full, and returns how many rows are done.

    New words go to `pool`. A slot is two int64:

        low   the first 8 bytes; of a word beyond _INLINE, a hash of it
        high  | bytes 8 to 11 | size, up to 15 | number + 1 |
               63            32               28            0
    """
    source, slots = pointer_to(words.data), pointer_to(table)
    for row in range(len(numbers)):
        if row % _STRIP == 0:
            _number_at_home(words, row, min(_STRIP, len(numbers) - row), table, pointer_to(keys), numbers)
        if numbers[row] >= 0:
            continue
        at, size = _place(words, row)
        low, high = _key(source, at, size)
        slot = _home(low, high, table)
        while True:
            number = (slots[slot + 1] & _NUMBER_MASK) - 1
            matches = (slots[slot] == low) & (slots[slot + 1] & ~_NUMBER_MASK == high)
            if matches and (size <= _INLINE or _is_stored(source, at, size, pool, bounds, number)):
                break
            if number < 0:
                if 4 * known >= len(table):
                    return row
                number, known = known, known + 1
                slots[slot], slots[slot + 1], bounds[known] = low, high | known, bounds[number] + size
                for i in range(size):
                    pool[bounds[number] + i] = source[at + i]
                break
            slot = slot + 2 & len(table) - 1
        numbers[row] = number
    return len(numbers)


def _grown(array: Array, size: int) -> Array:
    if size <= len(array):
        return array
    shape = max(size, 4 * len(array)), *array.shape[1:]  # pages cost nothing until they are written
    larger = (
        np.empty(shape, array.dtype)
        if array.ndim == 1
        else aligned_zeros(math.prod(shape), array.dtype).reshape(shape)
    )
    larger[: len(array)] = array
    return larger


def _extended(array: Array, size: int, new: Array) -> Array:
    """`array`, of which `size` items are in use, with `new` after those."""
    array = _grown(array, size + len(new))
    array[size : size + len(new)] = new
    return array


class Vocabulary:
    """Belongs to one thread. It only grows, and is replaced when it is full."""

    BLANK = 0  # the number of " ", which taggers put around each line

    def __init__(self) -> None:
        self._size = 1
        # The words end to end: their bytes as they stand, and the code points of what is visible of them.
        self._pool, self._byte_bounds = np.array([ord(" ")], np.uint8), np.arange(2)
        self._codes, self._code_bounds = np.array([ord(" ")], np.int32), np.arange(2)
        self._number_of: dict[bytes, int] = {b" ": self.BLANK}  # until the kernel's table takes over
        self._table: I64 | None = None
        self._keys = np.empty(2 * _STRIP, np.int64)
        self._columns: dict[Hashable, tuple[int, Array]] = {}
        self._items: dict[Hashable, tuple[int, Array]] = {}

    def __len__(self) -> int:
        return self._size

    @property
    def is_full(self) -> bool:
        return self._size > _MOST_WORDS - (1 << 14)

    def _number_in_python(self, passage: Passage, starts: I32, ends: I32) -> I32:
        known, spans = self._number_of, passage.offsets.take([starts, ends]).T.tolist()
        words = [passage.data[start:end] for start, end in spans]
        if new := [word for word in dict.fromkeys(words) if word not in known]:
            known.update(zip(new, range(self._size, self._size + len(new)), strict=True))
            used = self._byte_bounds[self._size]
            self._pool = _extended(self._pool, used, np.frombuffer(b"".join(new), np.uint8))
            self._byte_bounds = _extended(
                self._byte_bounds, self._size + 1, used + np.cumsum(list(map(len, new)))
            )
        return np.array([known[word] for word in words], np.int32)

    def _larger_table(self, known: int) -> I64:
        """With the words so far, which are numbered again from a copy of the pool."""
        needed = 2 << known.bit_length()
        table = np.zeros(2 * max(_FIRST_SLOTS, needed, min(4 * needed, 2 * _MOST_WORDS)), np.int64)
        bounds = self._byte_bounds[: known + 1].astype(np.int32)
        data, rows = (
            np.append(self._pool[: bounds[-1]], np.zeros(16, np.uint8)),
            np.arange(known, dtype=np.int32),
        )
        stored = table, self._pool, self._byte_bounds, 0, self._keys
        _number_words(_Words(data, bounds, rows, rows + 1), *stored, np.empty(known, np.int32))
        return table

    def _number_in_kernel(self, passage: Passage, starts: I32, ends: I32) -> I32:
        source, numbers = np.frombuffer(passage.data + bytes(16), np.uint8), np.empty(len(starts), np.int32)
        size = _size_of(_Words(source, passage.offsets, starts, ends))
        self._pool = _grown(self._pool, self._byte_bounds[self._size] + size)
        done, known = 0, self._size
        while True:
            assert self._table is not None
            self._byte_bounds = _grown(self._byte_bounds, len(self._table) // 4 + 2)
            words = _Words(source, passage.offsets, starts[done:], ends[done:])
            stored = self._table, self._pool, self._byte_bounds, known, self._keys
            done += _number_words(words, *stored, numbers[done:])
            if done == len(starts):
                return numbers
            known = len(self._table) // 4
            self._table = self._larger_table(known)

    def number(self, passage: Passage, starts: I32, ends: I32) -> I32:
        """The number of each word."""
        if self._table is None and len(starts) >= _FEWEST_FOR_KERNEL and is_loaded():
            self._table = self._larger_table(self._size)
        number = self._number_in_python if self._table is None else self._number_in_kernel
        numbers = number(passage, starts, ends)
        if len(rows := (numbers >= self._size).nonzero()[0]):
            examples = np.empty(int(numbers.take(rows).max()) + 1 - self._size, np.int64)
            examples[numbers.take(rows) - self._size] = rows
            starts, ends, used = starts.take(examples), ends.take(examples), self._code_bounds[self._size]
            self._codes = _extended(self._codes, used, passage.codes.take(spread(starts, ends)))
            self._code_bounds = _extended(self._code_bounds, self._size + 1, used + np.cumsum(ends - starts))
            self._size += len(examples)
        return numbers

    def spellings(self, first: int = 0) -> Strings:
        """What is visible of each word."""
        bounds = self._code_bounds[first : self._size + 1]
        return Strings(self._codes[bounds[0] : bounds[-1]], np.diff(bounds))

    def _last_texts(self, spellings: Strings) -> Array:
        bounds = self._byte_bounds[self._size - len(spellings) : self._size + 1]
        data = self._pool[bounds[0] : bounds[-1]].tobytes()
        if np.array_equal(to_codes(text := decoded(data)), spellings.codes):
            return np.array(spellings.texts(text), object)
        ends = (bounds - bounds[0]).tolist()
        return np.array([decoded(data[start:end]) for start, end in pairwise(ends)], object)

    def texts(self, numbers: Array) -> list[str]:
        return self.column("texts", self._last_texts).take(numbers).tolist()

    def column(self, key: Hashable, describe: Callable[[Strings], Array]) -> Array:
        """By number: what `describe` makes of each word. It is asked only of words that are new to it."""
        size, values = self._columns.get(key, (0, None))
        if values is None or size < self._size:
            new = describe(self.spellings(size))
            values = _extended(new[:0] if values is None else values, size, new)
            self._columns[key] = self._size, values
        return values

    def ragged_column(
        self, key: Hashable, describe: Callable[[Strings], tuple[Array, Array]], spare: int
    ) -> tuple[Array, Array]:
        """Like `column`, for a list of items a word. `describe` gives their counts, and all the items.

        Word n has the items from bounds[n, 0] up to bounds[n, 1]. Returns both; `spare` items follow.
        """

        def bounds_of(words: Strings) -> Array:
            counts, new = describe(words)
            size, items = self._items.get(key, (0, new[:0]))
            items, ends = _extended(items, size, np.pad(new, [(0, spare), (0, 0)])), size + np.cumsum(counts)
            self._items[key] = size + len(new), items
            return np.stack([ends - counts, ends], axis=1).astype(np.int32)

        return self.column(key, bounds_of), self._items[key][1]
