"""From a mask to the list of its set bits, without a branch."""

import numpy as np

from segmenter.base.arrays import I32, Ints
from segmenter.native import inlined
from segmenter.native.intrinsics import count_ones
from segmenter.native.vectors import bits, convert, load, store

_LANES = 32
# For each byte: the places of its set bits, in the first of eight.
_BITS = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], 1, bitorder="little")
_PLACES = np.argsort(~_BITS, kind="stable").astype(np.uint8).ravel()


@inlined
def list_bits(mask: int, first: int, places: I32, count: int) -> int:
    """Append first + k for each bit k of 32 that is set. Returns the new count, and writes past it."""
    for shift in range(0, 32, 8):
        byte = mask >> shift & 0xFF
        store(places, count, convert(load(_PLACES, 8 * byte, 8), np.int32) + (first + shift))
        count += count_ones(byte)
    return count


@inlined
def list_marked(marks: Ints, size: int, places: I32) -> int:
    """Store in a pass of its own. A store whose address waits for a load can stall the loads after it."""
    count = 0
    for i in range(0, size, _LANES):
        count = list_bits(
            bits(load(marks, i, _LANES) != 0) & (1 << min(size - i, _LANES)) - 1, i, places, count
        )
    return count
