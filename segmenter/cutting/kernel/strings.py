"""The bare cut from a list of `str` to lists of `str`, through CPython's C API. It holds the GIL.

Making a `str` costs more than cutting it, so the words that were met last keep theirs in a cache.
"""

import numpy as np

from segmenter.base.arrays import I32, I64
from segmenter.cutting.kernel.arguments import SLOT_BITS, Setup, StringScratch
from segmenter.cutting.kernel.batches import cut_batch, finish_bare_cut
from segmenter.cutting.kernel.results import find_bounds
from segmenter.cutting.kernel.utf8 import classify
from segmenter.cutting.kernel.workspace import BATCH, LANES, Batch, Workspace
from segmenter.cutting.passage import MARGIN
from segmenter.native import inlined, step
from segmenter.native.builtin import FAILED
from segmenter.native.intrinsics import address_of, call, count_ones, load_word, pointer_to, prefetch, select
from segmenter.native.vectors import bitcast, bits, convert, load, splat, store
from segmenter.text.properties import INVISIBLE, LINE_FEED, SPACE
from segmenter.text.scanning import next_with

LONGEST_TEXT = 1 << 16  # characters. Even if all are line feeds, it fits a reused workspace
_KEYED = 4  # characters of 16 bits that fit a key
_WORTH_THE_GIL = 256  # positions; for fewer, releasing the GIL costs more than it frees


@inlined
def _int64s_at(address: int) -> I64:
    return bitcast(pointer_to(address), np.int64)


@inlined
def items_of(scratch: StringScratch, python_list: int) -> int:
    """The address of a list's items, as CPython's own macros find it."""
    return load_word(pointer_to(python_list), scratch.items_offset)


@step
def _space_out_lines(codes: I32, start: int, end: int, reach: int) -> int:
    """Make each line feed `reach` of them. Returns the new end."""
    feeds = 0
    for i in range(start, end, LANES):
        feeds += count_ones(bits(load(codes, i, LANES) == LINE_FEED) & (1 << min(end - i, LANES)) - 1)
    at, moved = end - 1, feeds * (reach - 1)
    while moved:
        codes[at + moved] = codes[at]
        for _ in range(reach - 1 if codes[at] == LINE_FEED else 0):
            moved -= 1
            codes[at + moved] = LINE_FEED
        at -= 1
    return end + feeds * (reach - 1)


@step
def _read_texts(scratch: StringScratch, texts: I64, count: int, reach: int, codes: I32) -> tuple[int, int]:
    """Copy texts into the batch; return their count and its end. One that is too long will be declined."""
    python, taken, end = scratch.python, 0, MARGIN
    store(codes, 0, splat(LINE_FEED, np.int32, 8))
    while taken < count and end < BATCH:
        text = texts[taken]
        size = call(python.PyUnicode_GetLength, (text,))
        if size > LONGEST_TEXT:
            codes[end], size = 0x200B, 1
        else:
            call(python.PyUnicode_AsUCS4, (text, address_of(codes, end), size, 0))
        end = _space_out_lines(codes, end, end + size, reach)
        store(codes, end, splat(LINE_FEED, np.int32, 16))
        scratch.text_ends[taken], taken, end = end, taken + 1, end + reach
    return taken, end - reach + 1


@inlined
def _keys(batch: Batch) -> I64:
    return batch.scratch


@inlined
def _slot(key: int) -> int:
    return key * 0x2545F4914F6CDD1D >> 64 - SLOT_BITS & (1 << SLOT_BITS) - 1


