"""Templates of two characters that have no rows in `pairs`, such as a character's two neighbours.

They share a double array, whose entries are the second character's id and the four weights.
"""

from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I32, I64
from segmenter.cutting.kernel.tables.dense import Feature, as_scores
from segmenter.cutting.kernel.tables.double_array import place_edges
from segmenter.cutting.kernel.tables.lexicon import BASES, BASES_SHIFT, known_pairs
from segmenter.cutting.kernel.workspace import Tile
from segmenter.jit import Tier, step
from segmenter.jit.intrinsics import address_of, prefetch, shifted
from segmenter.jit.vectors import converted, gather, load, picked, store, viewed, where
from segmenter.model.features.templates import RADIX, Template

_AHEAD = 48  # positions by which fetching leads


class DistantPairs(NamedTuple):
    bases: I32
    entries: I64
    plan: I64  # for each template: the two offsets, and its first base
    templates: int


def is_pair(template: Template) -> bool:
    return [column for column, _ in template] == ["char", "char"]


def distant_pairs(features: list[Feature], ids: I64, size: int, tier: Tier) -> DistantPairs:
    """`size` is the number of ids."""
    plan, edges = list[int](), [np.zeros((3, 0), np.int64)]
    for number, feature in enumerate(features):
        (keys, weights), first_base = known_pairs(feature), number * size * BASES
        plan += [*(offset for _, offset in feature[0]), first_base]
        firsts, seconds = ids[keys // RADIX], ids[keys % RADIX]
        nodes = first_base + firsts * BASES + seconds % BASES
        edges.append(np.stack([nodes, seconds, weights.view(np.int32).ravel()]))
    nodes, seconds, values = np.hstack(edges)
    bases, room = place_edges(nodes, seconds // BASES, len(features) * size * BASES, size, tier)
    entries = np.zeros(room, np.int64)
    entries[bases[nodes] + seconds // BASES] = values << 32 | seconds
    return DistantPairs(bases.astype(np.int32), entries, np.array(plan, np.int64), len(features))


@step
def score_distant(pairs: DistantPairs, tile: Tile, start: int, end: int) -> None:
    slots, scores = tile.slots, viewed(tile.scores, np.int16)
    for template in range(pairs.templates):
        plan = shifted(pairs.plan, 3 * template)
        firsts, seconds = shifted(tile.ids, plan[0]), shifted(tile.ids, plan[1])
        for i in range(start, end, 8):
            nodes = converted(load(firsts, i, 8), np.int32) * BASES + (load(seconds, i, 8) & BASES - 1)
            store(slots, i, nodes + plan[2])
        for i in range(start, end, 8):
            store(slots, i, gather(pairs.bases, slots, i, 8) + (load(seconds, i, 8) >> BASES_SHIFT))
        for i in range(start, end, 4):
            for k in range(4):
                prefetch(address_of(pairs.entries, slots[i + _AHEAD + k]))
            found = viewed(gather(pairs.entries, slots, i, 4), np.int32)
            weights = where(picked(found, "0 2 4 6") == load(seconds, i, 4), picked(found, "1 3 5 7"), 0)
            store(scores, 4 * i, load(scores, 4 * i, 16) + as_scores(weights))
