"""A perfect hash table: one probe and no branch for any key.

Keys fall into small buckets. Each bucket has a *pilot*, found by trial, that sends all its keys
to free slots. An entry is a few int64, the key first. Entry 0 is all zeros and answers misses.
"""

from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I64, U8, U16, aligned_zeros
from segmenter.base.errors import ModelError
from segmenter.native import inlined, kernel
from segmenter.native.intrinsics import select

_SCATTER, _RESCATTER = -0x61C8864680B583EB, 0x2545F4914F6CDD1D
TEMPLATE_SALT = 0x5851F42D4C957F2D  # key · this + its template's number + 1 is distinct among templates
_KEYS_IN_BUCKET, _LOAD = 3, 0.85
_LOW_HALF = 0xFFFFFFFF


class HashTable(NamedTuple):
    entries: I64
    pilots: U16
    buckets: int
    slots: int
    width: int


@inlined
def _slot(scattered: int, pilot: int, slots: int) -> int:
    return 1 + ((((scattered ^ pilot) * _RESCATTER >> 32) & _LOW_HALF) * slots >> 32)


@inlined
def home(table: HashTable, key: int) -> int:
    """The index in `entries` of the only entry that could hold `key`."""
    scattered = key * _SCATTER
    pilot = table.pilots[(scattered >> 32 & _LOW_HALF) * table.buckets >> 32]
    return _slot(scattered, pilot, table.slots) * table.width


@inlined
def confirmed(table: HashTable, key: int, entry: int) -> int:
    """`entry` if it holds `key`, else entry 0."""
    return select(table.entries[entry] == key, entry, 0)


@kernel
def _find_pilots(scattered: I64, bounds: I64, largest_first: I64, taken: U8, pilots: U16, slots: I64) -> bool:
    for bucket in largest_first:
        start, end = bounds[bucket], bounds[bucket + 1]
        pilot, at = 0, start
        while at < end:
            slots[at] = _slot(scattered[at], pilot, len(taken) - 1)
            if not taken[slots[at]]:
                taken[slots[at]] = 1
                at += 1
                continue
            while at > start:
                at -= 1
                taken[slots[at]] = 0
            pilot += 1
            if pilot > 0xFFFF:
                return False
        pilots[bucket] = pilot
    return True


def build_table(keys: I64, values: I64) -> HashTable:
    """`values` has a row for each key."""
    if not len(keys):  # as for most users' words
        return HashTable(
            np.zeros(2 + 2 * values.shape[1], np.int64), np.zeros(1, np.uint16), 1, 1, 1 + values.shape[1]
        )
    buckets, slots, width = len(keys) // _KEYS_IN_BUCKET + 1, int(len(keys) / _LOAD) + 16, 1 + values.shape[1]
    scattered = keys * _SCATTER
    bucket_of = (scattered >> 32 & _LOW_HALF) * buckets >> 32
    order, sizes = np.argsort(bucket_of), np.bincount(bucket_of, minlength=buckets)
    pilots, slot_of = np.zeros(buckets, np.uint16), np.zeros(len(keys), np.int64)
    largest_first = np.argsort(-sizes.astype(np.int16), kind="stable")
    bounds, taken = np.append(0, np.cumsum(sizes)), np.zeros(slots + 1, np.uint8)
    if not _find_pilots(scattered[order], bounds, largest_first, taken, pilots, slot_of):
        raise ModelError("two of this model's features cannot be told apart. Retrain it.")
    entries = aligned_zeros((slots + 1) * width, np.int64).reshape(-1, width)
    entries[slot_of, 0], entries[slot_of, 1:] = keys[order], values[order]
    return HashTable(entries.ravel(), pilots, buckets, slots, width)


def salted_keys(keys: list[I64]) -> I64:
    """The keys of several templates, made distinct from one another."""
    return np.concatenate(
        [np.zeros(0, np.int64), *(key * TEMPLATE_SALT + k + 1 for k, key in enumerate(keys))]
    )