@step
def _find_keys(scratch: StringScratch, batch: Batch, end: int, count: int) -> None:
    """A word's key is its characters, 16 bits each, or 0 if they do not fit. Also starts fetching its str."""
    short, keys, slots = bitcast(batch.more_scratch, np.uint16), _keys(batch), _int64s_at(scratch.slots)
    for i in range(0, end + _KEYED, 8):
        codes = load(batch.codes, i, 8)
        store(short, i, convert(codes * (codes < 0x10000), np.uint16))
    for k in range(count):
        size = batch.bounds[k + 1] - batch.bounds[k]
        beyond = -0x10000 << 16 * (size - 1 & _KEYED - 1)
        key = load_word(short, batch.bounds[k]) & ~beyond
        # A zero in any of its 16-bit lanes would be ambiguous. Subtracting 1 from each lane finds one.
        has_zero = (key | beyond) - 0x0001000100010001 & ~(key | beyond) & -0x7FFF7FFF7FFF8000
        keys[k] = select((size <= _KEYED) & (has_zero == 0), key, 0)
        prefetch(address_of(slots, 2 * _slot(keys[k])))
    for k in range(count):
        prefetch(slots[2 * _slot(keys[k]) + 1])


@inlined
def _word(scratch: StringScratch, key: int, codes: int, size: int) -> int:
    """A new reference, or 0 if memory ran out."""
    python, slot = scratch.python, _int64s_at(scratch.slots + 16 * _slot(key))
    if key and slot[0] == key:
        word = slot[1]
    else:
        word = call(python.PyUnicode_FromKindAndData, (4, codes, size))
        if not key or not word:
            return word
        call(python.Py_DecRef, (slot[1],))
        slot[0], slot[1] = key, word
    call(python.Py_IncRef, (word,))
    return word


@inlined
def _list_words(scratch: StringScratch, batch: Batch, first: int, last: int, size: int) -> int:
    """A new list of the `size` words among some bounds, or 0."""
    words, bounds, filled = call(scratch.python.PyList_New, (size,)), batch.bounds, 0
    if not words:
        return 0
    items = _int64s_at(items_of(scratch, words))
    for k in range(first, last):
        if not batch.flags[bounds[k]] & SPACE:
            codes = address_of(batch.codes, bounds[k])
            items[filled] = _word(scratch, _keys(batch)[k], codes, bounds[k + 1] - bounds[k])
            if not items[filled]:
                call(scratch.python.Py_DecRef, (words,))
                return 0
            filled += 1
    return words


@inlined
def _needs_no_stage(setup: Setup, batch: Batch, start: int, end: int, seen: int) -> bool:
    if seen & INVISIBLE and next_with(batch.flags, start, end, INVISIBLE) < end:
        return False
    return not setup.user.forbids or next_with(batch.forbidden, start, end, -1) == end


@step
def cut_strings(setup: Setup, workspace: Workspace, scratch: StringScratch, address: int, count: int) -> int:
    """Replace each of the texts at `address` by its words. Returns how many are left as they were.

    Those are too long, or hold invisible characters or forbidden words. FAILED if memory runs out.
    """
    batch, python, first, left = workspace.batch, scratch.python, 0, 0
    while first < count:
        texts = _int64s_at(address + 8 * first)
        taken, end = _read_texts(scratch, texts, count - first, setup.tables.reach, batch.codes)
        thread = call(python.PyEval_SaveThread, ()) if end > _WORTH_THE_GIL else 0
        seen = classify(setup.tables, batch, end + MARGIN)
        cut_batch(setup, batch, workspace.tile, end, seen)
        finish_bare_cut(setup, batch, workspace.tile, end)
        _find_keys(scratch, batch, end, find_bounds(batch, end))
        if thread:
            call(python.PyEval_RestoreThread, (thread,))
        last, start = 0, MARGIN
        for index in range(taken):
            stop, begun, size = scratch.text_ends[index] + 0, last, 0
            while batch.bounds[last] < stop:
                size, last = size + (~batch.flags[batch.bounds[last]] & SPACE), last + 1
            if not _needs_no_stage(setup, batch, start, stop, seen):
                left += 1
            else:
                words = _list_words(scratch, batch, begun, last, size)
                if not words:
                    return FAILED
                call(python.Py_DecRef, (texts[index],))
                texts[index] = words
            start = stop
        first += taken
    return left
