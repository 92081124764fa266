"""Reading a batch of lines from UTF-8: first where each character starts, then eight characters at a time."""

import numpy as np

from segmenter.base.arrays import U8
from segmenter.cutting.kernel.bit_lists import list_bits
from segmenter.cutting.kernel.tables.layout import BLOCK, BLOCK_SHIFT, FIRST_PLANE, FLAGS_MASK, Tables
from segmenter.cutting.kernel.workspace import BATCH, LANES, Batch
from segmenter.cutting.passage import MARGIN
from segmenter.native import inlined, step
from segmenter.native.intrinsics import address_of, load_int32, trailing_zeros
from segmenter.native.vectors import (
    bitcast,
    bits,
    convert,
    gather,
    load,
    or_of_lanes,
    splat,
    store,
    where,
)
from segmenter.text.gaps import CUT
from segmenter.text.memo import CODE_SPACE
from segmenter.text.properties import LINE_FEED, SPACE

INVALID = -1


@inlined
def _find_starts(source: U8, at: int, size: int, reach: int, batch: Batch) -> tuple[int, int]:
    """Add the blanks between two lines. They take no bytes, so they share the next character's offset."""
    store(batch.offsets, 0, splat(at, np.int32, 8))
    end = MARGIN
    while True:
        chunk = bitcast(load(source, at, LANES), np.int8)
        starts, feeds = bits(chunk >= -0x40), bits(chunk == LINE_FEED)  # below that, a byte continues
        end = list_bits(starts & (feeds ^ feeds - 1), at, batch.offsets, end)  # up to the first LF
        if not feeds:
            at += LANES
            continue
        at += trailing_zeros(feeds) + 1
        store(batch.offsets, end, splat(at, np.int32, 16))
        if end >= BATCH or at >= size:
            return at, end
        end += reach - 1


@inlined
def _decode(source: U8, size: int, surrogates: bool, batch: Batch) -> bool:
    """Decode and validate. Each character's length is known, so only its first byte or value can be wrong."""
    codes, offsets, wrong = batch.codes, batch.offsets, 0
    for i in range(size + 8):
        codes[i] = load_int32(address_of(source, offsets[i]), 0)
    for i in range(0, size, 8):
        # Read the next four bytes as a sequence of four, and then drop the `spare` ones.
        word, width = load(codes, i, 8), load(offsets, i + 1, 8) - load(offsets, i, 8)
        whole = (word & 0xFF) << 18 | (word & 0x3F00) << 4 | word >> 10 & 0xFC0 | word >> 24 & 0x3F
        spare = 4 - width & 3
        marked, is_ascii = whole >> 6 * spare, width == 1
        # Without the mark that its first byte should have, a sequence with a wrong one is out of range.
        code = marked ^ where(is_ascii, 0, (0xF0 << spare & 0xFF) << 18 - 6 * spare)
        least = where(width == 2, 0x80, where(is_ascii, 0, 1 << 16 - 5 * spare))
        limit = where(is_ascii, 0x80, 1 << 21 - 5 * spare)
        bad = (code < least) | (code >= limit) | (code >= CODE_SPACE) | (width > 4)
        bad |= code & ~0x7FF == (-1 if surrogates else 0xD800)
        wrong |= bits(bad & (width != 0))
        store(codes, i, where(width == 0, LINE_FEED, code))
    return wrong == 0


@step
def read_batch(source: U8, at: int, size: int, reach: int, surrogates: bool, batch: Batch) -> tuple[int, int]:
    """Returns where the source goes on, or INVALID, and the end of the batch. The source ends in LF."""
    at, end = _find_starts(source, at, size, reach, batch)
    store(batch.offsets, end + 16, splat(at, np.int32, 16))
    return at if _decode(source, end + MARGIN, surrogates, batch) else INVALID, end


@step
def classify(tables: Tables, batch: Batch, size: int) -> int:
    """Fill in flags, and cut around whitespace. Returns all the flags, or-ed."""
    flags, seen = batch.flags, splat(0, np.int32, LANES)
    store(batch.codes, size, splat(LINE_FEED, np.int32, 8))
    for i in range(0, size, 8):
        codes = load(batch.codes, i, 8)
        store(flags, i, codes)  # for now, their places in the table
        if bits(codes >= FIRST_PLANE):
            for k in range(i, i + 8):
                flags[k] = tables.blocks[flags[k] >> BLOCK_SHIFT] + (flags[k] & BLOCK - 1)
    for i in range(0, size, 8):
        characters = gather(tables.characters, flags, i, 8)
        store(batch.characters, i, characters)
        store(flags, i, convert(characters, np.int32) & FLAGS_MASK)
    store(flags, size, splat(SPACE, np.int32, LANES))
    batch.gaps[0] = CUT
    for i in range(1, size, LANES):
        own = load(flags, i, LANES)
        store(batch.gaps, i, ((own | load(flags, i - 1, LANES)) & SPACE) * CUT)
        seen |= own
    return or_of_lanes(seen) + 0
