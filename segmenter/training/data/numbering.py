"""Giving each feature a row of the weight table."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from segmenter.base.arrays import I32, I64, Array
from segmenter.model.features.templates import Columns, Template, find, keys_of, reach_of
from segmenter.model.weights import Weights
from segmenter.native import kernel
from segmenter.training.threads import in_threads

_STRETCH = 1 << 12


@dataclass(frozen=True)
class Numbering:
    templates: tuple[Template, ...]
    keys: list[I64]  # for each template, sorted; their rows follow one another from row 1
    counts: list[I64]  # of each key in the labelled text
    features: I32  # (positions, templates)

    def counts_with(self, base: Weights | None) -> list[Array]:
        """`counts`, plus what `base` had counted."""
        totals = [counts.astype(np.float64) for counts in self.counts]
        if base is None:
            return totals
        for index, template in enumerate(base.templates):
            own = self.templates.index(template)
            totals[own][self.keys[own].searchsorted(base.keys[index])] += base.counts(index)
        return totals

    @property
    def bounds(self) -> list[int]:
        return np.cumsum([1, *map(len, self.keys)]).tolist()


@kernel
def _number_by_arrival(keys: I64, slots: I32, distinct: I64, numbers: I32) -> int:
    """Linear probing in `slots`, whose size is a power of two. A sort would take several times as long."""
    count, mask = 0, len(slots) - 1
    for i in range(len(keys)):
        slot = keys[i] * 0x2545F4914F6CDD1D >> 32 & mask
        while slots[slot] and distinct[slots[slot] - 1] != keys[i]:
            slot = slot + 1 & mask
        if not slots[slot]:
            distinct[count] = keys[i]
            count += 1
            slots[slot] = count
        numbers[i] = slots[slot] - 1
    return count


def distinct_keys(keys: I64) -> tuple[I64, I32]:
    """The different keys, in no order, and the index among them of each of `keys`."""
    slots = np.zeros(1 << (len(keys) * 5 // 4 + 1).bit_length(), np.int32)
    distinct, numbers = np.empty(len(keys), np.int64), np.empty(len(keys), np.int32)
    return distinct[: _number_by_arrival(keys, slots, distinct, numbers)], numbers


def _interleaved(by_template: Sequence[Array], sizes: Sequence[int], reach: int) -> I32:
    """A stretch at a time, so that the writes stay in the cache."""
    features = np.zeros((len(by_template[0]) + 2 * reach, len(by_template)), np.int32)
    firsts = np.cumsum([0, *sizes], dtype=np.int32)[:-1]

    def fill(start: int) -> None:
        block = np.stack([own[start : start + _STRETCH] for own in by_template], axis=1, dtype=np.int32)
        features[reach + start : reach + start + len(block)] = (block + firsts) * (block > 0)

    in_threads(fill, range(0, len(by_template[0]), _STRETCH))
    return features


def number_features(
    templates: Sequence[Template], columns: Columns, labelled_end: int, min_count: int, base: Weights | None
) -> Numbering:
    """Features are those of `base`, and those that occur often enough before `labelled_end`."""
    reach = reach_of(tuple(templates))

    def number(index: int) -> tuple[I64, I64, Array]:
        """The keys, their counts, and each position's number within the template, from 1."""
        distinct, numbers = distinct_keys(keys_of(templates[index], columns, reach))
        counts = np.bincount(numbers[: labelled_end - reach], minlength=len(distinct))
        kept = np.sort(distinct[counts >= min_count])
        if base and templates[index] in base.templates:
            kept = np.union1d(kept, base.keys[base.templates.index(templates[index])])
        found = find(kept, distinct)
        own = (found + 1).astype(np.min_scalar_type(len(kept))).take(numbers)
        return kept, np.bincount(found[found >= 0], counts[found >= 0], len(kept)).astype(np.int64), own

    keys, counts, numbers = map(list, zip(*in_threads(number, range(len(templates))), strict=True))
    return Numbering(tuple(templates), keys, counts, _interleaved(numbers, list(map(len, keys)), reach))
