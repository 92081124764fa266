"""Templates and the keys that they make."""

import re
from collections.abc import Mapping

import numpy as np

from segmenter.base.arrays import I64, Array

Atom = tuple[str, int]  # a column and an offset
Template = tuple[Atom, ...]
Columns = Mapping[str, Array]

MAX_REACH = 4
# Above every code point, so keys of up to three characters are exact. Longer ones wrap into a hash.
RADIX = 1_114_117
_SORT_FIRST = 4096


def parse_templates(*lines: str) -> tuple[Template, ...]:
    """Templates from their names, such as `char[-1] char[0]`."""
    return tuple(
        tuple((column, int(offset)) for column, offset in re.findall(r"(\w+)\[(-?\d+)\]", line))
        for line in lines
    )


def template_name(template: Template) -> str:
    return " ".join(f"{column}[{offset}]" for column, offset in template)


def reach_of(templates: tuple[Template, ...]) -> int:
    """How many blanks between two lines keep each out of the other's sight."""
    return max([2, *(abs(offset) for template in templates for _, offset in template)])


def keys_of(template: Template, columns: Columns, reach: int) -> I64:
    """The key at each position but the `reach` blanks at either end."""
    length = len(next(iter(columns.values()))) - 2 * reach
    keys = np.zeros(length, np.int64)
    for column, offset in template:
        keys *= RADIX
        keys += columns[column][reach + offset : reach + offset + length]
    return keys


def values_of(template: Template, keys: I64) -> list[I64]:
    """The inverse of `keys_of`, for up to three atoms whose values are below RADIX."""
    return [keys // RADIX**power % RADIX for power in reversed(range(len(template)))]


def search(known: Array, keys: Array) -> I64:
    """Where each key is in the sorted array `known`, or would be."""
    if len(keys) <= _SORT_FIRST or len(known) <= _SORT_FIRST:
        return known.searchsorted(keys)
    order, at = np.argsort(keys), np.empty(len(keys), np.int64)  # searches in order stay in the cache
    at[order] = known.searchsorted(keys[order])
    return at


def find(known: Array, keys: Array) -> I64:
    """The index of each key in the sorted array `known`, or -1."""
    if not len(known):
        return np.full(len(keys), -1)
    at = search(known, keys)
    return np.where(known.take(at, mode="clip") == keys, at, -1)
