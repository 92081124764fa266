"""A trie's edges as a double array: the child of a node by a character is at the node's *base* + its id.

No two nodes share a base, so a slot need only say by which id it is reached. A leaf has base 0, where nothing
is. Common characters have small ids, so the edges that are used most lie close together.
A slot holds a *link*: all that a walk needs of a node.

    | base | value: its packed columns | id |
    64     36                          16   0
"""

import numpy as np

from segmenter.base.arrays import I64, U8, Array, Ints
from segmenter.native import inlined, kernel
from segmenter.native.intrinsics import load_word, pointer_to, trailing_zeros

VALUE_SHIFT, BASE_SHIFT = 16, 36
_AT_ONCE = 56  # candidates: the bits that a load at any bit's byte is sure to hold
_ALL = (1 << _AT_ONCE) - 1


def links_of(ids: Array, values: Array, bases: Array) -> I64:
    return bases.astype(np.int64) << BASE_SHIFT | values << VALUE_SHIFT | ids


@inlined
def id_of(link: Ints) -> Ints:
    return link & (1 << VALUE_SHIFT) - 1


@inlined
def value_of(link: Ints) -> Ints:
    return link >> VALUE_SHIFT & (1 << BASE_SHIFT - VALUE_SHIFT) - 1


@inlined
def base_of(link: Ints) -> Ints:
    return link >> BASE_SHIFT & (1 << 64 - BASE_SHIFT) - 1


@inlined
def _bits_from(marks: U8, first: int) -> int:
    return load_word(pointer_to(marks), first >> 3) >> (first & 7) & _ALL


@kernel
def _fit(ids: I64, bounds: I64, largest_first: I64, taken: U8, used: U8, bases: I64) -> int:
    """First fit. A node starts looking where the last of about its size fitted. 0 if the room runs out."""
    size_class = slot = 0
    for node in largest_first:
        start, end = bounds[node], bounds[node + 1]
        if not 0.8 * size_class <= end - start <= size_class:
            size_class, slot = end - start, 0
        base = max(slot - ids[start], 1)
        while True:
            if base + 2 * _AT_ONCE > 8 * len(used):
                return 0
            clashes, at = _bits_from(used, base), start
            while at < end and clashes != _ALL:
                clashes, at = clashes | _bits_from(taken, base + ids[at]), at + 1
            if clashes != _ALL:
                break
            base += _AT_ONCE
        bases[node] = base = base + trailing_zeros(~clashes)
        used[base >> 3] |= 1 << (base & 7)
        for at in range(start, end):
            taken[base + ids[at] >> 3] |= 1 << (base + ids[at] & 7)
        slot = max(slot, base + ids[start] - 64 * _AT_ONCE)
    return 1


def place_edges(parents: I64, ids: I64, nodes: int, alphabet: int) -> tuple[I64, int]:
    """The base of each of `nodes`, and the size of an array that any base + id falls in."""
    sizes, room = np.bincount(parents, minlength=nodes), 2 * (len(ids) + alphabet) + 1024
    largest_first = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]
    edges = np.sort(parents << 16 | ids) & 0xFFFF, np.append(0, np.cumsum(sizes)), largest_first
    while True:
        taken, used = np.zeros((room + alphabet) // 8 + 16, np.uint8), np.zeros(room // 8, np.uint8)
        if _fit(*edges, taken, used, bases := np.zeros(nodes, np.int64)):
            return bases, int(bases.max(initial=0)) + alphabet
        room *= 2
